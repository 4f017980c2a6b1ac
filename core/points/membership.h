/* Whether a given point lies in a set. The system's parameter is not a real one. */
#pragma once

#include "points/witness.h"
#include "sets/poly_set.h"

/* The coordinates are homogeneous. On the sphere a point belongs only if its length is 1; in projective space
 * they must not all be 0. */
bool contains_numbers(bool *inside, const System *s, Algebraics *point, Error *error);

/* For a point of the system's space. It fails if an enclosure lies on a boundary, or very near one, for a
 * reason that its own equations do not give. */
bool contains_witness(bool *inside, const System *s, Witness *point, Error *error);

/* The same two for an affine or projective set of any degree, in its own variables. An affine point given by
 * numbers has X0 = 1. */
bool poly_set_contains_numbers(bool *inside, const PolySet *set, Algebraics *point, Error *error);
bool poly_set_contains_witness(bool *inside, const PolySet *set, Witness *point, Error *error);
