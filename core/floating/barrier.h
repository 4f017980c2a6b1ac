/* The search for a semidefinite combination of symmetric matrices, by an interior point method. Unlike
 * Gilbert's algorithm it finds the weights to many digits, also where no combination is definite. */
#pragma once

#include "base/base.h"

typedef enum { PROSPECT_NONE, PROSPECT_SEMIDEFINITE, PROSPECT_DEFINITE } Prospect;

/* Proposes weights, not all zero, of which the first `signed_count` are >= 0. The matrices lie one after
 * another. A semidefinite proposal has as many non-zero weights, and as high a rank, as any. */
Prospect barrier_propose(double *weights, const double *matrices, slong count, slong signed_count, slong n);

/* About how many operations one of its fifty steps takes. */
static inline double barrier_step_work(slong count, slong n) {
    const double m = (double)count, size = (double)n;
    return size * size * (3 * (m + 6) * size + m * m) + m * m * m;
}
