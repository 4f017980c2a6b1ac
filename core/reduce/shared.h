/* If the quadratic parts of the forms span fewer dimensions than there are quadrics, a basis Q_j of the span
 * is named by new variables. The set becomes the graph y_j = Q_j(x), cut by linear constraints: twelve
 * spheres are one paraboloid and twelve half-spaces. The graph is homeomorphic to the set, so both
 * characteristics are kept. */
#pragma once

#include "sets/system.h"

/* The probable dimension of that span, if it is below the number of quadrics of an affine system; else 0. */
slong shared_quadratic_parts(const System *s);

/* The graph, for a normalised affine system in which no parameter occurs. The constraints keep their places.
 * Eliminating linear directions would undo it. */
System name_quadratic_parts(const System *s);
