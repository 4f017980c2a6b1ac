/* What a Groebner basis of the equations tells of a set. Finding one may take very long. */
#pragma once

#include "points/witness.h"

/* For a normalised system without a parameter, affine or spherical, with at most 64 coordinates. Returns an
 * upper bound on its dimension. Where the complex zeros are few enough to be listed, that is the dimension:
 * then it is -1, or it is 0 and `w` is a point of the set. `w` comes fresh from witness_init, and otherwise
 * stays so. */
slong zeros_dimension(Witness *w, const System *s);
