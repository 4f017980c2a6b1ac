#include "floating/padded.h"

#include <math.h>

#include "floating/kernels.h"
#include "floating/lapack.h"
#include "floating/rounding.h"

/* In doubles: a line of the cache. The library computes a triangle in strips. It takes no product that is not
 * wider than one, as its copy of the large factor would cost more than it gains. */
enum { LINE = 8, STRIP = 64 };

static const VectorKernels *kernels(void) { return IN_USE(&KERNELS); }

slong padded_stride(slong n) {
    /* The eigensolver goes by fours. Large columns start on a line. */
    const slong stride = lanes_in_use == 8 || n > 64 ? (n + 7) / 8 * 8 : (n + 3) / 4 * 4;
    /* Columns a large power of two apart would share a few sets of the cache. */
    return stride % 128 ? stride : stride + LINE;
}

/* The distance to the start of the block is kept just before the numbers. */
double *padded_new(slong length) {
    double *block = NEW(double, length + LINE);
    const size_t skipped = LINE - (uintptr_t)block / sizeof(double) % LINE;
    block[skipped - 1] = (double)skipped;
    return block + skipped;
}

void padded_free(double *numbers) { flint_free(numbers - (size_t)numbers[-1]); }

void padded_copy(Padded to, Padded from) {
    /* A transposed matrix is read a line at a time. */
    const slong band = from.down == 1 ? to.rows : LINE;
    for (slong first = 0; first < to.rows; first += band) {
        const slong end = FLINT_MIN(first + band, to.rows);
        for (slong j = 0; j < to.columns; j++)
            for (slong i = first; i < end; i++)
                to.at[i + j * to.across] = from.at[i * from.down + j * from.across];
    }
}

void padded_mirror(Padded m) {
    for (slong j = 1; j < m.columns; j++)
        for (slong i = 0; i < j; i++) m.at[i + j * m.across] = m.at[j + i * m.across];
}

void padded_combine(Padded result, const double *matrices, slong area, const double *factors, slong count) {
    kernels()->combine(result, matrices, area, factors, count);
}

void padded_scale(Padded result, Padded m, const double *scale) { kernels()->scale(result, m, scale); }

double padded_squares(Padded m, ProductPart part) { return kernels()->squares(m, part); }

void padded_product(Padded c, Padded a, Padded b, ProductPart part) {
    const slong width = part == LOWER_TRIANGLE ? STRIP : c.columns;
    bool by_library = a.columns >= kernels()->library_product_size && c.rows > STRIP && c.columns > STRIP;
    for (slong j = 0; by_library && j < c.columns; j += width) {
        Padded strip = padded_from(c, j, j);
        strip.columns = FLINT_MIN(width, strip.columns);
        by_library = lapack_product(strip, padded_from(a, j, 0), padded_from(b, 0, j));
    }
    if (!by_library) kernels()->product(c, a, b, part);
    for (slong i = c.rows; by_library && i % lanes_in_use; i++)
        for (slong j = 0; j < c.columns; j++) c.at[i + j * c.across] = 0;
}

double padded_column_norm(Padded m) {
    double largest = 0;
    for (slong j = 0; j < m.columns; j++)
        largest =
            larger_bound(largest, padded_squares(padded_at(m.at + j * m.across, m.rows, 1, 0), WHOLE_MATRIX));
    return sqrt(largest) * ROUND_UP + UNDERFLOW_SLACK;
}

double padded_spectral_bound(Padded m, int squarings, double *work) {
    const slong area = padded_stride(m.rows) * m.rows;
    for (int i = 0; i < squarings; i++) {
        const Padded square = padded_square(work + i % 2 * area, m.rows);
        if (i) padded_mirror(m);
        padded_product(square, m, padded_transposed(m), LOWER_TRIANGLE);
        m = square;
    }
    double bound = sqrt(padded_squares(m, LOWER_TRIANGLE));
    for (int i = 0; i < squarings; i++) bound = sqrt(bound + UNDERFLOW_SLACK);
    return bound * ROUND_UP;
}

void padded_eigen(const Eigenproblem *problem) {
    const slong n = problem->n, stride = padded_stride(n);
    if (n >= kernels()->library_eigen_size) {
        memcpy(problem->vectors, problem->matrix, (size_t)(n * stride) * sizeof(double));
        if (lapack_symmetric_eigen(problem->vectors, problem->values, n, stride)) return;
    }
    IN_USE(tridiagonal_eigen)(problem);
}
