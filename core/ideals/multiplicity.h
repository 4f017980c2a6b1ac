/* Lower bounds on the multiplicity of a zero, by Macaulay's matrices over its field. */
#pragma once

#include "ideals/ideal.h"
#include "numbers/field.h"

/* The dimension of the quotient by the ideal and the power depth + 1 of the ideal of its zero x. It grows
 * with the depth until it is the multiplicity, and is 1 at depth 1 just if the zero is simple. Returns 0 if
 * the matrix is too large, which it never is at depth 1. The generator need not have a real root. */
slong ideal_local_length(const Ideal *ideal, const Element *x, const Algebraic *generator, slong depth,
                         const Ring *ring);
