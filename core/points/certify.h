/* From a guess to a proved point. */
#pragma once

#include "points/descent.h"
#include "points/witness.h"

typedef enum {
    GOAL_ANY,    /* whatever is proved first */
    GOAL_SIMPLE, /* short numbers, and exact ones if they are within reach */
    /* For equations and strict relations: near the point, the set is a manifold whose codimension is the
       number of unknowns in the witness's root. */
    GOAL_REGULAR,
} Goal;

/* Returns whether `w` is proved to be such a point of the set. It works with up to about `most_bits` bits. */
bool certify(Witness *w, const System *s, const Guess *guess, Goal goal, slong most_bits);
