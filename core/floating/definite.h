/* The search for a positive definite combination of symmetric matrices. */
#pragma once

#include "base/base.h"

/* Proposes weights, of sign signs[i] or of any sign where that is 0, for which the combination looks
 * positive definite. The caller has to prove it. */
bool definite_propose(double *weights, const double *const *matrices, const int *signs, slong count, slong n);

typedef struct {
    const double *const *matrices;
    const int *signs;
    slong count, n;
} DefiniteFamily;

/* The same, giving up once no combination with weights of length 1 can have all its eigenvalues above
 * `least`. */
bool definite_propose_above(double *weights, const DefiniteFamily *family, double least);

/* Whether such a combination of integer matrices was found, and proved positive definite. */
bool definite_combination_exists(const fmpz_mat_struct *matrices, const int *signs, slong count, slong n);

/* A lower bound on the least eigenvalue, if it is positive; else 0. `matrix` is overwritten. */
double definite_margin(double *matrix, slong n);
