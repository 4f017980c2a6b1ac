#include "floating/lapack.h"

#include <math.h>

#include "floating/blas.h"

/* Room for the blocked algorithms: this many columns of work. */
enum { BLOCK = 96 };

typedef const int *Size;
typedef void Dgemm(const char *, const char *, Size, Size, Size, const double *, const double *, Size,
                   const double *, Size, const double *, double *, Size, size_t, size_t);
typedef void Dsyevd(const char *, const char *, Size, double *, Size, double *, double *, Size, int *, Size,
                    int *, size_t, size_t);
typedef void DsytrfRk(const char *, Size, double *, Size, double *, int *, double *, Size, int *, size_t);
typedef void Dtrtri(const char *, const char *, Size, double *, Size, int *, size_t, size_t);
typedef void Getrf(Size, Size, void *, Size, int *, int *);
typedef void Getrs(const char *, Size, Size, const void *, Size, const int *, void *, Size, int *, size_t);
typedef void Dgeev(const char *, const char *, Size, double *, Size, double *, double *, double *, Size,
                   double *, Size, double *, Size, int *, size_t, size_t);

bool lapack_product(Padded c, Padded a, Padded b) {
    Dgemm *dgemm = (Dgemm *)blas_acquire("dgemm_");
    if (!dgemm) return false;
    const int rows = (int)c.rows, columns = (int)c.columns, depth = (int)a.columns;
    const int strides[3] = {(int)(a.down * a.across), (int)(b.down * b.across), (int)c.across};
    const double one = 1, zero = 0;
    dgemm(a.down == 1 ? "N" : "T", b.down == 1 ? "N" : "T", &rows, &columns, &depth, &one, a.at, strides,
          b.at, strides + 1, &zero, c.at, strides + 2, 1, 1);
    blas_release();
    return true;
}

/* A new array with the same stride. */
static float *to_single(Padded m) {
    float *single = flint_malloc((size_t)(m.across * m.columns) * sizeof(float));
    for (slong j = 0; j < m.columns; j++)
        for (slong i = 0; i < m.rows; i++) single[i + j * m.across] = (float)m.at[i + j * m.across];
    return single;
}

bool lapack_factor(LuFactors *factors, Padded m, LuPrecision precision) {
    float *single = precision == SINGLE_PRECISION ? to_single(m) : NULL;
    *factors = (LuFactors){.matrix = m, .single = single, .pivots = NEW(int, m.rows)};
    Getrf *getrf = (Getrf *)blas_acquire(single ? "sgetrf_" : "dgetrf_");
    if (!getrf) return false;
    const int n = (int)m.rows, stride = (int)m.across;
    int info = 0;
    getrf(&n, &n, single ? (void *)single : m.at, &stride, factors->pivots, &info);
    blas_release();
    return info == 0;
}

void lapack_factors_clear(LuFactors *factors) {
    flint_free(factors->single);
    flint_free(factors->pivots);
}

static bool solve_with(const char *routine, void *numbers, Padded b, const void *lu,
                       const LuFactors *factors) {
    Getrs *getrs = (Getrs *)blas_acquire(routine);
    if (!getrs) return false;
    const int n = (int)b.rows, count = (int)b.columns;
    const int strides[2] = {(int)factors->matrix.across, (int)b.across};
    int info = 0;
    getrs("N", &n, &count, lu, strides, factors->pivots, numbers, strides + 1, &info, 1);
    blas_release();
    return info == 0;
}

bool lapack_solve(Padded b, const LuFactors *factors) {
    if (!factors->single) return solve_with("dgetrs_", b.at, b, factors->matrix.at, factors);
    float *single = to_single(b);
    const bool ok = solve_with("sgetrs_", single, b, factors->single, factors);
    for (slong j = 0; j < b.columns; j++)
        for (slong i = 0; i < b.rows; i++) b.at[i + j * b.across] = single[i + j * b.across];
    flint_free(single);
    return ok;
}

bool lapack_symmetric_eigen(double *matrix, double *values, slong n, slong stride) {
    Dsyevd *dsyevd = (Dsyevd *)blas_acquire("dsyevd_");
    if (!dsyevd) return false;
    const int size = (int)n, step = (int)stride;
    const int room = 1 + 70 * size + 2 * size * size, integer_room = 3 + 5 * size;
    double *work = flint_malloc((size_t)room * sizeof(double));
    int *integers = NEW(int, integer_room), info = 0;
    dsyevd("V", "L", &size, matrix, &step, values, work, &room, integers, &integer_room, &info, 1, 1);
    blas_release();
    flint_free(work);
    flint_free(integers);
    return info == 0;
}

/* matrix = P L D L^T P^T. `below` gets the subdiagonal of D. */
static bool factor_symmetric(double *matrix, double *below, int *pivots, int n) {
    DsytrfRk *dsytrf_rk = (DsytrfRk *)blas_acquire("dsytrf_rk_");
    if (!dsytrf_rk) return false;
    const int room = BLOCK * n;
    double *work = NEW(double, room);
    int info = 0;
    dsytrf_rk("L", &n, matrix, &n, below, pivots, work, &room, &info, 1);
    blas_release();
    flint_free(work);
    return info == 0;
}

static bool invert_unit_lower(double *matrix, int n) {
    Dtrtri *dtrtri = (Dtrtri *)blas_acquire("dtrtri_");
    if (!dtrtri) return false;
    int info = 0;
    dtrtri("L", "U", &n, matrix, &n, &info, 1, 1);
    blas_release();
    return info == 0;
}

/* Column j of P L^-T. */
static void unwind_column(double *column, const double *inverse, const int *pivots, slong j, slong n) {
    for (slong i = 0; i < n; i++) column[i] = i < j ? inverse[j + i * n] : i == j;
    for (slong i = n - 1; i >= 0; i--) {
        const slong other = abs(pivots[i]) - 1;
        const double held = column[i];
        column[i] = column[other];
        column[other] = held;
    }
}

bool lapack_diagonal_basis(double *basis, double *matrix, slong n) {
    double *below = NEW(double, n);
    int *pivots = NEW(int, n);
    const bool ok = factor_symmetric(matrix, below, pivots, (int)n) && invert_unit_lower(matrix, (int)n);
    for (slong j = 0; ok && j < n; j++) unwind_column(basis + j * n, matrix, pivots, j, n);
    for (slong j = 0; ok && j + 1 < n; j++) {
        if (below[j] == 0) continue;
        /* A rotation makes a block of size 2 diagonal. */
        const double angle = atan2(2 * below[j], matrix[j * (n + 1)] - matrix[(j + 1) * (n + 1)]) / 2;
        const double c = cos(angle), s = sin(angle);
        for (double *x = basis + j * n; x < basis + (j + 1) * n; x++) {
            const double first = x[0];
            x[0] = c * first + s * x[n];
            x[n] = c * x[n] - s * first;
        }
    }
    flint_free(below);
    flint_free(pivots);
    return ok;
}

/* b = a^-1 b. */
static bool divide(double *b, double *a, int n) {
    LuFactors factors CLEARED_BY(lapack_factors_clear);
    bool finite = lapack_factor(&factors, padded_at(a, n, n, n), DOUBLE_PRECISION) &&
                  lapack_solve(padded_at(b, n, n, n), &factors);
    /* dgeev prints a complaint about a matrix that is not finite. */
    for (slong i = 0; finite && i < (slong)n * n; i++) finite = fabs(b[i]) < 1e100;
    return finite;
}

bool lapack_pencil_basis(double *basis, double *imaginary, double *a, double *b, slong n) {
    const int size = (int)n, room = 2 * BLOCK * size + 8192;
    Dgeev *dgeev = divide(b, a, size) ? (Dgeev *)blas_acquire("dgeev_") : NULL;
    if (!dgeev) return false;
    double *work = NEW(double, room + n), *real = work + room;
    int info = 0;
    dgeev("N", "V", &size, b, &size, real, imaginary, NULL, &size, basis, &size, work, &room, &info, 1, 1);
    blas_release();
    flint_free(work);
    return info == 0;
}
