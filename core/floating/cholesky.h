/* Small positive definite linear systems in doubles. Nothing is promised about the accuracy. */
#pragma once

#include "base/base.h"

/* Factors gram + ridge I, of which only the entries [i * size + j] with j <= i are read. It fails unless that
 * looks positive definite. */
bool cholesky_factor(double *factor, const double *gram, double ridge, slong size);
/* `y` may be `right`. */
void cholesky_solve(double *y, const double *factor, const double *right, slong size);
