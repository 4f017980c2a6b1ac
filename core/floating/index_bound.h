/* A bound on the inertia of every member of a pencil at once, from its first four moments: I1 in
 * docs/theory/connectivity.md. It is about n / 4 for random forms. */
#pragma once

#include "base/base.h"

/* Every combination of the forms, with weights that are not all 0, has at least so many negative eigenvalues.
 * That holds for all forms whose entries are within a relative 2^-100 of these, too. */
slong least_negative_index(const fmpz_mat_struct *forms, slong count, slong n);

/* The bound is of use only above the number of forms, and is seldom over a quarter of the variables. */
static inline bool index_bound_may_serve(slong count, slong n) { return n >= 4 * (count + 2); }
