/* Approximate eigenvectors of small symmetric matrices, by Householder's reduction and the QR algorithm. */
#pragma once

#include "base/base.h"

typedef struct {
    double *matrix, *vectors; /* padded; the first is overwritten */
    double *values;           /* n of them, in no order */
    double *work;             /* a padded matrix */
    slong n;
    double tolerance; /* entries this small may stay off the diagonal */
} Eigenproblem;

/* Large ones go to the library. Nothing is promised about the result. */
void tridiagonal_eigen(const Eigenproblem *problem);
