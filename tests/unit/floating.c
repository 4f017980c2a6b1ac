/* The bounds that the verified methods rest on, against exact arithmetic. */
#include <math.h>

#include "algebra/rational.h"
#include "floating/dense.h"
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
        fmpz_mat_init(p, n, n), fmpz_mat_init(q, n, n);
        random_symmetric(p, 60, &seed), random_symmetric(q, 50, &seed);
        double *x = as_doubles(p), *y = as_doubles(q), *result = NEW(double, 2 * n * n);
        dense_congruence(result, x, y, result + n * n, n);
        const double bound = dense_congruence_error(dense_norm(x, n * n), dense_column_norm(y, n), n);
        matrix_congruence(p, p, q);
        for (slong a = 0; a < n * n; a++) {
            fmpz *difference = AT(q, 0, 0);
            fmpz_set_d(difference, result[a]), fmpz_sub(difference, difference, AT(p, a % n, a / n));
            ok &= fabs(fmpz_get_d(difference)) <= bound, inexact |= !fmpz_is_zero(difference);
        }
        if (!ok) printf("n = %ld\n", n);
        flint_free(x), flint_free(y), flint_free(result), fmpz_mat_clear(p), fmpz_mat_clear(q);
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
        fmpz_mat_init(m, n, n), fmpz_mat_init(change, n, n);
        random_symmetric(m, 8, &seed), random_symmetric(change, 3, &seed);
        for (slong i = 0; i < n; i++) fmpz_zero(AT(m, 0, i)), fmpz_zero(AT(m, i, 0));
        matrix_congruence(m, m, change), fmpz_mat_scalar_mul_2exp(m, m, e);
        fmpz_add_si(AT(m, 1, 1), AT(m, 1, 1), parity_sign((slong)e / 4));
        Inertia verified;
        if (matrix_inertia_verified(&verified, m)) {
            const Inertia exact = matrix_inertia_exact(m);
            ok = verified.positive == exact.positive && verified.negative == exact.negative, answered++;
        } else {
            declined++;
        }
        if (!ok) fmpz_mat_print_pretty(m);
        fmpz_mat_clear(m), fmpz_mat_clear(change);
    }
    return ok && answered && declined;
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

const Test FLOATING_TESTS[] = {{"the a priori bound on a congruence", congruence_error_is_bounded},
                               {"verified inertia agrees or declines", verified_inertia_agrees_or_declines},
                               {"a float's rational rounds back to it", floats_round_trip},
                               {0}};
