/* Steps on the forms of a system that the reductions share. */
#pragma once

#include "sets/constraints.h"

/* form = |a| form - sign(a) b equation: the same sign wherever the equation holds. */
void form_cancel(fmpz_mat_t form, const fmpz_t b, const fmpz_mat_t equation, const fmpz_t a);

/* The rows from `first_row` on of the chosen forms, or for NULL of all; in affine space without column 0. */
void stack_rows(fmpz_mat_t stacked, const System *s, const bool *chosen, slong first_row);

/* A basis of the subspace where the rows vanish, if that has a point in the space. In affine space the
 * first vector has X0 > 0, and the others X0 = 0. */
bool subspace_basis(fmpz_mat_t basis, const fmpz_mat_t rows, Space space);

/* The place of a constraint that fails exactly on the zeros of a semidefinite form, or -1. */
slong find_removed_subspace(const System *s);
