/* A regular solution of a square system of quadrics, proved by Krawczyk's test. */
#pragma once

#include "sets/system.h"

/* The forms have size count + 1, and coordinate 0 is 1. The box holds exactly one of their common zeros. */
typedef struct {
    fmpz_mat_struct *forms;
    arb_ptr box;
    slong count;
} Root;

/* Zero forms, and the origin as a box: the caller fills them in, and then proves the invariant. */
Root root_new(slong count);
void root_clear(Root *root);

/* Runs Newton's method from the centre of the box, and then proves a box of radius 2^-bits. */
bool root_prove(Root *root, slong bits);
/* Shrinks the box, until its radii are below 2^-bits if the contraction allows. */
void root_narrow(Root *root, slong bits);

/* Encloses x^T form x, and form * x, which is half of its gradient. */
void form_evaluate(arb_t value, arb_ptr image, const fmpz_mat_t form, arb_srcptr x, slong precision);
/* The signs that the form may have on a box. */
int form_signs_on_box(const fmpz_mat_t form, arb_srcptr x, slong precision);

/* Writes equation e < d - 1 of the powers y_k = t^k, 0 < k < d, of a number of degree d, where y_1 is
 * coordinate `first`. Equation 0 is the minimal polynomial, with y_1 y_(d-1) for t^d. The others are y_1 y_e
 * = y_(e+1). */
void power_equation(fmpz_mat_t form, slong e, const Algebraic *t, slong first);
