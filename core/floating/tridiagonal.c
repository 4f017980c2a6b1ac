/* Approximate eigenvectors of small symmetric matrices, for each width of vector. */
#include <math.h>

#include "floating/kernels.h"
#include "floating/padded.h"
#include "floating/rounding.h"

/* A vector, or the four columns that `apply` takes at once. */
enum { GROUP = LANES > 4 ? LANES : 4 };

/* The rows and columns from `first` on. Vectors are zero before it, so whole lanes can be used. */
typedef struct {
    slong first, n, vectors;
} Corner;

INLINED double corner_dot(const Lanes *a, const Lanes *b, Corner corner) {
    Lanes sum = {0};
    for (slong v = corner.first / LANES; v < corner.vectors; v++) sum += a[v] * b[v];
    return lanes_total(sum);
}

/* image = matrix x. It goes by fours, over columns where x is zero too. */
INLINED void apply(Lanes *image, const Lanes *matrix, const double *x, Corner corner) {
    const slong step = corner.vectors;
    for (slong v = corner.first / LANES; v < step; v++) image[v] = (Lanes){0};
    for (slong j = corner.first / 4 * 4; j < corner.n; j += 4) {
        const Lanes *c = matrix + j * step;
        const double x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
        for (slong v = corner.first / LANES; v < step; v++)
            image[v] += (c[v] * x0 + c[v + step] * x1) + (c[v + 2 * step] * x2 + c[v + 3 * step] * x3);
    }
}

/* matrix -= x y^T + y x^T. */
INLINED void subtract_pair(Lanes *matrix, const Lanes *x, const Lanes *y, Corner corner) {
    const slong step = corner.vectors;
    for (slong j = corner.first / 2 * 2; j < corner.n; j += 2) {
        Lanes *c = matrix + j * step;
        const double x0 = ((const double *)x)[j], x1 = ((const double *)x)[j + 1];
        const double y0 = ((const double *)y)[j], y1 = ((const double *)y)[j + 1];
        for (slong v = corner.first / LANES; v < step; v++) {
            const Lanes a = x[v], b = y[v];
            c[v] = c[v] - a * y0 - b * x0;
            c[v + step] = c[v + step] - a * y1 - b * x1;
        }
    }
}

/* Householder's reduction. Column k becomes the v of its reflection I - v v^T. */
static void reduce(Lanes *a, double *diagonal, double *off, Lanes *image, slong n, slong vectors) {
    for (slong k = 0; k < n; k++) {
        const Corner corner = {k + 1, n, vectors};
        Lanes *reflector = a + k * vectors;
        double *v = (double *)reflector;
        diagonal[k] = v[k];
        for (slong i = k / GROUP * GROUP; i <= k; i++) v[i] = 0;
        const double length = sqrt(corner_dot(reflector, reflector, corner));
        off[k] = 0;
        if (length < UNDERFLOW_SLACK) continue;
        off[k] = -copysign(length, v[k + 1]);
        const double scale = 1 / sqrt(length * (length + fabs(v[k + 1])));
        v[k + 1] -= off[k];
        for (slong i = corner.first / LANES; i < vectors; i++) reflector[i] *= scale;
        apply(image, a, v, corner);
        const double half = corner_dot(image, reflector, corner) / 2;
        for (slong i = corner.first / LANES; i < vectors; i++) image[i] -= half * reflector[i];
        ((double *)image)[corner.first / 2 * 2] *= (double)(1 - corner.first % 2);
        subtract_pair(a, reflector, image, corner);
    }
}

/* The transpose of the product of the reflections, into a zero matrix. */
static void accumulate(Lanes *product, const Lanes *reflectors, Lanes *image, slong n, slong vectors) {
    for (slong k = 0; k < n; k++) ((double *)(product + k * vectors))[k] = 1;
    for (slong k = n - 2; k >= 0; k--) {
        const double *v = (const double *)(reflectors + k * vectors);
        apply(image, product, v, (Corner){k + 1, n, vectors});
        for (slong j = k + 1; j < n; j++) {
            const double factor = v[j];
            for (slong i = (k + 1) / LANES; i < vectors; i++) product[i + j * vectors] -= factor * image[i];
        }
    }
}

/* One implicit QR step with Wilkinson's shift on rows first .. last. */
static void chase(Lanes *q, double *d, double *off, slong first, slong last, slong vectors) {
    const double half = (d[last - 1] - d[last]) / 2, square = off[last - 1] * off[last - 1];
    const double shift = d[last] - square / (half + copysign(sqrt(half * half + square), half));
    double x = d[first] - shift, bulge = off[first], upper = d[first], between = off[first];
    for (slong k = first; k < last; k++) {
        /* The root and the quotient do not wait for each other. */
        const double norm = x * x + bulge * bulge, r = sqrt(norm), inverse = 1 / norm;
        const bool vanishes = norm < 1e-290;
        const double c = vanishes ? 1 : x * inverse * r, s = vanishes ? 0 : bulge * inverse * r;
        if (k > first) off[k - 1] = r;
        const double mixed = s * (d[k + 1] - upper) + c * (2 * between);
        d[k] = upper + s * mixed;
        upper = d[k + 1] - s * mixed;
        x = c * mixed - between;
        bulge = s * off[k + 1];
        between = c * off[k + 1];
        for (Lanes *column = q + k * vectors; column < q + (k + 1) * vectors; column++) {
            const Lanes left = column[0], right = column[vectors];
            column[0] = c * left + s * right;
            column[vectors] = c * right - s * left;
        }
    }
    d[last] = upper;
    off[last - 1] = x;
}

void THIS_WIDTH(tridiagonal_eigen)(const Eigenproblem *problem) {
    const slong n = problem->n, stride = padded_stride(n), vectors = stride / LANES;
    double *d = problem->values, *off = problem->work;
    Lanes *image = (Lanes *)(problem->work + stride), *matrix = (Lanes *)problem->matrix;
    const size_t bytes = (size_t)(n * stride) * sizeof(double);
    reduce(matrix, d, off, image, n, vectors);
    memset(problem->vectors, 0, bytes);
    accumulate((Lanes *)problem->vectors, matrix, image, n, vectors);
    padded_copy(padded_square(problem->matrix, n), padded_transposed(padded_square(problem->vectors, n)));

    double squares = 0;
    for (slong i = 0; i < n; i++) squares += d[i] * d[i] + off[i] * off[i];
    const double negligible = problem->tolerance + ROUNDOFF * sqrt(squares / (double)n) + UNDERFLOW_SLACK;
    for (slong last = n - 1, steps = 0; last > 0 && steps < 40 * n; steps++) {
        slong first = last;
        while (first > 0 && fabs(off[first - 1]) > negligible) first--;
        if (first == last) last--;
        else chase(matrix, d, off, first, last, vectors);
    }
    memcpy(problem->vectors, problem->matrix, bytes);
    memset(problem->work, 0, (size_t)(2 * stride) * sizeof(double));
}
