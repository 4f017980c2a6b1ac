/* Square matrices of doubles, stored by columns. LAPACK and BLAS do the large ones. */
#pragma once

#include "base/base.h"
#include "floating/rounding.h"

/* The indices by increasing key. */
void dense_order(slong *order, const double *keys, slong n);

/* Replaces a symmetric matrix by approximate eigenvectors. The values come in increasing order.
 * Nothing is promised about their accuracy; false means that they are not even finite. */
bool dense_eigen(double *matrix, double *values, slong n);

/* Turns those of a sum of squares of forms into a change of basis that evens the sum out: each is scaled by
 * (value / largest)^(-1/4), with a share of at least `least_share`. Returns the greatest of these factors. */
double dense_whitening(double *vectors, const double *values, double least_share, slong n);

/* c = a^T b, each entry being a sum of n rounded products in some order. */
void dense_product(double *c, const double *a, const double *b, slong n);

/* a = a b. `work` holds n^2 numbers. */
void dense_multiply(double *a, const double *b, double *work, slong n);

/* result = q^T p q, exactly symmetric, for a symmetric p. `work` holds n^2 numbers. */
void dense_congruence(double *result, const double *p, const double *q, double *work, slong n);

/* F2: bounds, for each entry, the error of dense_congruence against any matrix within 4 roundings of p.
 * `p_norm` bounds the Frobenius norm, `q_norm` is from dense_column_norm. 1.01 is for the rounding here. */
static inline double dense_congruence_error(double p_norm, double q_norm, slong n) {
    return (2 * (double)n + 8) * ROUNDOFF * p_norm * q_norm * q_norm * 1.01 + UNDERFLOW_SLACK;
}

double dense_dot(const double *a, const double *b, slong length);
/* x . matrix x. */
double dense_form_value(const double *matrix, const double *x, slong n);
/* sum = sum of weights[i] * matrix i, over `count` consecutive matrices. */
void dense_combine(double *sum, const double *weights, const double *matrices, slong count, slong n);
/* An upper bound on the Euclidean norm. */
double dense_norm(const double *a, slong length);
/* An upper bound on the norm of every column. */
double dense_column_norm(const double *q, slong n);
/* An upper bound on the Frobenius norm of diag(scale) b diag(scale), for each b within `error` of a in
 * every entry. */
double dense_scaled_norm(const double *a, double error, const double *scale, slong n);

/* Powers of two by which to scale the variables, so that `count` forms have entries of like size. */
void dense_balance(slong *shifts, const fmpz_mat_struct *forms, slong count, slong n);
/* The same by the largest entries alone: it raises only the variables whose entries are all small. */
void dense_equilibrate(slong *shifts, const fmpz_mat_struct *forms, slong count, slong n);
/* The exponent of the largest entry of a form in the scaled variables. */
slong dense_top_exponent(const fmpz_mat_t form, const slong *shifts);
/* The form in the scaled variables, times a power of two that brings its largest entry near 1.
 * Each entry is rounded once. Returns the exponent of that power. */
slong dense_from_form(double *result, const fmpz_mat_t form, const slong *shifts);
/* A new array of the forms, balanced together and rounded so. `levels`, unless NULL, gets the exponents. */
double *dense_from_forms(slong *levels, const fmpz_mat_struct *forms, slong count, slong n);
/* value * 2^shift, rounded once; 0 when that is below UNDERFLOW_SLACK by far. */
double dense_scaled(const fmpz_t value, slong shift);
