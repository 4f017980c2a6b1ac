/* The search for a positive definite combination of symmetric matrices. */
#pragma once

#include "base/base.h"

typedef struct {
    const double *matrices; /* one after another */
    const int *signs;       /* of each weight, or 0 for either */
    slong count, n;
} DefiniteFamily;

/* Proposes weights for which the combination looks positive definite; the caller has to prove it. It gives up
 * once no combination with weights of length 1 can have all its eigenvalues above `least`. */
bool definite_propose(double *weights, const DefiniteFamily *family, double least);

/* Whether such a combination of integer matrices was found, and proved positive definite. */
bool definite_combination_exists(const fmpz_mat_struct *matrices, const int *signs, slong count, slong n);

/* A lower bound on the least eigenvalue, if it is positive; else 0. */
double definite_margin(const double *matrix, slong n);
