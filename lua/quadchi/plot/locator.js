// Tells the component of a point on a set's surface. It follows core/draw/locator.c.
/* exported createLocator */
function createLocator(locator) {
    "use strict";
    const [chart, polynomials, tests, faces] = locator;
    const NOISE = 1e-13, STEPS = [1e-11, 1e-8], NO_COMPONENT = -1, MOST_CELLS = 2 ** 26;
    const components = new Map();
    for (let i = 0; i < faces.length; i += 3) components.set(faces[i] * MOST_CELLS + faces[i + 1], faces[i + 2]);

    function trimmed(f) {
        while (f.length && f[f.length - 1] === 0) f.pop();
        return f;
    }

    const isNegativeAt = (f, t) => f.reduceRight((value, coefficient) => value * t + coefficient, 0) < 0;
    const startsNegative = (f) => f[f.length - 1] < 0 !== (f.length % 2 === 0);

    // It uses f up.
    function negatedRemainder(f, divisor) {
        while (f.length >= divisor.length) {
            const shift = f.length - divisor.length, quotient = f.pop() / divisor[divisor.length - 1];
            for (let i = 0; i < divisor.length - 1; i++) {
                const term = quotient * divisor[i], rest = f[shift + i] - term;
                f[shift + i] = Math.abs(rest) < NOISE * Math.abs(term) ? 0 : rest;
            }
        }
        for (let i = 0; i < f.length; i++) f[i] = -f[i];
        return trimmed(f);
    }

    function rootsBelow(polynomial, at) {
        const axis = polynomial[0];
        let f = [0, 0, 0, 0, 0], count = 0;
        for (let term = 1; term < polynomial.length; term += 4) {
            let value = polynomial[term];
            for (let i = 0; i < axis; i++) {
                for (let power = polynomial[term + 1 + i]; power > 0; power--) value *= at[i];
            }
            f[polynomial[term + 1 + axis]] += value;
        }
        let next = trimmed([f[1], 2 * f[2], 3 * f[3], 4 * f[4]]);
        trimmed(f);
        while (next.length) {
            count += startsNegative(f) !== startsNegative(next);
            count -= isNegativeAt(f, at[axis]) !== isNegativeAt(next, at[axis]);
            [f, next] = [next, negatedRemainder(f, next)];
        }
        return count;
    }

    function cellAt([x, y, z]) {
        const image = chart.map((row) => row[0] + row[1] * x + row[2] * y + row[3] * z);
        const at = [image[1] / image[0], image[2] / image[0], image[3] / image[0]];
        let next = tests.length / 4 - 1;
        while (next >= 0) {
            const above = rootsBelow(polynomials[tests[4 * next]], at) > tests[4 * next + 1];
            next = tests[4 * next + (above ? 3 : 2)];
        }
        return -1 - next;
    }

    // The ray is at the face where its argument is 0.
    return (ray) => {
        for (const step of STEPS) {
            const [before, behind] = [cellAt(ray(-step)), cellAt(ray(step))];
            const component = components.get(Math.min(before, behind) * MOST_CELLS + Math.max(before, behind));
            if (component !== undefined) return component;
        }
        return NO_COMPONENT;
    };
}
