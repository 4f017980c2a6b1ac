/* Square matrices of doubles, stored by columns, aligned and padded with zeros to whole vectors. A sweep
 * works on thousands of small ones, for which a library's calls and copies would cost more than the
 * arithmetic. Large ones go to the library. */
#pragma once

#include "base/base.h"

/* The padded number of rows, and of columns. */
slong padded_stride(slong n);

/* Aligned zeros, to be given back with padded_free. */
double *padded_new(slong length);
void padded_free(double *numbers);

/* Copies in a matrix whose columns are n apart. */
void padded_set(double *padded, const double *plain, slong n);
void padded_transpose(double *result, const double *matrix, slong n);

/* result = sum of factors[i] * matrix i, over `count` consecutive matrices. */
void padded_combine(double *result, const double *matrices, const double *factors, slong count, slong n);
/* result = diag(scale) matrix diag(scale), for a padded vector `scale`. */
void padded_scale(double *result, const double *matrix, const double *scale, slong n);

/* c = a b, each entry being a sum of n rounded products in some order. */
void padded_product(double *c, const double *a, const double *b, slong n);
/* The same where the result is known to be symmetric: one triangle is computed, and mirrored. */
void padded_symmetric_product(double *c, const double *a, const double *b, slong n);

/* The same for `count` padded vectors. Both arrays have room for a whole number of eights. */
void padded_apply(double *images, const double *matrix, const double *vectors, slong count, slong n);

/* Of aligned arrays, whose length is a whole number of vectors. */
double padded_dot(const double *a, const double *b, slong length);
/* An upper bound on the spectral norm of a symmetric matrix: (sum of lambda^4)^(1/4), by F3. */
double padded_spectral_bound(const double *a, double *work, slong n);
