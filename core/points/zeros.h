/* What a Groebner basis of the equations tells of a set. Finding one may take very long. */
#pragma once

#include "sets/system.h"

/* For a system without a parameter, affine or spherical, with at most 64 coordinates: an upper bound on its
 * dimension. */
slong zeros_dimension(const System *s);
