#include "algebra/algebraic.h"

enum { PATTERN_DEGREE = 60, PATTERN_PRIMES = 24 };

void algebraic_init(Algebraic *a) {
    fmpz_poly_init(a->minimal);
    fmpz_poly_set_coeff_ui(a->minimal, 1, 1);
    bracket_init(&a->bracket);
}

void algebraic_clear(Algebraic *a) {
    fmpz_poly_clear(a->minimal);
    bracket_clear(&a->bracket);
}

void algebraic_set(Algebraic *copy, const Algebraic *a) {
    fmpz_poly_set(copy->minimal, a->minimal);
    bracket_set(&copy->bracket, &a->bracket);
}

void algebraic_set_rational(Algebraic *a, const fmpq_t value) {
    fmpz_poly_zero(a->minimal);
    fmpz_poly_set_coeff_fmpz(a->minimal, 1, fmpq_denref(value));
    fmpz_neg(a->minimal->coeffs, fmpq_numref(value));
}

bool algebraic_get_rational(fmpq_t value, const Algebraic *a) {
    if (a->minimal->length != 2) return false;
    fmpz_neg(fmpq_numref(value), a->minimal->coeffs);
    fmpz_set(fmpq_denref(value), a->minimal->coeffs + 1);
    return true;
}

void algebraics_clear(Algebraics *list) {
    for (slong i = 0; i < list->count; i++) algebraic_clear(&list->items[i]);
    flint_free(list->items);
    *list = (Algebraics){0};
}

static Algebraic *push_zero(Algebraics *list) {
    Algebraic *a = PUSH(list->items, list->count);
    algebraic_init(a);
    return a;
}

void algebraics_push(Algebraics *list, const Algebraic *a) { algebraic_set(push_zero(list), a); }

void algebraic_get_ball(arb_t ball, Algebraic *a, slong precision) {
    if (a->minimal->length == 2) {
        arb_fmpz_div_fmpz(ball, a->minimal->coeffs, a->minimal->coeffs + 1, precision);
        arb_neg(ball, ball);
        return;
    }
    if (bracket_accuracy(&a->bracket) < precision) bracket_refine_exact(&a->bracket, a->minimal, precision);
    bracket_get_ball(ball, &a->bracket, precision + 8);
}

int algebraic_compare(Algebraic *a, Algebraic *b) {
    if (fmpz_poly_equal(a->minimal, b->minimal)) {
        if (a->minimal->length == 2) return 0;
        /* Both isolate a root of one polynomial: it is the same iff the sign changes on the overlap. */
        const Bracket *x = &a->bracket, *y = &b->bracket;
        if (arf_cmp(&x->low, &y->high) < 0 && arf_cmp(&y->low, &x->high) < 0 && x->low_sign == y->low_sign)
            return 0;
    }
    arb_t x, y;
    arb_init(x);
    arb_init(y);
    for (slong precision = 16; arb_overlaps(x, y); precision *= 2) {
        algebraic_get_ball(x, a, precision);
        algebraic_get_ball(y, b, precision);
    }
    const int order = arb_lt(x, y) ? -1 : 1;
    arb_clear(x);
    arb_clear(y);
    return order;
}

/* Strikes out the degrees that no factor of f can have, by its factors' degrees modulo a prime. */
static void sieve_degrees(bool *possible, const fmpz_poly_t f, ulong prime) {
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
        sieve_degrees(possible, f, prime = n_nextprime(prime, 1));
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

void algebraics_add_conjugates(Algebraics *list, const fmpz_poly_t minimal, bool nonnegative_only) {
    if (minimal->length == 2) {
        if (!nonnegative_only || fmpz_sgn(minimal->coeffs) <= 0)
            fmpz_poly_set(push_zero(list)->minimal, minimal);
        return;
    }
    Brackets brackets = {0};
    roots_isolate_exact(&brackets, minimal, nonnegative_only);
    for (slong i = 0; i < brackets.count; i++) {
        Algebraic *a = push_zero(list);
        fmpz_poly_set(a->minimal, minimal);
        bracket_set(&a->bracket, &brackets.items[i]);
    }
    brackets_clear(&brackets);
}

void algebraic_real_roots(Algebraics *roots, const fmpz_poly_t f) {
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    poly_irreducible_factors(factors, f);
    algebraics_clear(roots);
    for (slong i = 0; i < factors->num; i++) algebraics_add_conjugates(roots, factors->p + i, false);
    for (slong i = 1; i < roots->count; i++)
        for (Algebraic *a = roots->items + i; a > roots->items && algebraic_compare(a - 1, a) > 0; a--) {
            const Algebraic held = *a;
            *a = a[-1];
            a[-1] = held;
        }
    fmpz_poly_factor_clear(factors);
}

void algebraic_negate(Algebraic *a) {
    const slong degree = fmpz_poly_degree(a->minimal);
    for (slong i = degree - 1; i >= 0; i -= 2) fmpz_neg(a->minimal->coeffs + i, a->minimal->coeffs + i);
    arf_swap(&a->bracket.low, &a->bracket.high);
    arf_neg(&a->bracket.low, &a->bracket.low);
    arf_neg(&a->bracket.high, &a->bracket.high);
    a->bracket.low_sign *= -parity_sign(degree);
}
