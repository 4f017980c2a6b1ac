#include "algebra/factor.h"

/* From this degree on, so many primes are tried before FLINT factors. These affect only the time. */
enum { PATTERN_DEGREE = 60, PATTERN_PRIMES = 24 };

void poly_sieve_degrees(bool *possible, const fmpz_poly_t f, ulong prime) {
    const slong n = fmpz_poly_degree(f);
    nmod_poly_t reduced;
    nmod_poly_init(reduced, prime);
    fmpz_poly_get_nmod_poly(reduced, f);
    if (nmod_poly_degree(reduced) == n && nmod_poly_is_squarefree(reduced)) {
        slong *degrees = NEW(slong, n);
        bool *sums = NEW(bool, n + 1);
        nmod_poly_factor_t parts;
        nmod_poly_factor_init(parts);
        nmod_poly_factor_distinct_deg(parts, reduced, &degrees);
        sums[0] = true;
        for (slong i = 0; i < parts->num; i++)
            for (slong copy = nmod_poly_degree(parts->p + i) / degrees[i]; copy > 0; copy--)
                for (slong sum = n; sum >= degrees[i]; sum--) sums[sum] |= sums[sum - degrees[i]];
        for (slong sum = 0; sum <= n; sum++) possible[sum] &= sums[sum];
        nmod_poly_factor_clear(parts);
        flint_free(degrees);
        flint_free(sums);
    }
    nmod_poly_clear(reduced);
}

/* A large discriminant is usually irreducible, which a few primes prove without any lifting. */
static bool proved_irreducible(const fmpz_poly_t f) {
    const slong n = fmpz_poly_degree(f);
    bool *possible = NEW(bool, n + 1);
    memset(possible, true, (size_t)(n + 1));
    ulong prime = 1000;
    for (int i = 0; i < PATTERN_PRIMES && memchr(possible + 1, true, (size_t)(n - 1)); i++)
        poly_sieve_degrees(possible, f, prime = n_nextprime(prime, 1));
    const bool irreducible = !memchr(possible + 1, true, (size_t)(n - 1));
    flint_free(possible);
    return irreducible;
}

static bool is_irreducible_quadratic(const fmpz_poly_t f) {
    if (f->length != 3) return false;
    fmpz_t discriminant;
    fmpz_init(discriminant);
    fmpz_mul(discriminant, f->coeffs, f->coeffs + 2);
    fmpz_mul_si(discriminant, discriminant, -4);
    fmpz_addmul(discriminant, f->coeffs + 1, f->coeffs + 1);
    const bool irreducible = !fmpz_is_square(discriminant);
    fmpz_clear(discriminant);
    return irreducible;
}

static void add_factor(fmpz_poly_factor_t factors, fmpz_poly_t factor, slong exponent) {
    fmpz_poly_primitive_part(factor, factor);
    fmpz_poly_factor_insert(factors, factor, exponent);
}

void poly_irreducible_factors(fmpz_poly_factor_t factors, const fmpz_poly_t f) {
    fmpz_poly_factor_t parts;
    fmpz_poly_factor_init(parts);
    const bool large = f->length > PATTERN_DEGREE && FLINT_ABS(fmpz_poly_max_bits(f)) > 1000;
    if (large) fmpz_poly_factor_squarefree(parts, f);
    else if (f->length == 2 || is_irreducible_quadratic(f)) fmpz_poly_factor_insert(parts, f, 1);
    else fmpz_poly_factor(parts, f);
    for (slong i = 0; i < parts->num; i++) {
        if (!large || (parts->p[i].length > PATTERN_DEGREE && proved_irreducible(parts->p + i))) {
            add_factor(factors, parts->p + i, parts->exp[i]);
            continue;
        }
        fmpz_poly_factor_t pieces;
        fmpz_poly_factor_init(pieces);
        fmpz_poly_factor(pieces, parts->p + i);
        for (slong j = 0; j < pieces->num; j++) add_factor(factors, pieces->p + j, parts->exp[i]);
        fmpz_poly_factor_clear(pieces);
    }
    fmpz_poly_factor_clear(parts);
}

void poly_squarefree_part(fmpz_poly_t f) {
    fmpz_poly_t common;
    fmpz_poly_init(common);
    fmpz_poly_derivative(common, f);
    fmpz_poly_gcd(common, common, f);
    fmpz_poly_div(f, f, common);
    fmpz_poly_clear(common);
}
