#include "floating/tridiagonal.h"

#include <math.h>

#include "floating/dense.h"

static void add_multiple(double *restrict y, double factor, const double *restrict x, slong length) {
    for (slong i = 0; i < length; i++) y[i] += factor * x[i];
}

/* Householder's reduction. Column k keeps, below the diagonal, the v of its reflection I - v v^T. */
static void reduce(double *a, double *diagonal, double *off, double *image, slong n) {
    for (slong k = 0; k < n; k++) {
        const slong m = n - k - 1;
        double *v = a + k * n + k + 1;
        diagonal[k] = a[k * n + k];
        const double length = sqrt(dense_dot(v, v, m));
        off[k] = 0;
        if (length < 1e-140) {
            memset(v, 0, (size_t)m * sizeof(double));
            continue;
        }
        off[k] = -copysign(length, v[0]);
        const double scale = 1 / sqrt(length * (length + fabs(v[0])));
        v[0] -= off[k];
        for (slong i = 0; i < m; i++) v[i] *= scale;
        double *rest = v + n;
        for (slong j = 0; j < m; j++) image[j] = dense_dot(rest + j * n, v, m);
        add_multiple(image, -dense_dot(image, v, m) / 2, v, m);
        for (slong j = 0; j < m; j++)
            for (slong i = 0; i < m; i++) rest[j * n + i] -= v[j] * image[i] + image[j] * v[i];
    }
}

/* Overwrites the reflections with their product. */
static void accumulate(double *a, slong n) {
    for (slong k = n - 1; k >= 0; k--) {
        const slong m = n - k - 1;
        double *v = a + k * n + k + 1;
        for (slong j = 1; j <= m; j++) {
            add_multiple(v + j * n, -dense_dot(v + j * n, v, m), v, m);
            v[j * n - 1] = 0;
        }
        memset(v, 0, (size_t)m * sizeof(double));
        v[-1] = 1;
    }
}

static void rotate(double *restrict x, double *restrict y, double c, double s, slong n) {
    for (slong i = 0; i < n; i++) {
        const double first = x[i];
        x[i] = c * first + s * y[i];
        y[i] = c * y[i] - s * first;
    }
}

/* One implicit QR step with Wilkinson's shift on rows first .. last. */
static void chase(double *q, double *d, double *off, slong first, slong last, slong n) {
    const double half = (d[last - 1] - d[last]) / 2, square = off[last - 1] * off[last - 1];
    const double shift = d[last] - square / (half + copysign(sqrt(half * half + square), half));
    double x = d[first] - shift, bulge = off[first];
    for (slong k = first; k < last; k++) {
        const double r = sqrt(x * x + bulge * bulge), c = r > 0 ? x / r : 1, s = r > 0 ? bulge / r : 0;
        if (k > first) off[k - 1] = r;
        const double mixed = s * (d[k + 1] - d[k]) + 2 * c * off[k];
        d[k] += s * mixed;
        d[k + 1] -= s * mixed;
        x = off[k] = c * mixed - off[k];
        bulge = s * off[k + 1];
        off[k + 1] *= c;
        rotate(q + k * n, q + (k + 1) * n, c, s, n);
    }
}

void tridiagonal_eigen(double *matrix, double *values, slong n) {
    double *off = NEW(double, 2 * n), *spare = off + n;
    reduce(matrix, values, off, spare, n);
    accumulate(matrix, n);
    const double negligible =
        ROUNDOFF * sqrt((dense_dot(values, values, n) + dense_dot(off, off, n)) / (double)(n + 1)) + 1e-140;
    for (slong last = n - 1, steps = 0; last > 0 && steps < 40 * n; steps++) {
        slong first = last;
        while (first > 0 && fabs(off[first - 1]) > negligible) first--;
        if (first == last) last--;
        else chase(matrix, values, off, first, last, n);
    }
    for (slong i = 0; i < n; i++) {
        slong least = i;
        for (slong j = i + 1; j < n; j++)
            if (values[j] < values[least]) least = j;
        if (least == i) continue;
        const double value = values[i];
        values[i] = values[least], values[least] = value;
        rotate(matrix + i * n, matrix + least * n, 0, 1, n);
    }
    flint_free(off);
}
