/* Integer step functions of one real parameter. A number is a function without breaks. */
#pragma once

#include "algebra/algebraic.h"

/* values[2 i + 1] holds at break i, values[2 i] just below it, and values[2 count] above them all.
 * {0} is the zero function. */
typedef struct {
    Algebraics breaks;
    slong *values;
} Steps;

static inline slong steps_value(const Steps *steps, slong index) {
    return steps->values ? steps->values[index] : 0;
}

void steps_clear(Steps *steps);
/* sum += scale * term, without the breaks at which nothing changes. Takes over `term`. */
void steps_add(Steps *sum, Steps *term, slong scale);
void steps_add_constant(Steps *sum, slong value);
/* Fails unless every value is even: it guards a count of antipodal pairs. */
bool steps_halve(Steps *steps, Error *error);
