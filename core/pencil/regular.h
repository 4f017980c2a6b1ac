/* The regular part of a pencil of two symmetric matrices. */
#pragma once

#include "algebra/inertia.h"

/* Replaces the two matrices by the regular part of Kronecker's normal form, whose determinant is not
 * identically zero. Returns the inertia of the rest, which is the same at every weight but 0. */
Inertia pair_keep_regular_part(fmpz_mat_struct *pair);
