/* Matrices of doubles, stored by columns that are padded with zeros to whole vectors. A sweep works on
 * thousands of small ones, for which a library's calls and copies would cost more than the arithmetic. Large
 * ones go to the library. */
#pragma once

#include "floating/views.h"

/* Aligned zeros, to be given back with padded_free. */
double *padded_new(slong length);
void padded_free(double *numbers);

/* The padded length of a column. */
slong padded_stride(slong n);

static inline Padded padded_square(double *at, slong n) { return padded_at(at, n, n, padded_stride(n)); }

/* Copies the entries alone; `from` may be transposed. */
void padded_copy(Padded to, Padded from);
/* Copies the lower triangle to the upper one. */
void padded_mirror(Padded m);

/* result = sum of factors[i] * matrix i. The matrices have the result's shape, and lie `area` apart. */
void padded_combine(Padded result, const double *matrices, slong area, const double *factors, slong count);
/* result = diag(scale) m diag(scale), for a padded vector `scale`. */
void padded_scale(Padded result, Padded m, const double *scale);

/* c = a b, each entry being a sum of rounded products in some order. */
void padded_product(Padded c, Padded a, Padded b, ProductPart part);

/* The sum of the squares of the entries; for LOWER_TRIANGLE, of those of the symmetric matrix. */
double padded_squares(Padded m, ProductPart part);

/* An upper bound on the norm of every column. */
double padded_column_norm(Padded m);
/* An upper bound on the spectral norm, by F3: the norm of order 2^(1 + squarings) of the singular values.
 * `work` holds two squares of m.rows, or one for one squaring. */
double padded_spectral_bound(Padded m, int squarings, double *work);

/* Approximate eigenvectors of a symmetric matrix. Nothing is promised about the result. */
void padded_eigen(const Eigenproblem *problem);
