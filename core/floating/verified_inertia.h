/* The inertia of an integer matrix, at the speed of floating point. */
#pragma once

#include "algebra/inertia.h"

/* Always exact: verified floating point where that succeeds, and integer elimination otherwise. */
Inertia matrix_inertia(const fmpz_mat_t m);

/* By verified floating point alone. It fails on singular and nearly singular matrices. */
bool matrix_inertia_verified(Inertia *inertia, const fmpz_mat_t m);

/* The inertia of every matrix within 4 roundings an entry of `p`, if doubles prove it invertible. */
bool rounded_inertia_verified(Inertia *inertia, const double *p, slong n);
