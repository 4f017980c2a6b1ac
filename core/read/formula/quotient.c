/* Arithmetic on quotients of polynomials. Nothing is ever cancelled, so x/x has no value where x is 0. */
#include "read/formula/value.h"

/* Gives a polynomial the denominator 1. */
static bool as_quotient(const ValueContext *work, Value *value) {
    if (value->kind == VALUE_QUOTIENT) return true;
    if (value->kind != VALUE_POLY) return value_refuse(work, value, &(Value){.kind = VALUE_QUOTIENT});
    poly_normalise(&value->poly);
    value->kind = VALUE_QUOTIENT;
    poly_push(&PUSH(value->parts, value->count)->poly, &(const fmpq){1, 1}, NULL, 0);
    return true;
}

static void exclude_zeros(Value *quotient, const Value *divisor) {
    const Value copy = value_copy(divisor);
    *PUSH(quotient->parts, quotient->count) = copy;
}

/* Makes both into quotients, and has the first remember the earlier divisors of the second. */
static bool prepare(const ValueContext *work, Value *a, Value *b) {
    if (!as_quotient(work, a) || !as_quotient(work, b)) return false;
    for (slong i = 1; i < b->count; i++) exclude_zeros(a, b->parts + i);
    return true;
}

static bool multiply_by(const ValueContext *work, Poly *p, const Poly *factor) {
    return poly_mul(p, p, factor, work->error);
}

static bool are_equal(const Poly *p, const Poly *q) {
    Poly difference CLEARED_BY(poly_clear) = {0};
    poly_append(&difference, p, 1);
    poly_append(&difference, q, -1);
    poly_normalise(&difference);
    return !difference.length;
}

bool quotient_add(const ValueContext *work, Value *a, const Value *b, int sign) {
    Value term CLEARED_BY(value_clear) = value_copy(b);
    if (!prepare(work, a, &term)) return false;
    Poly *denominator = &a->parts->poly;
    const Poly *other = &term.parts->poly;
    if (!are_equal(denominator, other) &&
        !(multiply_by(work, &a->poly, other) && multiply_by(work, &term.poly, denominator) &&
          multiply_by(work, denominator, other)))
        return false;
    poly_append(&a->poly, &term.poly, sign);
    poly_normalise(&a->poly);
    return true;
}

bool quotient_multiply(const ValueContext *work, Value *a, Value *b) {
    return prepare(work, a, b) && multiply_by(work, &a->poly, &b->poly) &&
           multiply_by(work, &a->parts->poly, &b->parts->poly);
}

bool quotient_raise(const ValueContext *work, Value *base, slong exponent) {
    if (!as_quotient(work, base)) return false;
    if (exponent <= 0 && poly_degree(&base->parts->poly) > 0) exclude_zeros(base, base->parts);
    Poly *numerator = &base->poly, *denominator = &base->parts->poly;
    if (exponent < 0) {
        if (!numerator->length) return fail(work->error, "division by zero");
        const Poly swapped = *numerator;
        *numerator = *denominator;
        *denominator = swapped;
    }
    return poly_pow(numerator, numerator, FLINT_ABS(exponent), work->error) &&
           poly_pow(denominator, denominator, FLINT_ABS(exponent), work->error);
}
