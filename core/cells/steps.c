#include "cells/steps.h"

void steps_clear(Steps *steps) {
    algebraics_clear(&steps->breaks);
    flint_free(steps->values);
    steps->values = NULL;
}

void steps_add(Steps *sum, Steps *term, slong scale) {
    Algebraics *a = &sum->breaks, *b = &term->breaks;
    Steps result = {{0}, NEW(slong, 2 * (a->count + b->count) + 1)};
    result.values[0] = steps_value(sum, 0) + scale * steps_value(term, 0);
    for (slong i = 0, j = 0; i < a->count || j < b->count;) {
        const int order = i == a->count   ? 1
                          : j == b->count ? -1
                                          : algebraic_compare(a->items + i, b->items + j);
        const Algebraic *place = order <= 0 ? a->items + i : b->items + j;
        slong *values = result.values + 2 * result.breaks.count;
        values[1] = steps_value(sum, 2 * i + (order <= 0)) + scale * steps_value(term, 2 * j + (order >= 0));
        i += order <= 0, j += order >= 0;
        values[2] = steps_value(sum, 2 * i) + scale * steps_value(term, 2 * j);
        if (values[1] != values[0] || values[2] != values[0]) algebraics_push(&result.breaks, place);
    }
    steps_clear(sum), steps_clear(term);
    *sum = result;
}

void steps_add_constant(Steps *sum, slong value) {
    if (!sum->values) sum->values = NEW(slong, 1);
    for (slong i = 0; i <= 2 * sum->breaks.count; i++) sum->values[i] += value;
}

bool steps_halve(Steps *steps, Error *error) {
    for (slong i = 0; steps->values && i <= 2 * steps->breaks.count; i++) {
        if (steps->values[i] % 2)
            return fail(error, "internal error: an odd Euler characteristic for a double cover");
        steps->values[i] /= 2;
    }
    return true;
}
