/* A relation between two values, as a formula in the signs of polynomials. */
#include "numbers/coefficients.h"
#include "read/formula/value.h"

/* Uses up p. */
static bool add_atom(const ValueContext *work, Formula *whole, Poly *p, int signs) {
    Parsed *parsed = work->parsed;
    const bool ok = poly_reduce(p, &parsed->names, work->error);
    formula_add(whole, formula_atom(parsed->count, signs));
    poly_move(PUSH(parsed->polys, parsed->count), p);
    return ok;
}

static bool add_copied_atom(const ValueContext *work, Formula *whole, const Poly *p, int signs) {
    Poly copy = {0};
    poly_append(&copy, p, 1);
    return add_atom(work, whole, &copy, signs);
}

/* For r >= 0, the sum a + sqrt(r) is at most 0 just if a <= 0 and r <= a^2; it is 0 just if a <= 0 and
 * r = a^2; and the other relations are the negations of those. */
static bool add_root_condition(const ValueContext *work, Formula *whole, Value *value, int signs) {
    if (value->sign < 0) {
        value_negate(work, value);
        signs = signs_mirrored(signs);
    }
    const bool negated = signs & SIGN_POSITIVE;
    const int wanted = negated ? signs ^ SIGNS_ANY : signs;
    const Poly *outside = &value->poly, *radicand = &value->parts->poly;
    const bool plainly_negative = poly_degree(outside) == 0 && fmpq_sgn(&outside->terms->coefficient) < 0;
    Formula both = {.kind = FORMULA_AND}, condition = {.kind = FORMULA_AND};
    Poly square = {0}, excess = {0};
    bool ok = poly_mul(&square, outside, outside, work->error);
    poly_append(&excess, radicand, 1);
    poly_append(&excess, &square, -1);
    poly_normalise(&excess);
    poly_clear(&square);
    ok = add_atom(work, &condition, &excess, wanted) && ok;
    if (ok && !plainly_negative)
        ok = add_copied_atom(work, &condition, outside, wanted == SIGN_NEGATIVE ? SIGN_NEGATIVE : SIGNS_LE);
    if (negated) formula_negate(&condition);
    formula_add(&both, condition);
    if (ok && value->kind == VALUE_ROOT) ok = add_copied_atom(work, &both, radicand, SIGNS_GE);
    formula_add(whole, both);
    return ok;
}

/* That no divisor of a quotient is 0, from divisor `first` on. */
static bool add_domain(const ValueContext *work, Formula *whole, const Value *quotient, slong first) {
    Formula all = {.kind = FORMULA_AND};
    bool ok = true;
    for (slong i = first; ok && i < quotient->count; i++)
        ok = add_copied_atom(work, &all, &quotient->parts[i].poly, SIGNS_NE);
    formula_add(whole, all);
    return ok;
}

/* Where d is not 0, p/d has the sign of p d (H2). That keeps a conjunction one, of a closed and an open
 * relation. */
static bool add_quotient_condition(const ValueContext *work, Formula *whole, Value *value, int signs) {
    const Poly *denominator = &value->parts->poly;
    const bool is_nonnegative = poly_is_sum_of_even_powers(denominator);
    const bool is_positive =
        is_nonnegative && denominator->length && !denominator->terms[denominator->length - 1].count;
    const bool needs_sign = !is_nonnegative && signs != signs_mirrored(signs);
    const bool is_implied = is_positive || (needs_sign && !(signs & SIGN_ZERO));
    Formula both = {.kind = FORMULA_AND};
    const bool ok = (!needs_sign || poly_mul(&value->poly, &value->poly, denominator, work->error)) &&
                    add_atom(work, &both, &value->poly, signs) && add_domain(work, &both, value, is_implied);
    formula_add(whole, both);
    return ok;
}

/* A maximum is below 0 if every part is, and above 0 if some part is. It is 0 if no part is above and some
 * part is 0. So a closed or an open relation stays so. */
static bool add_case_condition(const ValueContext *work, Formula *whole, const Value *value, int signs) {
    if (value->kind == VALUE_POLY) return add_copied_atom(work, whole, &value->poly, signs);
    const int inside = value->kind == VALUE_MAX ? SIGNS_LE : SIGNS_GE;
    const bool two_sided = signs == SIGN_ZERO || signs == SIGNS_NE;
    const bool needs_all = !two_sided && !(signs & ~inside);
    Formula parts = {.kind = needs_all ? FORMULA_AND : FORMULA_OR}, condition = {.kind = FORMULA_AND};
    bool ok = !two_sided || add_case_condition(work, &condition, value, inside);
    for (slong i = 0; ok && i < value->count; i++)
        ok = add_case_condition(work, &parts, value->parts + i, two_sided ? SIGN_ZERO : signs);
    formula_add(&condition, parts);
    if (signs == SIGNS_NE) formula_negate(&condition);
    formula_add(whole, condition);
    return ok;
}

/* Each member of a group is compared. Tuples are compared entry by entry, and differ if any entry does. */
static bool compare_lists(const ValueContext *work, Formula *whole, const Value *left, int signs,
                          const Value *right) {
    const ValueKind kind = FLINT_MAX(left->kind, right->kind);
    const bool paired = left->kind == VALUE_TUPLE && right->kind == VALUE_TUPLE;
    const Value *list = left->kind == kind ? left : right, *other = list == left ? right : left;
    if (kind == VALUE_TUPLE && (paired ? left->count != right->count : !value_is_number(work, other)))
        return fail(work->error, "a vector is compared with a number, or with a vector of the same length");
    Formula condition = {.kind = kind == VALUE_TUPLE && signs == SIGNS_NE ? FORMULA_OR : FORMULA_AND};
    bool ok = true;
    for (slong i = 0; ok && i < list->count; i++) {
        Value entry = value_copy(list == left ? left->parts + i : left);
        ok =
            relation_add(work, &condition, &entry, signs, paired || list == right ? right->parts + i : right);
        value_clear(&entry);
    }
    formula_add(whole, condition);
    return ok;
}

static int infinite_sign(const Value *value) { return value->kind == VALUE_INFINITY ? value->sign : 0; }

/* The relation holds nowhere, or wherever the other side has a value. */
static bool compare_with_infinity(const ValueContext *work, Formula *whole, const Value *left, int signs,
                                  const Value *right) {
    const bool holds = signs & sign_bit(infinite_sign(left) - infinite_sign(right));
    const Value *other = left->kind == VALUE_INFINITY ? right : left;
    if (holds && other->kind == VALUE_ROOT)
        return add_copied_atom(work, whole, &other->parts->poly, SIGNS_GE);
    if (holds && other->kind == VALUE_QUOTIENT) return add_domain(work, whole, other, 0);
    formula_add(whole, (Formula){.kind = holds ? FORMULA_AND : FORMULA_OR});
    return true;
}

bool relation_add(const ValueContext *work, Formula *whole, Value *left, int signs, const Value *right) {
    const ValueKind kind = FLINT_MAX(left->kind, right->kind);
    if (kind == VALUE_FORMULA) return value_refuse(work, left, right);
    if (kind >= VALUE_TUPLE) return compare_lists(work, whole, left, signs, right);
    if (kind == VALUE_INFINITY) return compare_with_infinity(work, whole, left, signs, right);
    if (left->kind == VALUE_NORM && right->kind == VALUE_NORM && !left->poly.length && !right->poly.length &&
        left->sign > 0 && right->sign > 0)
        return relation_add(work, whole, left->parts, signs, right->parts);
    if (!value_add(work, left, right, -1)) return false;
    value_normalise(left);
    if (left->kind == VALUE_POLY) return add_atom(work, whole, &left->poly, signs);
    if (left->kind == VALUE_QUOTIENT) return add_quotient_condition(work, whole, left, signs);
    return value_has_root(left) ? add_root_condition(work, whole, left, signs)
                                : add_case_condition(work, whole, left, signs);
}
