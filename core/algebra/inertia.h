/* The numbers of positive, negative and zero eigenvalues of a symmetric matrix. */
#pragma once

#include "base/base.h"

typedef struct {
    slong positive, negative, zero;
} Inertia;

/* A cheap proof, by the diagonal, that works for most indefinite matrices. */
bool matrix_is_plainly_indefinite(const fmpz_mat_t m);

/* By fraction-free elimination alone. */
Inertia matrix_inertia_exact(const fmpz_mat_t m);

/* Eliminates with pivots that are certainly not zero, for as long as there are any. The remaining
 * Schur complement counts as `zero`, and is the trailing block of `m`. `minor` is the determinant
 * of the eliminated block. Only the lower triangle is used. */
Inertia ball_inertia(arb_mat_t m, arb_t minor, slong precision);
