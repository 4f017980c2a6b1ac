/* The routines of LAPACK and BLAS that are used, on matrices stored by columns. Each returns false if
 * there is no library, or if it reports a failure. Only the product promises any accuracy. */
#pragma once

#include "base/base.h"

typedef enum { FACTOR_PLAIN, FACTOR_TRANSPOSED } FirstFactor;

typedef struct {
    slong rows, columns, depth; /* of the result, and the length of its sums */
    slong stride;               /* between the columns of all three matrices */
    FirstFactor first;
} ProductShape;

/* c = a b or a^T b, each entry being a sum of rounded products in some order. */
bool lapack_product(double *c, const double *a, const double *b, ProductShape shape);

/* Replaces a symmetric matrix by eigenvectors. The values come in increasing order. */
bool lapack_symmetric_eigen(double *matrix, double *values, slong n, slong stride);

/* A basis in which a symmetric matrix is diagonal, from its LDL^T factorisation. It is overwritten. */
bool lapack_diagonal_basis(double *basis, double *matrix, slong n);

/* The eigenvectors of a^-1 b; both are overwritten. Where `imaginary` is positive, that column and the
 * next are the real and imaginary parts of a vector. */
bool lapack_pencil_basis(double *basis, double *imaginary, double *a, double *b, slong n);
