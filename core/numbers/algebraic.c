#include "numbers/algebraic.h"

#include "algebra/rational.h"

enum { FIRST_PRECISION = 64 };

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

Algebraic *algebraics_push_zero(Algebraics *list) {
    Algebraic *a = PUSH(list->items, list->count);
    algebraic_init(a);
    return a;
}

void algebraics_push(Algebraics *list, const Algebraic *a) { algebraic_set(algebraics_push_zero(list), a); }

bool algebraic_is_root(const Algebraic *a, const fmpz_poly_t f) {
    fmpz_poly_t quotient;
    fmpz_poly_init(quotient);
    const bool divides = fmpz_poly_divides(quotient, f, a->minimal);
    fmpz_poly_clear(quotient);
    return divides;
}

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
        const RootBracket *x = &a->bracket, *y = &b->bracket;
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

void algebraics_add_conjugates(Algebraics *list, const fmpz_poly_t minimal, RootSigns signs) {
    if (minimal->length == 2) {
        if (signs == ROOTS_ALL || fmpz_sgn(minimal->coeffs) <= 0)
            fmpz_poly_set(algebraics_push_zero(list)->minimal, minimal);
        return;
    }
    RootBrackets brackets CLEARED_BY(brackets_clear) = {0};
    roots_isolate_exact(&brackets, minimal, signs);
    for (slong i = 0; i < brackets.count; i++) {
        Algebraic *a = algebraics_push_zero(list);
        fmpz_poly_set(a->minimal, minimal);
        bracket_set(&a->bracket, &brackets.items[i]);
    }
}

void algebraics_of_factors(Algebraics *roots, const fmpz_poly_factor_t factors, RootSigns signs) {
    for (slong i = 0; i < factors->num; i++) algebraics_add_conjugates(roots, factors->p + i, signs);
    for (slong i = 1; i < roots->count; i++)
        for (Algebraic *a = roots->items + i; a > roots->items && algebraic_compare(a - 1, a) > 0; a--) {
            const Algebraic held = *a;
            *a = a[-1];
            a[-1] = held;
        }
}

void algebraic_real_roots(Algebraics *roots, const fmpz_poly_t f) {
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    poly_irreducible_factors(factors, f);
    algebraics_clear(roots);
    algebraics_of_factors(roots, factors, ROOTS_ALL);
    fmpz_poly_factor_clear(factors);
}

void algebraics_gap_rational(fmpq_t q, Algebraics *sorted, slong i, RootSigns signs) {
    if (!sorted->count) {
        fmpq_set_si(q, signs == ROOTS_NONNEGATIVE, 1);
        return;
    }
    arb_ptr low = _arb_vec_init(3), high = low + 1, gap = low + 2;
    slong precision = FIRST_PRECISION / 2;
    do {
        precision *= 2;
        if (i) algebraic_get_ball(low, sorted->items + i - 1, precision);
        if (i < sorted->count) algebraic_get_ball(high, sorted->items + i, precision);
        else if (signs == ROOTS_ALL) arb_add_ui(high, low, 4, precision);
        else arb_mul_2exp_si(high, low, 2);
        if (!i && signs == ROOTS_ALL) arb_sub_ui(low, high, 4, precision);
        arb_sub(gap, high, low, precision);
    } while (arb_rel_accuracy_bits(gap) < 8); /* then the ends err by far less than a quarter of it */
    arb_mul_2exp_si(gap, gap, -2);
    arb_add(low, low, gap, precision + 8);
    arb_sub(high, high, gap, precision + 8);
    rational_simplest(q, arb_midref(low), arb_midref(high));
    _arb_vec_clear(low, 3);
}

/* Brackets a root of f that lies in the ball, if f is monotone there. */
static bool bracket_root(RootBracket *bracket, const fmpz_poly_t f, arb_t ball, slong precision) {
    if (!arb_is_finite(ball)) return false;
    fmpz_poly_t slope;
    fmpz_poly_init(slope);
    fmpz_poly_derivative(slope, f);
    arb_get_interval_arf(&bracket->low, &bracket->high, ball, precision);
    bracket_get_ball(ball, bracket, precision);
    bracket->low_sign = -poly_sign_on_ball(slope, ball, precision);
    fmpz_poly_clear(slope);
    return bracket->low_sign != 0;
}

bool algebraic_select(Algebraic *number, const fmpz_poly_t f, Reducibility reducibility, BallSource *enclose,
                      void *context) {
    fmpz_poly_factor_t factors;
    Algebraic found;
    arb_t ball;
    fmpz_poly_factor_init(factors);
    algebraic_init(&found);
    arb_init(ball);
    if (reducibility == KNOWN_IRREDUCIBLE) fmpz_poly_factor_insert(factors, f, 1);
    else poly_irreducible_factors(factors, f);
    slong matches = 1;
    bool isolated = false;
    for (slong precision = FIRST_PRECISION; matches && !isolated; precision *= 2) {
        enclose(ball, context, precision);
        matches = 0;
        for (slong i = 0; i < factors->num; i++) {
            if (poly_sign_on_ball(factors->p + i, ball, precision)) continue;
            fmpz_poly_primitive_part(found.minimal, factors->p + i);
            matches++;
        }
        isolated = matches == 1 && (found.minimal->length == 2 ||
                                    bracket_root(&found.bracket, found.minimal, ball, precision));
    }
    if (isolated) algebraic_set(number, &found);
    fmpz_poly_factor_clear(factors);
    algebraic_clear(&found);
    arb_clear(ball);
    return isolated;
}

void algebraic_negate(Algebraic *a) {
    const slong degree = fmpz_poly_degree(a->minimal);
    for (slong i = degree - 1; i >= 0; i -= 2) fmpz_neg(a->minimal->coeffs + i, a->minimal->coeffs + i);
    arf_swap(&a->bracket.low, &a->bracket.high);
    arf_neg(&a->bracket.low, &a->bracket.low);
    arf_neg(&a->bracket.high, &a->bracket.high);
    a->bracket.low_sign *= -parity_sign(degree);
}
