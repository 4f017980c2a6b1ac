/* The routines of LAPACK and BLAS that are used, on matrices stored by columns. Each returns false if
 * there is no library, or if it reports a failure. Only the product promises any accuracy. */
#pragma once

#include "floating/views.h"

/* c = a b, each entry being a sum of rounded products in some order. Nothing need be padded here, and both
 * factors may be transposed. */
bool lapack_product(Padded c, Padded a, Padded b);

/* Replaces a square matrix by its LU factors; and b by the solution of the system that was so factored. */
bool lapack_factor(Padded m, int *pivots);
bool lapack_solve(Padded b, Padded factors, const int *pivots);

/* Replaces a symmetric matrix by eigenvectors. The values come in increasing order. */
bool lapack_symmetric_eigen(double *matrix, double *values, slong n, slong stride);

/* A basis in which a symmetric matrix is diagonal, from its LDL^T factorisation. It is overwritten. */
bool lapack_diagonal_basis(double *basis, double *matrix, slong n);

/* The eigenvectors of a^-1 b; both are overwritten. Where `imaginary` is positive, that column and the
 * next are the real and imaginary parts of a vector. */
bool lapack_pencil_basis(double *basis, double *imaginary, double *a, double *b, slong n);
