#include "read/formula/value.h"

#include "numbers/coefficients.h"

/* A sum of n absolute values has 2^n pieces. */
enum { LIMIT_PIECES = 4096 };

void value_clear(Value *value) {
    for (slong i = 0; i < value->count; i++) value_clear(value->parts + i);
    flint_free(value->parts);
    poly_clear(&value->poly);
    formula_clear(&value->formula);
    *value = (Value){.start = value->start};
}

void value_set_formula(Value *value, Formula formula) {
    value_clear(value);
    value->kind = VALUE_FORMULA;
    value->formula = formula;
}

Value value_copy(const Value *value) {
    Value copy = {.kind = value->kind, .sign = value->sign, .start = value->start};
    copy.formula = formula_copy(&value->formula);
    poly_append(&copy.poly, &value->poly, 1);
    for (slong i = 0; i < value->count; i++) *PUSH(copy.parts, copy.count) = value_copy(value->parts + i);
    return copy;
}

void value_push(Value *whole, Value *part) {
    *PUSH(whole->parts, whole->count) = *part;
    *part = (Value){.start = part->start};
}

void value_give_formula(Formula *whole, Value *part) {
    formula_add(whole, part->formula);
    part->formula = (Formula){0};
}

static void replace(Value *value, Value *by) {
    const Value moved = *by;
    const size_t start = value->start;
    *by = (Value){.start = by->start};
    value_clear(value);
    *value = moved;
    value->start = start;
}

void value_keep_part(Value *value, slong part) { replace(value, value->parts + part); }

static bool is_extremum(const Value *value) { return value->kind == VALUE_MAX || value->kind == VALUE_MIN; }

bool value_is_number(const ValueContext *work, const Value *value) {
    return value->kind == VALUE_POLY && poly_is_number(&value->poly, &work->parsed->names);
}

static bool value_get_rational(const ValueContext *work, fmpq_t number, Value *value) {
    return value->kind == VALUE_POLY && poly_reduce(&value->poly, &work->parsed->names, work->error) &&
           poly_get_constant(number, &value->poly);
}

bool value_get_integer(const ValueContext *work, slong *integer, Value *value) {
    fmpq_t number;
    fmpq_init(number);
    const bool ok = value_get_rational(work, number, value) && fmpz_is_one(fmpq_denref(number)) &&
                    fmpz_bits(fmpq_numref(number)) <= 30;
    if (ok) *integer = fmpz_get_si(fmpq_numref(number));
    fmpq_clear(number);
    return ok;
}

static bool number_sign(const ValueContext *work, int *sign, const Poly *p) {
    Algebraic number, zero;
    algebraic_init(&number);
    algebraic_init(&zero);
    const bool ok = poly_get_number(&number, p, &work->parsed->names, work->error);
    if (ok) *sign = algebraic_compare(&number, &zero);
    algebraic_clear(&number);
    algebraic_clear(&zero);
    return ok;
}

bool value_refuse(const ValueContext *work, const Value *a, const Value *b) {
    const char *reason = "an absolute value, a maximum or a minimum may be added, scaled and compared, but "
                         "this is no polynomial: split it into cases";
    switch (FLINT_MAX(a->kind, b->kind)) {
    case VALUE_FORMULA: reason = "this is a condition, where a polynomial is needed"; break;
    case VALUE_GROUP:
    case VALUE_TUPLE: reason = "this is a list or a vector, where one polynomial is needed"; break;
    case VALUE_INFINITY: reason = "infinity can only be a bound, as in x < oo"; break;
    case VALUE_QUOTIENT:
        reason = "division by a variable does not give a polynomial: a quotient of polynomials may be added, "
                 "multiplied and compared, but no more";
        break;
    case VALUE_NORM:
    case VALUE_ROOT:
        reason = "one root of a polynomial may be scaled and compared, but no more: name the root by a new "
                 "variable";
        break;
    default: break;
    }
    return fail(work->error, "%s", reason);
}

typedef struct {
    double pieces, terms;
} Size;

static Size size_of(const Value *value) {
    Size size = {!value->count, (double)value->poly.length};
    for (slong i = 0; i < value->count; i++) {
        const Size part = size_of(value->parts + i);
        size.pieces += part.pieces;
        size.terms += part.terms;
    }
    return size;
}

static bool within_limits(const ValueContext *work, Size size) {
    if (size.pieces > LIMIT_PIECES)
        return fail(work->error, "the absolute values pass the limit of %d cases", LIMIT_PIECES);
    return size.terms <= LIMIT_TERMS || fail(work->error, "this passes the limit of %d terms", LIMIT_TERMS);
}

void value_normalise(Value *value) {
    poly_normalise(&value->poly);
    for (slong i = 0; i < value->count; i++) value_normalise(value->parts + i);
}

static void mirror(Value *value) {
    value->sign = -value->sign;
    if (is_extremum(value)) value->kind = value->kind == VALUE_MAX ? VALUE_MIN : VALUE_MAX;
}

bool value_negate(const ValueContext *work, Value *value) {
    if (value->kind == VALUE_FORMULA) return value_refuse(work, value, value);
    for (slong t = 0; t < value->poly.length; t++)
        fmpq_neg(&value->poly.terms[t].coefficient, &value->poly.terms[t].coefficient);
    mirror(value);
    for (slong i = 0; i < value->count && !value_has_root(value) && value->kind != VALUE_QUOTIENT; i++)
        if (!value_negate(work, value->parts + i)) return false;
    return true;
}

bool value_add(const ValueContext *work, Value *a, const Value *b, int sign) {
    if (b->kind == VALUE_POLY && (a->kind == VALUE_POLY || value_has_root(a))) {
        poly_append(&a->poly, &b->poly, sign);
        return within_limits(work, (Size){1, (double)a->poly.length});
    }
    if (FLINT_MAX(a->kind, b->kind) == VALUE_QUOTIENT) return quotient_add(work, a, b, sign);
    bool ok = true;
    if (a->kind == VALUE_POLY && (is_extremum(b) || value_has_root(b))) {
        Value sum = value_copy(b);
        ok = (sign > 0 || value_negate(work, &sum)) && value_add(work, &sum, a, 1);
        replace(a, &sum);
    } else if (is_extremum(a) && (is_extremum(b) || b->kind == VALUE_POLY)) {
        const Size left = size_of(a), right = size_of(b);
        ok = within_limits(
            work, (Size){left.pieces * right.pieces, left.terms * right.pieces + right.terms * left.pieces});
        for (slong i = 0; ok && i < a->count; i++) ok = value_add(work, a->parts + i, b, sign);
    } else if (a->kind == VALUE_TUPLE && b->kind == VALUE_TUPLE && a->count == b->count) {
        for (slong i = 0; ok && i < a->count; i++) ok = value_add(work, a->parts + i, b->parts + i, sign);
    } else {
        return value_refuse(work, a, b);
    }
    return ok;
}

/* Multiplies by a number of the given sign, which is not zero. */
static bool scale(const ValueContext *work, Value *value, const Poly *number, int sign) {
    if (value->kind == VALUE_FORMULA) return value_refuse(work, value, value);
    if (sign < 0) mirror(value);
    bool ok = poly_mul(&value->poly, &value->poly, number, work->error);
    if (value->kind == VALUE_QUOTIENT) return ok;
    for (slong i = 0; ok && i < value->count; i++) ok = scale(work, value->parts + i, number, sign);
    return ok && (!value_has_root(value) || scale(work, value->parts, number, sign));
}

/* Whether it is |p|, with p in parts[0]. */
static bool is_abs(const Value *value) {
    if (!is_extremum(value) || value->count != 2 || value->parts[0].count || value->parts[1].count)
        return false;
    Poly sum CLEARED_BY(poly_clear) = {0};
    poly_append(&sum, &value->parts[0].poly, 1);
    poly_append(&sum, &value->parts[1].poly, 1);
    poly_normalise(&sum);
    return !sum.length;
}

/* 1 for |p|, and -1 for -|p|. */
static int abs_sign(const Value *value) { return value->kind == VALUE_MAX ? 1 : -1; }

bool value_multiply(const ValueContext *work, Value *a, Value *b) {
    if (a->kind == VALUE_POLY && b->kind == VALUE_POLY)
        return poly_mul(&a->poly, &a->poly, &b->poly, work->error);
    if (FLINT_MAX(a->kind, b->kind) == VALUE_QUOTIENT) return quotient_multiply(work, a, b);
    if (is_abs(a) && is_abs(b)) {
        const int sign = abs_sign(a) * abs_sign(b);
        value_keep_part(a, 0);
        return value_multiply(work, a, b->parts) && value_abs(work, a) && (sign > 0 || value_negate(work, a));
    }
    if (value_is_number(work, a)) {
        const Value number = *a;
        *a = *b;
        *b = number;
        a->start = number.start;
    }
    int sign = 0;
    if (!value_is_number(work, b) || a->kind == VALUE_FORMULA) return value_refuse(work, a, b);
    if (!number_sign(work, &sign, &b->poly)) return false;
    if (!sign && !is_extremum(a)) return value_refuse(work, a, b);
    return scale(work, a, &b->poly, sign);
}

bool value_divide(const ValueContext *work, Value *a, Value *b) {
    if (b->kind >= VALUE_INFINITY) return value_refuse(work, a, b);
    if (!value_is_number(work, b)) return quotient_raise(work, b, -1) && quotient_multiply(work, a, b);
    if (!b->poly.length) return fail(work->error, "division by zero");
    if (poly_degree(&b->poly) == 0) fmpq_inv(&b->poly.terms->coefficient, &b->poly.terms->coefficient);
    else if (!poly_invert(&b->poly, &work->parsed->names, work->error)) return false;
    return value_multiply(work, a, b);
}

bool poly_is_sum_of_even_powers(const Poly *p) {
    for (slong t = 0; t < p->length; t++) {
        if (fmpq_sgn(&p->terms[t].coefficient) < 0) return false;
        for (uint32_t i = 0; i < p->terms[t].count; i++)
            if (term_powers(p, p->terms + t)[i].exponent % 2) return false;
    }
    return true;
}

static void put_under_root(Value *value, ValueKind kind) {
    Value root = {.kind = kind, .sign = 1};
    value_push(&root, value);
    replace(value, &root);
}

static bool take_root(const ValueContext *work, Value *value, slong index) {
    if (value->kind != VALUE_POLY) return value_refuse(work, value, value);
    if (value_is_number(work, value))
        return poly_radical(&value->poly, &work->parsed->names, index, work->error);
    if (index != 2) return fail(work->error, "the exponent of a variable must be a whole number");
    put_under_root(value, poly_is_sum_of_even_powers(&value->poly) ? VALUE_NORM : VALUE_ROOT);
    return true;
}

static bool take_power(const ValueContext *work, Value *base, slong exponent) {
    Names *names = &work->parsed->names;
    if (exponent == 1) return base->kind != VALUE_FORMULA || value_refuse(work, base, base);
    if (base->kind == VALUE_QUOTIENT ||
        (base->kind == VALUE_POLY && exponent < 0 && !value_is_number(work, base)))
        return quotient_raise(work, base, exponent);
    if (is_abs(base)) {
        const int sign = abs_sign(base);
        value_keep_part(base, 0);
        return take_power(work, base, exponent) &&
               (exponent % 2 == 0 || (value_abs(work, base) && (sign > 0 || value_negate(work, base))));
    }
    if (base->kind == VALUE_NORM && !base->poly.length && exponent % 2 == 0) {
        value_keep_part(base, 0);
        exponent /= 2;
    }
    if (base->kind != VALUE_POLY) return value_refuse(work, base, base);
    if (exponent < 0 && poly_degree(&base->poly) > 0 && value_is_number(work, base))
        return poly_invert(&base->poly, names, work->error) && take_power(work, base, -exponent);
    return poly_pow(&base->poly, &base->poly, exponent, work->error);
}

bool value_raise(const ValueContext *work, Value *base, const fmpq_t exponent) {
    if (fmpz_bits(fmpq_numref(exponent)) > 30 || fmpz_bits(fmpq_denref(exponent)) > 30)
        return fail(work->error, "this exponent passes the limit of 2^30");
    const slong index = fmpz_get_si(fmpq_denref(exponent));
    return (index == 1 || take_root(work, base, index)) &&
           take_power(work, base, fmpz_get_si(fmpq_numref(exponent)));
}

bool value_power(const ValueContext *work, Value *base, Value *exponent) {
    fmpq_t number;
    fmpq_init(number);
    const bool ok = value_get_rational(work, number, exponent)
                        ? value_raise(work, base, number)
                        : fail(work->error, "an exponent must be a rational number");
    fmpq_clear(number);
    return ok;
}

/* Replaces the largest or least of some numbers by that number. */
static bool choose_number(const ValueContext *work, Value *value) {
    slong best = 0;
    bool ok = true;
    for (slong i = 1; ok && i < value->count; i++) {
        Value difference = value_copy(value->parts + i);
        int sign = 0;
        poly_append(&difference.poly, &value->parts[best].poly, -1);
        poly_normalise(&difference.poly);
        ok = number_sign(work, &sign, &difference.poly);
        if (value->kind == VALUE_MAX ? sign > 0 : sign < 0) best = i;
        value_clear(&difference);
    }
    value_keep_part(value, best);
    return ok;
}

bool value_extremum(const ValueContext *work, Value *tuple, ValueKind kind) {
    bool all_numbers = true;
    for (slong i = 0; i < tuple->count; i++) {
        const Value *part = tuple->parts + i;
        if (part->kind != VALUE_POLY && !is_extremum(part)) return value_refuse(work, part, part);
        all_numbers &= value_is_number(work, part);
    }
    tuple->kind = kind;
    return all_numbers ? choose_number(work, tuple) : within_limits(work, size_of(tuple));
}

bool value_abs(const ValueContext *work, Value *value) {
    if (value->kind == VALUE_TUPLE) return value_norm(work, value);
    Value both = {0}, opposite = value_copy(value);
    const bool ok = value_negate(work, &opposite);
    value_push(&both, value);
    value_push(&both, &opposite);
    replace(value, &both);
    return ok && value_extremum(work, value, VALUE_MAX);
}

bool value_norm(const ValueContext *work, Value *tuple) {
    if (tuple->kind != VALUE_TUPLE)
        return fail(work->error, "a norm needs coordinates: write ||(x, y)||, or |x| for an absolute value");
    Value sum = {0};
    bool ok = true;
    for (slong i = 0; ok && i < tuple->count; i++)
        ok = take_power(work, tuple->parts + i, 2) && value_add(work, &sum, tuple->parts + i, 1);
    value_normalise(&sum);
    replace(tuple, &sum);
    if (ok && tuple->kind == VALUE_QUOTIENT) return value_refuse(work, tuple, tuple);
    if (!ok || value_is_number(work, tuple)) return ok && take_root(work, tuple, 2);
    put_under_root(tuple, VALUE_NORM);
    return true;
}
