/* Whether a given point lies in a set. The system's parameter is not a real one. */
#pragma once

#include "points/witness.h"

/* The coordinates are homogeneous. On the sphere a point belongs only if its length is 1; in projective space
 * they must not all be 0. */
bool contains_numbers(bool *inside, const System *s, Algebraics *point, Error *error);

/* For a point of the system's space. It fails if an enclosure lies on a boundary, or very near one, for a
 * reason that its own equations do not give. */
bool contains_witness(bool *inside, const System *s, Witness *point, Error *error);
