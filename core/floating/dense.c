#include "floating/dense.h"

#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <sys/resource.h>

#include "algebra/matrix.h"
#include "floating/tridiagonal.h"

/* Below these sizes a library call costs more than it saves. */
enum { LIBRARY_PRODUCT_SIZE = 12, LIBRARY_EIGEN_SIZE = 40 };

typedef void Dsyevd(const char *, const char *, const int *, double *, const int *, double *, double *,
                    const int *, int *, const int *, int *, size_t, size_t);
typedef void Dgemm(const char *, const char *, const int *, const int *, const int *, const double *,
                   const double *, const int *, const double *, const int *, const double *, double *,
                   const int *, size_t, size_t);

static struct {
    const char *name;
    Dsyevd *dsyevd;
    Dgemm *dgemm;
} library = {"built-in", NULL, NULL};

/* OpenBLAS reserves 128 MB of addresses for each calling thread, and spins for ever if it cannot. */
static bool addresses_are_scarce(void) {
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
           limit.rlim_cur < (rlim_t)4 << 30;
}

/* Loaded on first use: it would double the start-up time, and OpenBLAS must be told beforehand to
 * start no threads, since ours share out the boxes. */
static void load_library(void) {
    static const char *const names[] = {"libopenblas.so.0", "liblapack.so.3"};
    if (addresses_are_scarce()) return;
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    for (size_t i = 0; i < sizeof names / sizeof *names && !library.dgemm; i++) {
        void *handle = dlopen(names[i], RTLD_LAZY | RTLD_LOCAL);
        void *dsyevd = handle ? dlsym(handle, "dsyevd_") : NULL,
             *dgemm = handle ? dlsym(handle, "dgemm_") : NULL;
        if (!dsyevd || !dgemm) continue;
        memcpy(&library.dsyevd, &dsyevd, sizeof dsyevd);
        memcpy(&library.dgemm, &dgemm, sizeof dgemm);
        library.name = names[i];
    }
}

static bool have_library(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_library);
    return library.dgemm != NULL;
}

const char *dense_library(void) {
    have_library();
    return library.name;
}

bool dense_library_eigen(double *matrix, double *values, slong n) {
    if (!have_library()) return false;
    const int size = (int)n, room = 1 + 70 * size + 2 * size * size, integer_room = 3 + 5 * size;
    double *work = flint_malloc((size_t)room * sizeof(double));
    int *integers = NEW(int, integer_room), info = 0;
    library.dsyevd("V", "L", &size, matrix, &size, values, work, &room, integers, &integer_room, &info, 1, 1);
    flint_free(work), flint_free(integers);
    return info == 0;
}

bool dense_eigen(double *matrix, double *values, slong n) {
    if (n < LIBRARY_EIGEN_SIZE || !have_library()) tridiagonal_eigen(matrix, values, n);
    else if (!dense_library_eigen(matrix, values, n)) return false;
    return isfinite(dense_dot(values, values, n)) && dense_dot(matrix, matrix, n * n) < 2.0 * (double)n + 1;
}

double dense_dot(const double *a, const double *b, slong length) {
    double lanes[4] = {0};
    slong i = 0;
    for (; i + 4 <= length; i += 4)
        for (int j = 0; j < 4; j++) lanes[j] += a[i + j] * b[i + j];
    for (; i < length; i++) lanes[0] += a[i] * b[i];
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

/* c = a^T b for `rows` columns of a and `columns` of b; all have n rows. */
static void product_block(double *c, const double *a, const double *b, slong rows, slong columns, slong n) {
    if (n >= LIBRARY_PRODUCT_SIZE && have_library()) {
        const int size = (int)n, height = (int)rows, width = (int)columns;
        const double one = 1, zero = 0;
        library.dgemm("T", "N", &height, &width, &size, &one, a, &size, b, &size, &zero, c, &size, 1, 1);
        return;
    }
    for (slong j = 0; j < columns; j++)
        for (slong i = 0; i < rows; i++) c[i + j * n] = dense_dot(a + i * n, b + j * n, n);
}

void dense_product(double *c, const double *a, const double *b, slong n) { product_block(c, a, b, n, n, n); }

/* c = a^T b, known to be symmetric: one triangle is computed, in strips, and mirrored. */
static void symmetric_product(double *c, const double *a, const double *b, slong n) {
    const slong strip = n < LIBRARY_PRODUCT_SIZE ? 1 : FLINT_MAX(32, n / 48 * 8);
    for (slong j = 0; j < n; j += strip)
        product_block(c + j + j * n, a + j * n, b + j * n, n - j, FLINT_MIN(strip, n - j), n);
    for (slong j = 0; j < n; j++)
        for (slong i = 0; i < j; i++) c[i + j * n] = c[j + i * n];
}

void dense_congruence(double *result, const double *p, const double *q, double *work, slong n) {
    dense_product(work, p, q, n);
    symmetric_product(result, q, work, n);
}

double dense_norm(const double *a, slong length) {
    return sqrt(dense_dot(a, a, length)) * ROUND_UP + UNDERFLOW_SLACK;
}

double dense_column_norm(const double *q, slong n) {
    double largest = 0;
    for (slong j = 0; j < n; j++) largest = fmax(largest, dense_norm(q + j * n, n));
    return largest;
}

double dense_spectral_bound(const double *a, double *work, slong n) {
    /* The square is off by at most n u |a|_F^2 <= n^(3/2) u |a^2|_F, which ROUND_UP covers. */
    symmetric_product(work, a, a, n);
    return sqrt(dense_norm(work, n * n)) * ROUND_UP;
}

/* The exponent of the largest entry of a form in the scaled variables. */
static slong top_exponent(const fmpz_mat_t form, const slong *shifts) {
    slong top = WORD_MIN;
    for (slong i = 0; i < form->r; i++)
        for (slong j = 0; j <= i; j++)
            if (!fmpz_is_zero(AT(form, i, j)))
                top = FLINT_MAX(top, (slong)fmpz_bits(AT(form, i, j)) + shifts[i] + shifts[j]);
    return top == WORD_MIN ? 0 : top;
}

/* One round of Gauss-Seidel for the least squares problem
 * log2 |entry (i, j) of form f| + scale[i] + scale[j] + level[f] = 0. */
static void balance_round(double *scale, double *level, const fmpz_mat_struct *forms, slong count, slong n) {
    for (slong unknown = -count; unknown < n; unknown++) {
        const bool is_level = unknown < 0;
        double excess = 0, weight = 0;
        for (slong f = is_level ? unknown + count : 0; f < (is_level ? unknown + count + 1 : count); f++)
            for (slong i = is_level ? 0 : unknown; i < (is_level ? n : unknown + 1); i++)
                for (slong j = 0; j < n; j++) {
                    if (fmpz_is_zero(AT(forms + f, i, j))) continue;
                    excess += (double)fmpz_bits(AT(forms + f, i, j)) + scale[i] + scale[j] + level[f];
                    weight += !is_level && i == j ? 2 : 1;
                }
        if (weight > 0) *(is_level ? &level[unknown + count] : &scale[unknown]) -= excess / weight;
    }
}

void dense_balance(slong *shifts, const fmpz_mat_struct *forms, slong count, slong n) {
    slong bits = 0;
    for (slong f = 0; f < count; f++) bits = FLINT_MAX(bits, FLINT_ABS(fmpz_mat_max_bits(forms + f)));
    double *scale = NEW(double, n), *level = NEW(double, count), mean = 0;
    for (slong round = 0; bits > 12 && round < 4 + 3000 / (n + 10); round++)
        balance_round(scale, level, forms, count, n);
    for (slong i = 0; i < n; i++) mean += scale[i] / (double)n;
    for (slong i = 0; i < n; i++) shifts[i] = fabs(scale[i] - mean) < 2 ? 0 : lround(scale[i] - mean);
    flint_free(scale), flint_free(level);
}

double dense_scaled(const fmpz_t value, slong shift) {
    if (fmpz_is_zero(value)) return 0;
    slong exponent;
    const double mantissa = fmpz_get_d_2exp(&exponent, value);
    return exponent + shift < -600 ? 0 : ldexp(mantissa, (int)FLINT_MIN(exponent + shift, 2000));
}

slong dense_from_form(double *result, const fmpz_mat_t form, const slong *shifts) {
    const slong n = form->r, level = -top_exponent(form, shifts);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j <= i; j++)
            result[i + j * n] = result[j + i * n] =
                dense_scaled(AT(form, i, j), shifts[i] + shifts[j] + level);
    return level;
}
