/* Method "pencil" on the sphere: one Euler integral over the space of weights. */
#pragma once

#include "numbers/steps.h"
#include "sets/system.h"

typedef enum {
    STRICT_EXACT,   /* Q < 0 means just that */
    STRICT_CLOSED,  /* Q <= 0 */
    STRICT_SHIFTED, /* Q + eps |x|^2 <= 0; it must be one of the constraints, and not lie under an "or" */
} StrictReading;

/* Adds chi_bm of a set on the sphere to `sum`. The formula is simplified. It sets `in_blocks` if the pencil
 * split. */
bool pencil_euler(Steps *sum, bool *in_blocks, const System *s, StrictReading reading, Error *error);
