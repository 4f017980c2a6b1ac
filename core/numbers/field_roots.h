/* Real roots of polynomials with algebraic coefficients. */
#pragma once

#include "numbers/coefficients.h"

/* The distinct ones, in increasing order. p is reduced, not zero, and has at most one true variable. */
bool poly_real_roots(Algebraics *roots, const Poly *p, const Names *names, Error *error);
