/* The coordinates of a witness as a user sees them: without X0, and of length 1 on the sphere. */
#pragma once

#include "points/witness.h"

static inline slong coordinate_count(const Witness *w, Space space) {
    return w->point.basis->r - (space == SPACE_AFFINE);
}

/* Appends a number for each coordinate, and tells in `exact` whether it is that coordinate. */
void witness_coordinates(Algebraics *numbers, bool *exact, Witness *w, Space space);

/* Encloses each to that many bits; or, if it is smaller than 2^-bits, within 2^(-2 bits). */
bool witness_coordinate_balls(arb_ptr balls, Witness *w, Space space, slong bits, Error *error);
