#include "numbers/steps.h"

static slong value_count(const Steps *steps) { return steps->values ? 2 * steps->breaks.count + 1 : 0; }

static void make_explicit(Steps *steps) {
    if (!steps->values) steps->values = NEW(fmpz, 1);
}

Steps steps_from(Algebraics breaks, const slong *values) {
    Steps steps = {breaks, NEW(fmpz, 2 * breaks.count + 1)};
    for (slong i = 0; i <= 2 * breaks.count; i++) fmpz_set_si(steps.values + i, values[i]);
    return steps;
}

void steps_clear(Steps *steps) {
    for (slong i = 0; i < value_count(steps); i++) fmpz_clear(steps->values + i);
    algebraics_clear(&steps->breaks);
    flint_free(steps->values);
    steps->values = NULL;
}

bool steps_are_zero(const Steps *steps) { return _fmpz_vec_is_zero(steps->values, value_count(steps)); }

bool steps_fit(const Steps *steps) {
    for (slong i = 0; i < value_count(steps); i++)
        if (!fmpz_fits_si(steps->values + i)) return false;
    return true;
}

typedef void Operator(fmpz_t result, const fmpz_t a, const fmpz_t b);

static void combine(Steps *left, Steps *right, Operator *operate) {
    make_explicit(left);
    make_explicit(right);
    Algebraics *a = &left->breaks, *b = &right->breaks;
    Steps result = {.values = NEW(fmpz, 2 * (a->count + b->count) + 1)};
    operate(result.values, left->values, right->values);
    for (slong i = 0, j = 0; i < a->count || j < b->count;) {
        const int order = i == a->count   ? 1
                          : j == b->count ? -1
                                          : algebraic_compare(a->items + i, b->items + j);
        const Algebraic *place = order <= 0 ? a->items + i : b->items + j;
        fmpz *values = result.values + 2 * result.breaks.count;
        operate(values + 1, left->values + 2 * i + (order <= 0), right->values + 2 * j + (order >= 0));
        i += order <= 0;
        j += order >= 0;
        operate(values + 2, left->values + 2 * i, right->values + 2 * j);
        if (fmpz_equal(values, values + 1) && fmpz_equal(values, values + 2)) _fmpz_vec_zero(values + 1, 2);
        else algebraics_push(&result.breaks, place);
    }
    steps_clear(left);
    steps_clear(right);
    *left = result;
}

void steps_add(Steps *sum, Steps *term, slong scale) {
    steps_transform(term, scale, 0);
    combine(sum, term, fmpz_add);
}

void steps_multiply(Steps *product, Steps *factor) { combine(product, factor, fmpz_mul); }

void steps_add_constant(Steps *sum, slong value) { steps_transform(sum, 1, value); }

void steps_transform(Steps *steps, slong scale, slong offset) {
    make_explicit(steps);
    for (slong i = 0; i < value_count(steps); i++) {
        fmpz_mul_si(steps->values + i, steps->values + i, scale);
        fmpz_add_si(steps->values + i, steps->values + i, offset);
    }
}

bool steps_halve(Steps *steps, Error *error) {
    for (slong i = 0; i < value_count(steps); i++) {
        if (fmpz_is_odd(steps->values + i))
            return fail(error, "internal error: an odd Euler characteristic for a double cover");
        fmpz_divexact_ui(steps->values + i, steps->values + i, 2);
    }
    return true;
}
