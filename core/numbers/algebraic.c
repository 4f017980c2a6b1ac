#include "numbers/algebraic.h"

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
    const bool nonnegative_only = signs == ROOTS_NONNEGATIVE;
    if (minimal->length == 2) {
        if (!nonnegative_only || fmpz_sgn(minimal->coeffs) <= 0)
            fmpz_poly_set(push_zero(list)->minimal, minimal);
        return;
    }
    RootBrackets brackets = {0};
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
    for (slong i = 0; i < factors->num; i++) algebraics_add_conjugates(roots, factors->p + i, ROOTS_ALL);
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
