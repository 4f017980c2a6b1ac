#include "floating/verified_inertia.h"

#include <math.h>

#include "algebra/matrix.h"
#include "floating/dense.h"
#include "floating/lapack.h"

/* Doubles are tried from the first size on, and from the second LDL^T comes before eigenvectors. */
enum { FLOATING_POINT_SIZE = 16, FACTORISATION_SIZE = 100 };

/* F4: scaled, Q^T P Q is a diagonal of signs plus a matrix of norm below 1. `g` holds 2 n^2 + n numbers. */
static bool basis_shows_inertia(Inertia *inertia, const double *p, const double *q, double *g, slong n) {
    double *work = g + n * n, *scale = work + n * n;
    dense_congruence(g, p, q, work, n);
    const double error = dense_congruence_error(dense_norm(p, n * n), dense_column_norm(q, n), n);
    *inertia = (Inertia){0};
    for (slong i = 0; i < n; i++) {
        scale[i] = 1 / sqrt(fabs(g[i + i * n]));
        if (g[i + i * n] > 0) inertia->positive++;
        else inertia->negative++;
        g[i + i * n] = 0;
    }
    return dense_scaled_norm(g, error, scale, n) < 0.99;
}

static void normalise_columns(double *q, slong n) {
    for (double *column = q; column < q + n * n; column += n) {
        const double factor = 1 / dense_norm(column, n);
        for (slong i = 0; i < n; i++) column[i] *= factor;
    }
}

bool rounded_inertia_verified(Inertia *inertia, const double *p, slong n) {
    const size_t bytes = (size_t)(n * n) * sizeof(double);
    double *q = NEW(double, 3 * n * n + n), *work = q + n * n;
    bool proved = n >= FACTORISATION_SIZE && lapack_diagonal_basis(q, memcpy(work, p, bytes), n);
    if (proved) {
        normalise_columns(q, n);
        proved = basis_shows_inertia(inertia, p, q, work, n);
    }
    if (!proved)
        proved = dense_eigen(memcpy(q, p, bytes), work, n) && basis_shows_inertia(inertia, p, q, work, n);
    flint_free(q);
    return proved;
}

bool matrix_inertia_verified(Inertia *inertia, const fmpz_mat_t m) {
    double *p = dense_from_forms(NULL, m, 1, m->r);
    const bool proved = rounded_inertia_verified(inertia, p, m->r);
    flint_free(p);
    return proved;
}

static bool is_diagonal(const fmpz_mat_t m) {
    for (slong i = 0; i < m->r; i++)
        if (!_fmpz_vec_is_zero(AT(m, i, 0), i)) return false;
    return true;
}

/* For a matrix known to be invertible, enough precision always decides. */
static Inertia invertible_inertia(const fmpz_mat_t m) {
    Inertia inertia = {.zero = m->r};
    arb_mat_t balls;
    arb_t minor;
    arb_mat_init(balls, m->r, m->r);
    arb_init(minor);
    for (slong precision = 128 + m->r; inertia.zero; precision *= 2) {
        arb_mat_set_round_fmpz_mat(balls, m, precision);
        inertia = ball_inertia(balls, minor, precision);
    }
    arb_mat_clear(balls);
    arb_clear(minor);
    return inertia;
}

Inertia matrix_inertia(const fmpz_mat_t m) {
    const slong n = m->r;
    Inertia inertia = {0};
    if (is_diagonal(m)) {
        for (slong i = 0; i < n; i++) {
            const int sign = fmpz_sgn(AT(m, i, i));
            inertia.positive += sign > 0;
            inertia.negative += sign < 0;
            inertia.zero += sign == 0;
        }
        return inertia;
    }
    if (n < FLOATING_POINT_SIZE) return matrix_inertia_exact(m);
    if (matrix_inertia_verified(&inertia, m)) return inertia;

    slong *indices = NEW(slong, n);
    const slong rank = matrices_essential(indices, m, 1, n);
    if (rank == n) {
        inertia = invertible_inertia(m);
    } else {
        fmpz_mat_t part;
        fmpz_mat_init(part, 0, 0);
        matrix_principal(part, m, indices, rank);
        inertia = matrix_inertia(part);
        inertia.zero = n - rank;
        fmpz_mat_clear(part);
    }
    flint_free(indices);
    return inertia;
}
