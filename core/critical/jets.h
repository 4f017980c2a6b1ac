/* Polynomials with balls as coefficients, as the rows of a matrix. Its columns are monomials, among which is
 * every divisor of each, so the Taylor expansion of a row about any point is such a row again. */
#pragma once

#include "base/base.h"

typedef struct {
    slong degree;
    slong *exponents;
    slong *quotients; /* by each variable that divides it; they come before it */
} JetMonomial;

/* Monomial 0 is 1, and monomial 1 + v is variable v. */
typedef struct {
    JetMonomial *items;
    slong count, variables, degree;
} Jets;

Jets jets_new(slong variables);
void jets_clear(Jets *all);
/* The place of a monomial, which is added with its divisors if it is new; -1 if those are too many. */
slong jets_add(Jets *all, const slong *exponents);

/* Replaces each row f(x) by f(centre + x). */
void jets_shift(arb_mat_t rows, const Jets *all, arb_srcptr centre, slong precision);
/* Row i of `powers` becomes monomial i at start + t slope, by powers of t up to the degree of them all. */
void jets_on_line(arb_mat_t powers, const Jets *all, arb_srcptr start, arb_srcptr slope, slong precision);
/* The derivative of a polynomial in a direction. */
void jets_differentiate(arb_ptr derivative, const Jets *all, arb_srcptr f, arb_srcptr direction,
                        slong precision);
