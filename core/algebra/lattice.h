/* Short integer bases of rational subspaces, which keep coefficients small under repeated restriction. */
#pragma once

#include "algebra/matrix.h"

/* Replaces independent rows by an LLL-reduced basis of all the integer vectors in their span. */
void lattice_shorten_rows(fmpz_mat_t rows);

/* The same for the columns of a basis. With `keeps_first`, only column 0 has a non-zero entry in row 0, and
 * that is positive, before and after. */
void lattice_shorten_basis(fmpz_mat_t basis, bool keeps_first);
