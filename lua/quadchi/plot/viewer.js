// Draws a set in space, or on the sphere, and turns it. It follows lua/ops/pictures/shading.c, in double precision.
// A formula is [signs, form], or [-1, ...] for "and" and [-2, ...] for "or". A form is 4 by 4, in (1, x, y, z).
/* exported createViewer */
/* global createLocator, createZoom */
function createViewer(canvas, caption, lighting) {
    "use strict";
    const SIZE = 800, WHOLE = SIZE + 60, DRAFT_SIZE = 240, REST_MILLISECONDS = 120, TURN = Math.PI / 18;
    const NEGATIVE = 1, ZERO = 2, POSITIVE = 4, AND = -1;
    const OWN = 0, CUT = 1, EXCLUDED = 2, SLIT = 3, REST_OF_SPHERE = 1;
    const pen = canvas.getContext("2d");
    const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    const signOf = (x) => (x < 0 ? NEGATIVE : x > 0 ? POSITIVE : ZERO);
    const css = (colour) => `#${colour.toString(16).padStart(6, "0")}`;
    let solid, azimuth, elevation, axes, forms, signs, timer, locate;
    const zoom = createZoom(canvas, redraw);

    // Between the screen's coordinates, in which the window has radius 1, and pixels from the canvas's middle.
    const middle = (start) => (start + 0.5 / zoom.scale - 0.5) * WHOLE;
    const toPixels = (u, start) => ((u * SIZE) / 2 - middle(start)) * zoom.scale;
    const fromPixels = (x, start) => (2 * (x / zoom.scale + middle(start))) / SIZE;

    function holds(formula) {
        if (formula[0] >= 0) return (formula[0] & signs[formula[1] - 1]) !== 0;
        for (let i = 1; i < formula.length; i++) {
            if (holds(formula[i]) !== (formula[0] === AND)) return formula[0] !== AND;
        }
        return formula[0] === AND;
    }

    // Passes to the screen's coordinates: right, up, and depth away from the viewer.
    function aim() {
        const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
        const [level, rise] = [Math.cos(elevation), Math.sin(elevation)];
        axes = [[-sin, cos, 0], [-rise * cos, -rise * sin, level], [-level * cos, -level * sin, -rise]];
        const basis = [[1, 0, 0, 0], ...axes.map((axis) => [0, ...axis])];
        forms = solid.forms.map((form) => basis.flatMap((p) => basis.map((q) =>
            form.reduce((sum, entry, a) => sum + entry * p[a >> 2] * q[a & 3], 0))));
        signs = forms.map(() => ZERO);
    }

    const linear = (m, u, v) => m[3] + m[7] * u + m[11] * v;
    const constant = (m, u, v) => m[0] + (2 * m[1] + m[5] * u + 2 * m[6] * v) * u + (2 * m[2] + m[10] * v) * v;

    function lookAtSphere(u, v) {
        const depth = -Math.sqrt(1 - u * u - v * v);
        for (let i = 0; i < forms.length; i++) {
            signs[i] = signOf((forms[i][15] * depth + 2 * linear(forms[i], u, v)) * depth + constant(forms[i], u, v));
        }
        return { depth, material: holds(solid.set) ? OWN : REST_OF_SPHERE, normal: [u, v, depth] };
    }

    function lookInSpace(u, v) {
        const crossings = [];
        for (let form = 0; form < forms.length; form++) {
            const a = forms[form][15], b = linear(forms[form], u, v), c = constant(forms[form], u, v);
            const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - a * c));
            signs[form] = signOf(4 * a - 4 * b + c);
            if (Math.abs(q / a) < 2) crossings.push({ depth: q / a, form });
            if (Math.abs(c / q) < 2) crossings.push({ depth: c / q, form });
        }
        crossings.sort((p, q) => p.depth - q.depth);
        let before = holds(solid.set);
        for (const { depth, form } of crossings) {
            const after = NEGATIVE + POSITIVE - signs[form];
            signs[form] = ZERO;
            const here = holds(solid.set), shown = here && holds(solid.stage);
            signs[form] = after;
            const behind = holds(solid.set), m = forms[form];
            if (shown || (behind && holds(solid.stage))) {
                const normal = [4, 8, 12].map((row) => m[row] + m[row + 1] * u + m[row + 2] * v + m[row + 3] * depth);
                return { depth, material: !here ? EXCLUDED : before && behind ? CUT : OWN, normal, form };
            }
            before = behind;
        }
        return null;
    }

    const look = (u, v) => (u * u + v * v >= 1 ? null : solid.stage ? lookInSpace(u, v) : lookAtSphere(u, v));

    function rampAt(u, v, { depth, material }) {
        if (!locate || material !== OWN) return solid.ramps[material];
        const component = locate((step) => axes[2].map((away, i) =>
            u * axes[0][i] + v * axes[1][i] + (depth + step) * away));
        return component < 0 ? solid.ramps[OWN] : solid.hues[component % solid.hues.length];
    }

    function colourOf({ depth, normal }, ramp) {
        const length = Math.sqrt(dot(normal, normal)) * (normal[2] < 0 ? 1 : -1) || 1;
        const lamp = (1 + dot(lighting.lamp, normal) / length) / 2;
        const glint = Math.max(0, dot(lighting.highlight, normal) / length) ** lighting.shininess;
        const light = lighting.ambient + lighting.diffuse * lamp * lamp - (lighting.frontal * normal[2]) / length
            + lighting.specular * glint - lighting.haze * depth;
        return ramp[Math.round(Math.max(0, Math.min(1, light)) * (ramp.length - 1))];
    }

    // Whether a surface that the set lacks passes between this ray's solid and a neighbour's.
    function isSlit(sight, neighbour) {
        if (!solid.stage || neighbour?.form !== sight.form || !neighbour.inside || !sight.inside) return false;
        const changed = signs.findIndex((sign, form) => sign !== neighbour.signs[form]);
        if (changed < 0 || signs.some((sign, form) => form > changed && sign !== neighbour.signs[form])) return false;
        signs[changed] = ZERO;
        const missing = !holds(solid.set);
        signs[changed] = sight.signs[changed];
        return missing;
    }

    function paintSurfaces(size) {
        const image = new ImageData(size, size), pixels = new DataView(image.data.buffer), seen = [];
        const lastInColumn = [];
        for (let p = 0; p < size * size; p++) {
            const column = p % size, neighbours = [lastInColumn[column - 1], lastInColumn[column]];
            const u = fromPixels(((column + 0.5) / size - 0.5) * WHOLE, zoom.left);
            const v = -fromPixels(((Math.floor(p / size) + 0.5) / size - 0.5) * WHOLE, zoom.top);
            const sight = look(u, v);
            lastInColumn[column] = sight;
            if (!sight) continue;
            sight.signs = signs.slice();
            sight.inside = holds(solid.set);
            if (neighbours.some((neighbour) => isSlit(sight, neighbour))) {
                sight.material = SLIT;
                for (const step of p > size ? [1, size] : []) pixels.setUint32(4 * (p - step), (solid.slit << 8) | 255);
            }
            const colour = sight.material === SLIT ? solid.slit : colourOf(sight, rampAt(u, v, sight));
            pixels.setUint32(4 * p, (colour << 8) | 255);
            seen[sight.material] = true;
        }
        for (const entry of caption.querySelectorAll("[data-material]")) entry.hidden = !seen[entry.dataset.material];
        const layer = Object.assign(document.createElement("canvas"), { width: size, height: size });
        layer.getContext("2d").putImageData(image, 0, 0);
        pen.drawImage(layer, -WHOLE / 2, -WHOLE / 2, WHOLE, WHOLE);
    }

    // Where a point is drawn, and how opaque: one behind a surface is faint, and one outside the window absent.
    function place(point) {
        const [u, v, depth] = axes.map((axis) => dot(axis, point));
        const hidden = (look(u, v)?.depth ?? Infinity) < depth - 0.02;
        const alpha = dot(point, point) > 1.001 ? 0 : hidden ? 0.3 : 1;
        return { x: toPixels(u, zoom.left), y: toPixels(-v, zoom.top), alpha };
    }

    function paintLine({ colour, width, dashed, path }) {
        let travelled = 0;
        Object.assign(pen, { strokeStyle: css(colour), lineWidth: width });
        for (let i = 1; i < path.length; i++) {
            const [from, to] = [place(path[i - 1]), place(path[i])];
            travelled += Math.hypot(to.x - from.x, to.y - from.y) / zoom.scale;
            if (dashed && travelled % 24 > 10) continue;
            pen.globalAlpha = Math.max(from.alpha, to.alpha);
            pen.lineCap = pen.globalAlpha < 1 ? "butt" : "round";
            pen.stroke(new Path2D(`M${from.x} ${from.y}L${to.x} ${to.y}`));
        }
    }

    function paintDot({ colour, open, point }) {
        const { x, y, alpha: seen } = place(point), alpha = solid.thin ? Math.ceil(seen) : seen;
        Object.assign(pen, { globalAlpha: alpha, strokeStyle: css(colour), fillStyle: open ? "#fff" : css(colour) });
        pen.beginPath();
        pen.arc(x, y, 9, 0, 2 * Math.PI);
        pen.fill();
        pen.stroke();
    }

    // A bar of a round length.
    function paintScale() {
        const reach = solid.radius / zoom.scale, unit = 10 ** Math.floor(Math.log10(reach / 4));
        const length = unit * [1, 2, 5, 10].find((multiple) => unit * multiple >= reach / 4);
        const [x, y, width] = [0.5 * SIZE, 0.48 * SIZE, ((length / reach) * SIZE) / 2];
        pen.stroke(new Path2D(`M${x} ${y - 10}v10h${-width}v-10`));
        pen.fillText(Number(length.toPrecision(1)), x - width / 2, y + 24);
    }

    function paintTrim() {
        Object.assign(pen, { globalAlpha: 1, strokeStyle: "#111", fillStyle: "#111", lineWidth: 2 });
        Object.assign(pen, { font: "28px sans-serif", textAlign: "center", textBaseline: "middle" });
        for (const { x, y } of solid.markers.map(place)) pen.strokeRect(x - 14, y - 14, 28, 28);
        solid.vars.forEach((name, i) => {
            const [x, y, right, up] = [-0.43 * SIZE, 0.43 * SIZE, axes[0][i], axes[1][i]];
            pen.stroke(new Path2D(`M${x} ${y}l${42 * right} ${-42 * up}`));
            pen.fillText(name, x + 64 * right, y - 60 * up);
        });
        if (solid.radius) paintScale();
        pen.font = "44px sans-serif";
        if (solid.banner) pen.fillText(solid.banner, 0, 0);
    }

    function paint(size) {
        canvas.width = canvas.height = WHOLE;
        pen.translate(canvas.width / 2, canvas.height / 2);
        paintSurfaces(size);
        solid.lines.forEach(paintLine);
        pen.lineWidth = 4;
        solid.dots.forEach(paintDot);
        paintTrim();
        canvas.setAttribute("aria-busy", size < SIZE);
    }

    // A draft at once, and the fine picture when the hand rests.
    function redraw() {
        elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation));
        aim();
        paint(DRAFT_SIZE);
        clearTimeout(timer);
        timer = setTimeout(paint, REST_MILLISECONDS, SIZE);
    }

    function reset() {
        const [x, y, z] = solid.viewpoint;
        [azimuth, elevation] = [x || y ? Math.atan2(y, x) : -Math.PI / 2, Math.atan2(z, Math.hypot(x, y))];
    }

    function turn(right, down) {
        azimuth -= right;
        elevation += down;
        redraw();
    }

    let last;
    canvas.addEventListener("pointerdown", (event) => {
        canvas.setPointerCapture(event.pointerId);
        last = event;
    });
    canvas.addEventListener("pointermove", (event) => {
        if (!canvas.hasPointerCapture(event.pointerId)) return;
        const rate = Math.PI / canvas.clientWidth / zoom.scale;
        turn(rate * (event.clientX - last.clientX), rate * (event.clientY - last.clientY));
        last = event;
    });
    canvas.addEventListener("keydown", (event) => {
        const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1], Home: [0, 0] };
        const factor = { "+": Math.SQRT2, "=": Math.SQRT2, "-": Math.SQRT1_2, Home: 0 }[event.key];
        if ((!step[event.key] && !factor) || event.altKey || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        if (event.key === "Home") reset();
        zoom.by(factor ?? 1);
        if (step[event.key]) turn(TURN * step[event.key][0], TURN * step[event.key][1]);
    });

    return {
        show(next) {
            solid = next;
            locate = solid.locator && createLocator(solid.locator);
            caption.innerHTML = solid.caption;
            if (azimuth === undefined) reset();
            redraw();
        },
    };
}
