#include "floating/padded.h"

#include <math.h>

#include "floating/lanes.h"
#include "floating/lapack.h"
#include "floating/rounding.h"

/* A tile of the product is TILE_VECTORS vectors by LANES columns, which fills 24 wide registers. Without
 * those, or once a matrix outgrows the cache, the library is faster. Time both to fit the sizes. */
enum { TILE_VECTORS = 3, LIBRARY_SIZE = 12, WIDE_LIBRARY_SIZE = 360, STRIP = 64 };

typedef enum { WHOLE_MATRIX, LOWER_TRIANGLE } ProductPart;

slong padded_stride(slong n) {
    const slong vectors = (n + LANES - 1) / LANES;
    /* Columns a large power of two apart would share a few sets of the cache. */
    return LANES * (vectors + (vectors % 16 == 0));
}

/* The distance to the start of the block is kept just before the numbers. */
double *padded_new(slong length) {
    double *block = NEW(double, length + LANES);
    const size_t skipped = LANES - (uintptr_t)block / sizeof(double) % LANES;
    block[skipped - 1] = (double)skipped;
    return block + skipped;
}

void padded_free(double *numbers) { flint_free(numbers - (size_t)numbers[-1]); }

void padded_set(double *padded, const double *plain, slong n) {
    const slong stride = padded_stride(n);
    for (slong j = 0; j < n; j++) memcpy(padded + j * stride, plain + j * n, (size_t)n * sizeof(double));
}

void padded_transpose(double *result, const double *matrix, slong n) {
    const slong stride = padded_stride(n);
    for (slong first = 0; first < n; first += LANES)
        for (slong j = 0; j < n; j++)
            for (slong i = first; i < first + LANES; i++) result[i + j * stride] = matrix[j + i * stride];
}

VECTORISED static void combine(Lanes *result, const Lanes *matrices, const double *factors, slong count,
                               slong used, slong area) {
    for (slong a = 0; a < used; a++) {
        Lanes sum = {0};
        for (slong i = 0; i < count; i++) sum += factors[i] * matrices[a + i * area];
        result[a] = sum;
    }
}

void padded_combine(double *result, const double *matrices, const double *factors, slong count, slong n) {
    const slong stride = padded_stride(n), vectors = stride / LANES;
    combine((Lanes *)result, (const Lanes *)matrices, factors, count, n * vectors, stride * vectors);
}

VECTORISED static void scale_both_sides(Lanes *result, const Lanes *matrix, const double *scale, slong n,
                                        slong vectors) {
    for (slong j = 0; j < n; j++)
        for (slong v = 0; v < vectors; v++)
            result[v + j * vectors] = matrix[v + j * vectors] * (((const Lanes *)scale)[v] * scale[j]);
}

void padded_scale(double *result, const double *matrix, const double *scale, slong n) {
    scale_both_sides((Lanes *)result, (const Lanes *)matrix, scale, n, padded_stride(n) / LANES);
}

/* `height` is a constant, so that the sums stay in registers. */
INLINED void multiply_tile(Lanes *c, const Lanes *a, const double *b, slong n, slong vectors, int height) {
    Lanes sums[LANES][TILE_VECTORS];
#pragma GCC unroll 8
    for (int j = 0; j < LANES; j++) {
#pragma GCC unroll 3
        for (int v = 0; v < height; v++) sums[j][v] = (Lanes){0};
    }
    for (slong k = 0; k < n; k++) {
#pragma GCC unroll 8
        for (int j = 0; j < LANES; j++)
#pragma GCC unroll 3
            for (int v = 0; v < height; v++) sums[j][v] += a[v + k * vectors] * b[k + j * vectors * LANES];
    }
#pragma GCC unroll 8
    for (int j = 0; j < LANES; j++)
#pragma GCC unroll 3
        for (int v = 0; v < height; v++) c[v + j * vectors] = sums[j][v];
}

VECTORISED static void multiply(Lanes *c, const Lanes *a, const double *b, slong width, slong n,
                                ProductPart part) {
    const slong used = (n + LANES - 1) / LANES, vectors = padded_stride(n) / LANES;
    for (slong strip = 0; strip * LANES < width; strip++) {
        const slong start = strip * LANES * vectors;
        const double *columns = b + start * LANES;
        slong v = part == LOWER_TRIANGLE ? strip : 0;
        for (; v + TILE_VECTORS <= used; v += TILE_VECTORS)
            multiply_tile(c + start + v, a + v, columns, n, vectors, TILE_VECTORS);
        if (used - v == 2) multiply_tile(c + start + v, a + v, columns, n, vectors, 2);
        if (used - v == 1) multiply_tile(c + start + v, a + v, columns, n, vectors, 1);
    }
}

static void square_product(double *c, const double *a, const double *b, slong n, ProductPart part) {
    const slong stride = padded_stride(n), width = part == LOWER_TRIANGLE ? STRIP : n;
    bool by_library = n >= (HAVE_WIDE_REGISTERS ? WIDE_LIBRARY_SIZE : LIBRARY_SIZE);
    for (slong j = 0; by_library && j < n; j += width) {
        const ProductShape shape = {
            .rows = n - j, .columns = FLINT_MIN(width, n - j), .depth = n, .stride = stride};
        by_library = lapack_product(c + j + j * stride, a + j, b + j * stride, shape);
    }
    if (!by_library) multiply((Lanes *)c, (const Lanes *)a, b, n, n, part);
}

void padded_product(double *c, const double *a, const double *b, slong n) {
    square_product(c, a, b, n, WHOLE_MATRIX);
}

void padded_apply(double *images, const double *matrix, const double *vectors, slong count, slong n) {
    multiply((Lanes *)images, (const Lanes *)matrix, vectors, count, n, WHOLE_MATRIX);
}

void padded_symmetric_product(double *c, const double *a, const double *b, slong n) {
    const slong stride = padded_stride(n);
    square_product(c, a, b, n, LOWER_TRIANGLE);
    for (slong j = 1; j < n; j++)
        for (slong i = 0; i < j; i++) c[i + j * stride] = c[j + i * stride];
}

VECTORISED static double dot(const Lanes *a, const Lanes *b, slong vectors) {
    Lanes even = {0}, odd = {0};
    for (slong v = 0; v + 1 < vectors; v += 2) {
        even += a[v] * b[v];
        odd += a[v + 1] * b[v + 1];
    }
    if (vectors % 2) even += a[vectors - 1] * b[vectors - 1];
    even += odd;
    return lanes_total(&even);
}

double padded_dot(const double *a, const double *b, slong length) {
    return dot((const Lanes *)a, (const Lanes *)b, length / LANES);
}

/* The sum of the squares of a symmetric matrix, from its blocks on and below the diagonal. */
VECTORISED static double symmetric_squares(const Lanes *m, slong n, slong vectors) {
    Lanes on = {0}, below = {0};
    for (slong j = 0; j < n; j++) {
        const Lanes *column = m + j * vectors;
        Lanes part = {0};
        on += column[j / LANES] * column[j / LANES];
        for (slong v = j / LANES + 1; v * LANES < n; v++) part += column[v] * column[v];
        below += part;
    }
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) sum += on[lane] + 2 * below[lane];
    return sum;
}

double padded_spectral_bound(const double *a, double *work, slong n) {
    square_product(work, a, a, n, LOWER_TRIANGLE);
    const double squares = symmetric_squares((const Lanes *)work, n, padded_stride(n) / LANES);
    return sqrt(sqrt(squares) + UNDERFLOW_SLACK) * ROUND_UP;
}
