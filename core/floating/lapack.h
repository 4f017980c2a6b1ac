/* The routines of LAPACK and BLAS that are used, on matrices stored by columns. Each returns false if
 * there is no library, or if it reports a failure. Only the product promises any accuracy. */
#pragma once

#include "floating/views.h"

/* c = a b, each entry being a sum of rounded products in some order. Nothing need be padded here, and both
 * factors may be transposed. */
bool lapack_product(Padded c, Padded a, Padded b);

/* Single precision takes half of the time. */
typedef enum { DOUBLE_PRECISION, SINGLE_PRECISION } LuPrecision;

typedef struct {
    Padded matrix;
    float *single; /* the factors, unless they have replaced the matrix */
    int *pivots;
} LuFactors;

/* Factors a square matrix, which may be overwritten. The factors are to be cleared even if that fails. */
bool lapack_factor(LuFactors *factors, Padded m, LuPrecision precision);
void lapack_factors_clear(LuFactors *factors);
/* Replaces b by the solution of the system that was so factored. */
bool lapack_solve(Padded b, const LuFactors *factors);

/* Replaces a symmetric matrix by eigenvectors. The values come in increasing order. */
bool lapack_symmetric_eigen(double *matrix, double *values, slong n, slong stride);

/* A basis in which a symmetric matrix is diagonal, from its LDL^T factorisation. It is overwritten. */
bool lapack_diagonal_basis(double *basis, double *matrix, slong n);

/* The eigenvectors of a^-1 b; both are overwritten. Where `imaginary` is positive, that column and the
 * next are the real and imaginary parts of a vector. */
bool lapack_pencil_basis(double *basis, double *imaginary, double *a, double *b, slong n);
