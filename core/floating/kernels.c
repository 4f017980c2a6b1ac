#include "floating/kernels.h"

/* The sums of a tile of a product fill 12 of 16 registers, or 24 of the 32 of AVX-512. */
enum { TILE_VECTORS = 3, TILE_COLUMNS = LANES == 8 ? 8 : 4 };

INLINED Lanes *column_of(Padded m, slong j) { return (Lanes *)(m.at + j * m.across); }
INLINED slong vectors_in(Padded m) { return (m.rows + LANES - 1) / LANES; }

/* So many columns from j on. Their sums do not wait for each other. */
INLINED void combine_strip(Padded result, const double *matrices, slong area, const double *factors,
                           slong count, slong j, int width) {
    for (slong v = 0; v < vectors_in(result); v++) {
        const double *terms = matrices + j * result.across + v * LANES;
        Lanes sums[4] = {0};
        for (slong i = 0; i < count; i++, terms += area) {
#pragma GCC unroll 4
            for (int c = 0; c < width; c++)
                sums[c] += factors[i] * *(const Lanes *)(terms + c * result.across);
        }
#pragma GCC unroll 4
        for (int c = 0; c < width; c++) column_of(result, j + c)[v] = sums[c];
    }
}

static void combine(Padded result, const double *matrices, slong area, const double *factors, slong count) {
    slong j = 0;
    for (; j + 4 <= result.columns; j += 4) combine_strip(result, matrices, area, factors, count, j, 4);
    for (; j < result.columns; j++) combine_strip(result, matrices, area, factors, count, j, 1);
}

static void scale_both_sides(Padded result, Padded m, const double *scale) {
    const slong vectors = vectors_in(result);
    for (slong j = 0; j < result.columns; j++) {
        const double factor = scale[j];
        for (slong v = 0; v < vectors; v++)
            column_of(result, j)[v] = column_of(m, j)[v] * (((const Lanes *)scale)[v] * factor);
    }
}

/* The top left corner of c = a b. Its size is a constant, so that the sums stay in registers. */
INLINED void multiply_tile(Padded c, Padded a, Padded b, int height, int width) {
    Lanes sums[TILE_COLUMNS][TILE_VECTORS];
#pragma GCC unroll 8
    for (int j = 0; j < width; j++)
#pragma GCC unroll 3
        for (int v = 0; v < height; v++) sums[j][v] = (Lanes){0};
    for (slong k = 0; k < a.columns; k++) {
#pragma GCC unroll 8
        for (int j = 0; j < width; j++)
#pragma GCC unroll 3
            for (int v = 0; v < height; v++)
                sums[j][v] += column_of(a, k)[v] * b.at[k * b.down + j * b.across];
    }
#pragma GCC unroll 8
    for (int j = 0; j < width; j++)
#pragma GCC unroll 3
        for (int v = 0; v < height; v++) column_of(c, j)[v] = sums[j][v];
}

/* So many columns from j on. */
INLINED void multiply_strip(Padded c, Padded a, Padded b, ProductPart part, slong j, int width) {
    const slong vectors = vectors_in(c);
    for (slong v = part == LOWER_TRIANGLE ? j / LANES : 0, height; v < vectors; v += height) {
        const Padded tile = padded_from(c, v * LANES, j), rows = padded_from(a, v * LANES, 0);
        height = vectors - v == 4 ? 2 : FLINT_MIN(vectors - v, TILE_VECTORS);
        if (height == 3) multiply_tile(tile, rows, padded_from(b, 0, j), 3, width);
        else if (height == 2) multiply_tile(tile, rows, padded_from(b, 0, j), 2, width);
        else multiply_tile(tile, rows, padded_from(b, 0, j), 1, width);
    }
}

static void product(Padded c, Padded a, Padded b, ProductPart part) {
    slong j = 0;
    a.down = c.down = 1; /* as they are, but now the compiler knows */
    for (; j + TILE_COLUMNS <= c.columns; j += TILE_COLUMNS) multiply_strip(c, a, b, part, j, TILE_COLUMNS);
    for (; TILE_COLUMNS > 4 && j + 4 <= c.columns; j += 4) multiply_strip(c, a, b, part, j, 4);
    for (; j + 2 <= c.columns; j += 2) multiply_strip(c, a, b, part, j, 2);
    if (j < c.columns) multiply_strip(c, a, b, part, j, 1);
}

static double squares(Padded m, ProductPart part) {
    /* Read from the right place, this counts what lies above the diagonal never, and what lies
     * below twice. */
    static const double COUNTS[] = {0, 0, 0, 0, 0, 0, 0, 1, 2, 2, 2, 2, 2, 2, 2};
    const slong vectors = vectors_in(m);
    Lanes at_diagonal = {0}, rest = {0};
    for (slong j = 0; j < m.columns; j++) {
        const Lanes *column = column_of(m, j);
        slong v = 0;
        if (part == LOWER_TRIANGLE) {
            v = j / LANES + 1;
            at_diagonal += column[v - 1] * column[v - 1] * *(const Lanes *)(COUNTS + 7 - j % LANES);
        }
        Lanes sum = {0};
        for (; v < vectors; v++) sum += column[v] * column[v];
        rest += sum;
    }
    return lanes_total(at_diagonal + (part == LOWER_TRIANGLE ? 2.0 : 1.0) * rest);
}

const VectorKernels THIS_WIDTH(KERNELS) = {.combine = combine,
                                           .scale = scale_both_sides,
                                           .product = product,
                                           .squares = squares,
                                           .library_product_size = LANES == 8 ? 360 : 200,
                                           .library_eigen_size = LANES == 8 ? 400 : 200};
