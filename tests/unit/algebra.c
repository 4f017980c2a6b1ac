/* Our exact algorithms, against FLINT's plain ones or against answers known by construction. */
#include "algebra/charpoly.h"
#include "floating/verified_inertia.h"
#include "numbers/algebraic.h"
#include "unit.h"

/* L^T D L, with L unit triangular and D of known signs. */
static bool inertia_by_sylvester(void) {
    uint64_t seed = 1;
    bool ok = true;
    for (slong round = 0; ok && round < 200; round++) {
        const slong n = 1 + round % 45;
        slong counts[3] = {0};
        fmpz_mat_t m, change;
        fmpz_mat_init(m, n, n);
        fmpz_mat_init(change, n, n);
        for (slong i = 0; i < n; i++) {
            const slong sign = round % 2 ? random_signed(&seed, 1) : parity_sign(random_signed(&seed, 9));
            fmpz_set_si(AT(m, i, i), sign);
            fmpz_one(AT(change, i, i));
            counts[sign + 1]++;
            for (slong j = 0; j < i; j++) fmpz_set_si(AT(change, i, j), random_signed(&seed, round % 7));
        }
        matrix_congruence(m, m, change);
        const Inertia found[] = {matrix_inertia(m), matrix_inertia_exact(m)};
        for (int i = 0; i < 2; i++)
            ok &= found[i].negative == counts[0] && found[i].zero == counts[1] &&
                  found[i].positive == counts[2];
        if (!ok) fmpz_mat_print_pretty(m);
        fmpz_mat_clear(m);
        fmpz_mat_clear(change);
    }
    return ok;
}

static bool coefficients_match_at(const Mpoly *coefficients, const fmpz_mat_struct *forms, const Ring *ring,
                                  uint64_t *seed) {
    const slong n = forms->r, count = fmpz_mpoly_ctx_nvars(ring);
    fmpz point[3] = {0}, *places[3] = {point, point + 1, point + 2}, value = 0;
    fmpz_mat_t m;
    fmpz_poly_t expected;
    fmpz_mat_init(m, n, n);
    fmpz_poly_init(expected);
    for (slong k = 0; k < count; k++) {
        point[k] = random_signed(seed, 1000);
        fmpz_mat_scalar_submul_fmpz(m, forms + k, point + k);
    }
    fmpz_mat_charpoly(expected, m);
    bool ok = true;
    for (slong i = 0; i < n; i++)
        ok &= fmpz_mpoly_evaluate_all_fmpz(&value, coefficients + i, places, ring) &&
              fmpz_equal(&value, expected->coeffs + i);
    if (!ok) fmpz_mat_print_pretty(m);
    fmpz_clear(&value);
    fmpz_mat_clear(m);
    fmpz_poly_clear(expected);
    return ok;
}

/* With large entries, and with a matrix of small support in each place. */
static bool coefficients_by_evaluation(void) {
    uint64_t seed = 2;
    bool ok = true;
    for (slong round = 0; ok && round < 84; round++) {
        const slong n = 1 + round % 7, count = 1 + round % 3, sparse = round % 4;
        Ring ring;
        Error error;
        ring_init(&ring, count);
        fmpz_mat_struct *forms = matrices_new(count, n);
        Mpoly *weights = mpolys_new(count, &ring), *coefficients = mpolys_new(n, &ring);
        for (slong k = 0; k < count; k++) {
            fmpz_mpoly_gen(weights + k, k, &ring);
            if (k == sparse) fmpz_set_si(AT(forms + k, 0, 0), 7);
            else random_symmetric(forms + k, 20, &seed);
        }
        ok = pencil_coefficients(coefficients, n, forms, weights, count, &ring, &error) &&
             coefficients_match_at(coefficients, forms, &ring, &seed);
        mpolys_free(weights, count, &ring);
        mpolys_free(coefficients, n, &ring);
        matrices_free(forms, count);
        fmpz_mpoly_ctx_clear(&ring);
    }
    return ok;
}

static bool resultants_against_flint(void) {
    uint64_t seed = 3;
    Ring ring;
    Error error;
    ring_init(&ring, 3);
    Mpoly *p = mpolys_new(4, &ring);
    bool ok = true;
    for (slong round = 0; ok && round < 60; round++) {
        const ulong degree = 2 + (ulong)round % 5;
        for (int i = 0; i < 2; i++) {
            fmpz_mpoly_gen(p + i, 2, &ring);
            fmpz_mpoly_pow_ui(p + i, p + i, degree + 1, &ring);
            for (int term = 0; term < 20; term++) {
                const ulong powers[] = {round % 2 ? 0 : random_next(&seed) % 2, random_next(&seed) % degree,
                                        random_next(&seed) % (degree + 2)};
                fmpz_mpoly_set_coeff_si_ui(p + i, 1 + labs(random_signed(&seed, 99999)), powers, &ring);
            }
        }
        ok = mpoly_resultant(p + 2, p, p + 1, 2, &ring, &error) &&
             fmpz_mpoly_resultant(p + 3, p, p + 1, 2, &ring);
        if (!fmpz_mpoly_equal(p + 2, p + 3, &ring)) fmpz_mpoly_neg(p + 3, p + 3, &ring);
        ok = ok && fmpz_mpoly_equal(p + 2, p + 3, &ring);
        if (!ok) printf("round %ld\n", round);
    }
    mpolys_free(p, 4, &ring);
    fmpz_mpoly_ctx_clear(&ring);
    return ok;
}

static bool roots_are_counted_and_ordered(const fmpz_poly_t f, slong count) {
    Algebraics roots = {0};
    algebraic_real_roots(&roots, f);
    bool ok = roots.count == count;
    for (slong i = 1; i < roots.count; i++) ok &= algebraic_compare(roots.items + i - 1, roots.items + i) < 0;
    if (!ok) fmpz_poly_print_pretty(f, "x");
    algebraics_clear(&roots);
    return ok;
}

static bool roots_against_sturm(void) {
    uint64_t seed = 4;
    fmpz_poly_t f;
    fmpz_poly_init(f);
    bool ok = true;
    for (slong round = 0; ok && round < 300; round++) {
        fmpz_poly_zero(f);
        fmpz_poly_set_coeff_si(f, 2 + round % 25, 1);
        for (slong i = 0; i < 2 + round % 25; i++)
            fmpz_poly_set_coeff_si(f, i, random_signed(&seed, 1 + round));
        if (fmpz_poly_is_squarefree(f))
            ok = roots_are_counted_and_ordered(f, fmpz_poly_num_real_roots_sturm(f));
    }
    fmpz_poly_clear(f);
    return ok;
}

/* x^40 - 2 (1000 x - 1)^2 has four real roots, two of them within 10^-62 of each other. */
static bool close_roots(void) {
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fmpz_poly_set_str(f, "3  -2 4000 -2000000");
    fmpz_poly_set_coeff_si(f, 40, 1);
    const bool ok = roots_are_counted_and_ordered(f, 4);
    fmpz_poly_clear(f);
    return ok;
}

static bool repeated_roots_are_counted(void) {
    bool ok = true;
    for (slong distinct = 1; distinct <= 30; distinct++) {
        fmpz_mat_struct *pair = matrices_new(2, 30);
        fmpz_mat_one(pair);
        for (slong i = 0; i < 30; i++) fmpz_set_si(AT(pair + 1, i, i), i % distinct);
        ok &=
            pair_repeated_roots(pair, pair + 1) == 30 - distinct && pair_repeated_roots(pair + 1, pair) == -1;
        matrices_free(pair, 2);
    }
    return ok;
}

const Test ALGEBRA_TESTS[] = {{"repeated roots of a pair", repeated_roots_are_counted},
                              {"inertia obeys Sylvester's law", inertia_by_sylvester},
                              {"a pencil's coefficients", coefficients_by_evaluation},
                              {"modular resultants", resultants_against_flint},
                              {"real roots against Sturm's count", roots_against_sturm},
                              {"close roots are told apart", close_roots},
                              {0}};
