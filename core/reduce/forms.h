/* Small facts about a normalised system, and steps on its forms, that the reductions share. */
#pragma once

#include "sets/system.h"

void system_make_empty(System *s);
bool is_equation(const System *s, slong form);
/* Whether the entries of a form from row and column `first` on are free of the parameter. */
bool is_fixed(const System *s, slong form, slong first);
/* Whether the formula holds where every form is 0. */
bool holds_at_origin(const System *s);

/* form = |a| form - sign(a) b equation: the same sign wherever the equation holds. */
void form_cancel(fmpz_mat_t form, const fmpz_t b, const fmpz_mat_t equation, const fmpz_t a);

/* The rows of all the matrices from `first_row` on, without column 0 in affine space. */
void stack_rows(fmpz_mat_t stacked, const System *s, const fmpz_mat_struct *matrices, slong count,
                slong first_row);

/* A basis of the subspace where the rows vanish, if that has a point in the space. In affine space the
 * first vector has X0 > 0, and the others X0 = 0. */
bool subspace_basis(fmpz_mat_t basis, const fmpz_mat_t rows, Space space);
