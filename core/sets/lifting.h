/* A set of any degree as a quadratic system, in which products are named by new coordinates. The system is
 * the graph of a polynomial map on the set: H1 in docs/theory/degree.md. */
#pragma once

#include "sets/poly_set.h"

/* The system is affine, with the set's variables first. Its forms are the set's polynomials, then |x|^2 - 1
 * unless the set is affine, and then the definitions. So above a projective set it is the double cover. It is
 * to be cleared whatever the outcome. */
bool system_of_poly_set(System *s, const PolySet *set, Error *error);
