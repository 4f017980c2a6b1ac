/* The bounds that the verified methods rest on, against exact arithmetic. */
#include <math.h>

#include "algebra/rational.h"
#include "floating/blas.h"
#include "floating/dense.h"
#include "floating/lapack.h"
#include "floating/padded.h"
#include "floating/pair.h"
#include "floating/verified_inertia.h"
#include "unit.h"

static double *as_doubles(const fmpz_mat_t m) {
    double *values = NEW(double, m->r * m->r);
    for (slong a = 0; a < m->r * m->r; a++) values[a] = fmpz_get_d(AT(m, a % m->r, a / m->r));
    return values;
}

static bool congruence_error_is_bounded(void) {
    uint64_t seed = 5;
    bool ok = true, inexact = false;
    for (slong n = 2; ok && n < 70; n += 11) {
        fmpz_mat_t p, q;
        fmpz_mat_init(p, n, n);
        fmpz_mat_init(q, n, n);
        random_symmetric(p, 60, &seed);
        random_symmetric(q, 50, &seed);
        double *x = as_doubles(p), *y = as_doubles(q), *result = NEW(double, 2 * n * n);
        dense_congruence(result, x, y, result + n * n, n);
        const double bound = dense_congruence_error(dense_norm(x, n * n), dense_column_norm(y, n), n);
        matrix_congruence(p, p, q);
        for (slong a = 0; a < n * n; a++) {
            fmpz *difference = AT(q, 0, 0);
            fmpz_set_d(difference, result[a]);
            fmpz_sub(difference, difference, AT(p, a % n, a / n));
            ok &= fabs(fmpz_get_d(difference)) <= bound;
            inexact |= !fmpz_is_zero(difference);
        }
        if (!ok) printf("n = %ld\n", n);
        flint_free(x);
        flint_free(y);
        flint_free(result);
        fmpz_mat_clear(p);
        fmpz_mat_clear(q);
    }
    return ok && inexact;
}

/* 2^e A + E, where A is singular: the sign of E decides, and is beyond doubles once e is large. */
static bool verified_inertia_agrees_or_declines(void) {
    uint64_t seed = 6;
    slong answered = 0, declined = 0;
    bool ok = true;
    for (ulong e = 0; ok && e < 120; e++) {
        const slong n = 3 + (slong)e % 4 * 15;
        fmpz_mat_t m, change;
        fmpz_mat_init(m, n, n);
        fmpz_mat_init(change, n, n);
        random_symmetric(m, 8, &seed);
        random_symmetric(change, 3, &seed);
        for (slong i = 0; i < n; i++) {
            fmpz_zero(AT(m, 0, i));
            fmpz_zero(AT(m, i, 0));
        }
        matrix_congruence(m, m, change);
        fmpz_mat_scalar_mul_2exp(m, m, e);
        fmpz_add_si(AT(m, 1, 1), AT(m, 1, 1), parity_sign((slong)e / 4));
        Inertia verified;
        if (matrix_inertia_verified(&verified, m)) {
            const Inertia exact = matrix_inertia_exact(m);
            ok = verified.positive == exact.positive && verified.negative == exact.negative;
            answered++;
        } else {
            declined++;
        }
        if (!ok) fmpz_mat_print_pretty(m);
        fmpz_mat_clear(m);
        fmpz_mat_clear(change);
    }
    return ok && answered && declined;
}

static bool eigenvectors_diagonalise(void) {
    uint64_t seed = 8;
    bool ok = true;
    for (slong n = 1; ok && n < 135; n += 1 + n / 9) {
        fmpz_mat_t m;
        fmpz_mat_init(m, n, n);
        random_symmetric(m, n % 3 ? 10 : 1, &seed);
        double *p = as_doubles(m), *q = as_doubles(m), *g = NEW(double, 2 * n * n + n),
               *values = g + 2 * n * n;
        ok = dense_eigen(q, values, n);
        dense_congruence(g, p, q, g + n * n, n);
        for (slong i = 0; i < n; i++) g[i + i * n] -= values[i];
        ok = ok && dense_norm(g, n * n) < 1e-12 * (1 + dense_norm(p, n * n));
        if (!ok) printf("n = %ld\n", n);
        flint_free(p);
        flint_free(q);
        flint_free(g);
        fmpz_mat_clear(m);
    }
    return ok;
}

/* Small whole numbers make every sum exact. */
static bool padded_products_are_exact(void) {
    uint64_t seed = 9;
    bool ok = true;
    for (slong n = 1; ok && n < 230; n += 1 + n / 3) {
        const slong area = padded_stride(n) * padded_stride(n);
        fmpz_mat_struct *m = matrices_new(3, n);
        random_symmetric(m, 6, &seed);
        fmpz_mat_mul(m + 1, m, m);
        fmpz_mat_mul(m + 2, m + 1, m + 1);
        double *a = padded_new(6 * area), *work = a + 4 * area;
        for (int power = 0; power < 3; power++) {
            double *plain = as_doubles(m + power);
            if (power < 2) padded_copy(padded_square(a + power * area, n), padded_at(plain, n, n, n));
            const double exact = pow(dense_dot(plain, plain, n * n), 0.5 / (1 << power));
            const double bound = power ? padded_spectral_bound(padded_square(a, n), power, work)
                                       : sqrt(padded_squares(padded_square(a, n), LOWER_TRIANGLE));
            ok &= exact <= bound * (1 + 1e-15) && bound < 1.001 * exact + 1e-30;
            flint_free(plain);
        }
        const Padded factor = padded_square(a, n), lower = padded_square(a + 3 * area, n);
        padded_product(padded_square(a + 2 * area, n), factor, factor, WHOLE_MATRIX);
        padded_product(lower, factor, padded_transposed(factor), LOWER_TRIANGLE);
        padded_mirror(lower);
        for (slong i = area; i < 2 * area; i++) ok &= a[i] == a[i + area] && a[i] == a[i + 2 * area];
        if (!ok) printf("n = %ld\n", n);
        padded_free(a);
        matrices_free(m, 3);
    }
    return ok;
}

static bool products_are_exact_at_each_width(void) { return at_each_width(padded_products_are_exact); }

static bool a_nan_is_not_dropped(void) {
    const double q[4] = {NAN, 0, 0, 1};
    return isnan(larger_bound(NAN, 1)) && isnan(larger_bound(1, NAN)) && isnan(dense_column_norm(q, 2));
}

/* Two diagonal forms in random coordinates, with roots at t = 1/2 and, crossing the other way, 2^-e beyond.
 * Once e is large the order of the two is beyond doubles, and the arc must be declined. */
static bool pair_arc_agrees_or_declines(void) {
    uint64_t seed = 10;
    slong answered = 0, declined = 0, positive[5];
    bool ok = true;
    for (slong round = 0; ok && round < 600; round++) {
        const slong e = round < 20 ? 3 + round : 45 + round % 20, side = parity_sign(round / 20);
        const slong diagonals[2][4] = {{-1, 1, 3, -1}, {1, -1, 1, -5}};
        fmpz_mat_struct *forms = matrices_new(3, 4), *change = forms + 2;
        do random_symmetric(change, 3, &seed);
        while (fmpz_mat_rank(change) < 4);
        for (slong f = 0; f < 2; f++) {
            for (slong i = 0; i < 4; i++) fmpz_set_si(AT(forms + f, i, i), diagonals[f][i]);
            fmpz_mat_scalar_mul_2exp(forms + f, forms + f, (ulong)e);
            if (!f) fmpz_add_si(AT(forms, 1, 1), AT(forms, 1, 1), side);
            matrix_congruence(forms + f, forms + f, change);
        }
        FormPair pair;
        const slong pieces = pair_init(&pair, forms) ? pair_arc(positive, &pair, 1, 1) : 0;
        answered += pieces > 0;
        declined += pieces == 0;
        ok = !pieces || (pieces == 3 && positive[0] == 2 && positive[1] == 2 + side && positive[2] == 2);
        if (!ok) printf("round %ld\n", round);
        pair_clear(&pair);
        matrices_free(forms, 3);
    }
    return ok && declined && (answered >= 10 || !blas_available());
}

static bool factorisation_gives_the_inertia(void) {
    uint64_t seed = 11;
    const slong n = 110;
    fmpz_mat_t m;
    fmpz_mat_init(m, n, n);
    random_symmetric(m, 2, &seed);
    double *p = as_doubles(m), *q = NEW(double, 3 * n * n), *g = q + n * n;
    bool ok = !blas_available();
    if (lapack_diagonal_basis(q, memcpy(g, p, (size_t)(n * n) * sizeof(double)), n)) {
        dense_congruence(g, p, q, g + n * n, n);
        slong positive = 0;
        for (slong i = 0; i < n; i++) {
            positive += g[i + i * n] > 0;
            g[i + i * n] = 0;
        }
        ok = dense_norm(g, n * n) < 1e-6 && positive == matrix_inertia_exact(m).positive;
    }
    flint_free(p);
    flint_free(q);
    fmpz_mat_clear(m);
    return ok;
}

static bool floats_round_trip(void) {
    uint64_t seed = 7;
    fmpq_t value;
    fmpq_init(value);
    bool ok = true;
    for (int round = 0; ok && round < 3000; round++) {
        const double x = ldexp((double)random_signed(&seed, WORD(1) << round % 54), round % 1800 - 900);
        rational_from_float(value, x);
        ok = rational_to_float(value) == x;
        if (!ok) printf("%a\n", x);
    }
    fmpq_clear(value);
    return ok;
}

/* The solution is the identity. Neither side is symmetric, and their strides differ. */
static bool solves_within(LuPrecision precision, double error) {
    double matrix[] = {1, 7, 2, 0, 5, 1, 3, 0, 2, 4, 9, 0}, sides[] = {1, 7, 2, 5, 1, 3};
    LuFactors factors CLEARED_BY(lapack_factors_clear);
    bool ok = lapack_factor(&factors, padded_at(matrix, 3, 3, 4), precision) &&
              lapack_solve(padded_at(sides, 3, 2, 3), &factors);
    for (int a = 0; a < 6; a++) ok &= fabs(sides[a] - (a % 3 == a / 3)) < error;
    return ok;
}

static bool each_precision_solves(void) {
    return !blas_available() ||
           (solves_within(DOUBLE_PRECISION, 1e-14) && solves_within(SINGLE_PRECISION, 1e-5));
}

const Test FLOATING_TESTS[] = {
    {"the a priori bound on a congruence", congruence_error_is_bounded},
    {"verified inertia agrees or declines", verified_inertia_agrees_or_declines},
    {"eigenvectors diagonalise", eigenvectors_diagonalise},
    {"padded products are exact on small integers", products_are_exact_at_each_width},
    {"a bound that is a NaN is not dropped", a_nan_is_not_dropped},
    {"the arc of a pair agrees or declines", pair_arc_agrees_or_declines},
    {"a factorisation gives the inertia", factorisation_gives_the_inertia},
    {"LU factors solve a system, in each precision", each_precision_solves},
    {"a float's rational rounds back to it", floats_round_trip},
    {0}};
