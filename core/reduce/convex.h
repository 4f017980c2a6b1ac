/* A proof that an affine set is convex. It is then empty or contractible. */
#pragma once

#include "sets/system.h"

/* Whether the normalised system is a conjunction of linear constraints, convex quadratic inequalities, and
 * inequalities of which the half-spaces keep one convex sheet, such as second-order cones. */
bool proved_convex(const System *s);
