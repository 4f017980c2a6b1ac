#include "sets/terms.h"

void combination_clear(Combination *c) {
    flint_free(c->items);
    *c = (Combination){0};
}

/* A form asked to be both <= 0 and >= 0 is expanded on the way in. */
static void push(Combination *c, uint64_t below, uint64_t above, slong coefficient) {
    const uint64_t both = below & above, bit = both & (~both + 1);
    if (!coefficient || c->count > LIMIT_CONJUNCTIONS) return;
    if (!both) {
        *PUSH(c->items, c->count) = (Conjunction){below, above, coefficient};
        return;
    }
    push(c, below ^ bit, above, coefficient);
    push(c, below, above ^ bit, coefficient);
    push(c, below ^ bit, above ^ bit, -coefficient);
}

static int compare(const void *left, const void *right) {
    const Conjunction *a = left, *b = right;
    if (a->below != b->below) return a->below < b->below ? -1 : 1;
    return (a->above > b->above) - (a->above < b->above);
}

static void collect(Combination *c) {
    if (c->count) qsort(c->items, (size_t)c->count, sizeof(Conjunction), compare);
    slong kept = 0;
    for (slong i = 0; i < c->count;) {
        Conjunction sum = c->items[i++];
        while (i < c->count && compare(&sum, c->items + i) == 0) sum.coefficient += c->items[i++].coefficient;
        if (sum.coefficient) c->items[kept++] = sum;
    }
    c->count = kept;
}

/* Turns [F] into 1 - [F]. */
static void complement(Combination *c) {
    for (slong i = 0; i < c->count; i++) c->items[i].coefficient *= -1;
    push(c, 0, 0, 1);
    collect(c);
}

static bool multiply(Combination *c, const Combination *factor, Error *error) {
    Combination product = {0};
    for (slong i = 0; i < c->count && product.count <= LIMIT_CONJUNCTIONS; i++)
        for (const Conjunction *a = c->items + i, *b = factor->items; b && b < factor->items + factor->count;
             b++)
            push(&product, a->below | b->below, a->above | b->above, a->coefficient * b->coefficient);
    combination_clear(c);
    *c = product;
    if (c->count > LIMIT_CONJUNCTIONS)
        return fail(error, "the formula expands to more than %d conjunctions", LIMIT_CONJUNCTIONS);
    collect(c);
    return true;
}

bool combination_expand(Combination *result, const Formula *f, StrictAtoms strict, Error *error) {
    combination_clear(result);
    if (f->kind == FORMULA_ATOM) {
        if (f->form >= LIMIT_FORMS)
            return fail(error, "a method in the space of weights takes at most %d constraints", LIMIT_FORMS);
        const slong negative = (f->signs & SIGN_NEGATIVE) != 0, positive = (f->signs & SIGN_POSITIVE) != 0;
        const slong zero = (f->signs & SIGN_ZERO) || (strict == STRICT_AS_CLOSED && f->signs);
        push(result, 0, 0, negative + positive - zero);
        push(result, UINT64_C(1) << f->form, 0, zero - positive);
        push(result, 0, UINT64_C(1) << f->form, zero - negative);
        return true;
    }
    bool ok = true;
    Combination part CLEARED_BY(combination_clear) = {0};
    push(result, 0, 0, 1);
    for (slong i = 0; ok && i < f->count; i++) {
        ok = combination_expand(&part, f->parts + i, strict, error);
        if (f->kind == FORMULA_OR) complement(&part);
        ok = ok && multiply(result, &part, error);
    }
    if (f->kind == FORMULA_OR) complement(result);
    return ok;
}
