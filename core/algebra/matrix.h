/* Exact linear algebra on integer matrices, beyond what FLINT has. A "basis" is a matrix whose
 * columns are the vectors. Outputs are initialised by the caller, and take whatever size they need. */
#pragma once

#include "base/base.h"

#define AT(matrix, i, j) fmpz_mat_entry(matrix, i, j)

/* A zero matrix of the given size. */
void matrix_reset(fmpz_mat_t m, slong rows, slong columns);
/* An array of zero matrices of size n. */
fmpz_mat_struct *matrices_new(slong count, slong n);
void matrices_free(fmpz_mat_struct *matrices, slong count);

/* Divides by the positive gcd of the entries. */
void matrix_make_primitive(fmpz_mat_t m);
/* The sign of the first non-zero entry, or 0. */
int matrix_leading_sign(const fmpz_mat_t m);
/* The rows and columns at the given indices. */
void matrix_principal(fmpz_mat_t part, const fmpz_mat_t m, const slong *indices, slong count);
/* Without the first `count` rows and columns. The output may be the input. */
void matrix_drop_first(fmpz_mat_t part, const fmpz_mat_t m, slong count);
/* basis^T m basis, quickly when the basis is sparse. The output may be `m`. */
void matrix_congruence(fmpz_mat_t result, const fmpz_mat_t m, const fmpz_mat_t basis);

/* Adds twice coefficient * x_i x_j to a form. */
void matrix_add_monomial(fmpz_mat_t form, slong i, slong j, const fmpz_t coefficient);

/* The square of a linear form that has as many coefficients as `form` has rows. They are not among its own.
 */
void matrix_set_square(fmpz_mat_t form, const fmpz *linear);

/* Appends the rows of `more`. */
void matrix_append_rows(fmpz_mat_t m, const fmpz_mat_t more);
/* The transpose, into a matrix that is not `m`. */
void matrix_transpose_into(fmpz_mat_t result, const fmpz_mat_t m);
/* a b. The output may be an input. */
void matrix_multiply(fmpz_mat_t result, const fmpz_mat_t a, const fmpz_mat_t b);
/* f(a), into a matrix that is not `a`. */
void matrix_polynomial(fmpz_mat_t result, const fmpz_poly_t f, const fmpz_mat_t a);
int vector_dot_sign(const fmpz *a, const fmpz *b, slong length);

/* The reduced echelon form, times `denominator` > 0, which may be NULL. Returns the rank, and stores the
 * pivot column of each non-zero row. */
slong matrix_echelon(fmpz_mat_t echelon, fmpz_t denominator, slong *pivots, const fmpz_mat_t m);
/* The rank and those columns alone. */
slong matrix_pivots(slong *pivots, const fmpz_mat_t m);
/* A basis of the kernel: one primitive vector for each column without a pivot, positive there and
 * zero at every later index. The output may be the input. */
void matrix_kernel(fmpz_mat_t basis, const fmpz_mat_t m);
/* Indices of coordinates that span a complement of the common kernel of `count` symmetric matrices
 * of size n. Index 0 is avoided where that is possible. Returns how many there are. */
slong matrices_essential(slong *indices, const fmpz_mat_struct *matrices, slong count, slong n);

/* The rank modulo a prime, which is never above the true rank. */
slong matrix_rank_lower_bound(const fmpz_mat_t m);
/* A combination with small pseudo-random coefficients. */
void matrices_mix(fmpz_mat_t mix, const fmpz_mat_struct *matrices, slong count, slong bound, uint64_t *seed);
