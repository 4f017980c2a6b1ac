/* Integer step functions of one real parameter. A number is a function without breaks. */
#pragma once

#include "numbers/algebraic.h"

/* values[2 i + 1] holds at break i, values[2 i] just below it, and values[2 count] above them all.
 * {0} is the zero function. The values have any size, so nothing wraps. */
typedef struct {
    Algebraics breaks;
    fmpz *values;
} Steps;

/* For a function that steps_fit accepts. */
static inline slong steps_value(const Steps *steps, slong index) {
    return steps->values ? fmpz_get_si(steps->values + index) : 0;
}

/* Takes over the breaks, and copies the values. */
Steps steps_from(Algebraics breaks, const slong *values);
void steps_clear(Steps *steps);
bool steps_are_zero(const Steps *steps);
/* Whether every value fits in 64 bits. */
bool steps_fit(const Steps *steps);

/* These drop the breaks at which nothing changes, and take over their second argument. */
void steps_add(Steps *sum, Steps *term, slong scale);
void steps_multiply(Steps *product, Steps *factor);

void steps_add_constant(Steps *sum, slong value);
/* Becomes offset + scale * itself. */
void steps_transform(Steps *steps, slong scale, slong offset);
/* Fails unless every value is even: it guards a count of antipodal pairs. */
bool steps_halve(Steps *steps, Error *error);
