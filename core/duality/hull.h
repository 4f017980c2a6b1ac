/* What linear algebra can tell of the real points of a system. */
#pragma once

#include "sets/system.h"

/* Finds an affine subspace that holds the set, as the span of the columns of `basis`; or proves the set
 * empty, and returns false. It takes over an affine system in which no parameter occurs. */
bool real_hull(fmpz_mat_t basis, System s);

/* Independent linear forms whose zeros are the span of the columns. The output may be the input. */
void span_equations(fmpz_mat_t rows, const fmpz_mat_t columns);

/* Whether every column lies in the kernel of the rows. */
bool annuls_span(const fmpz_mat_t rows, const fmpz_mat_t columns);
