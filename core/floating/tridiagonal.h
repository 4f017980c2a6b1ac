/* A symmetric eigensolver for matrices too small to repay loading and calling LAPACK. */
#pragma once

#include "algebra/base.h"

/* Replaces `matrix` by its eigenvectors, as columns, with `values` increasing. */
void tridiagonal_eigen(double *matrix, double *values, slong n);
