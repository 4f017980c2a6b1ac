/* Matrices of doubles, stored by columns that are padded with zeros to whole vectors. A sweep works on
 * thousands of small ones, for which a library's calls and copies would cost more than the arithmetic. Large
 * ones go to the library. */
#pragma once

#include "base/base.h"

/* Entry (i, j) is at[i * down + j * across]. Only the second factor of a product may have `down` above 1. The
 * others are read and written in whole vectors, so their rows end at a multiple of 8, or in the padding. */
typedef struct {
    double *at;
    slong rows, columns, down, across;
} Padded;

/* The padded length of a column. */
slong padded_stride(slong n);

/* Aligned zeros, to be given back with padded_free. */
double *padded_new(slong length);
void padded_free(double *numbers);

static inline Padded padded_at(double *at, slong rows, slong columns, slong stride) {
    return (Padded){.at = at, .rows = rows, .columns = columns, .down = 1, .across = stride};
}

/* For a matrix that is only read. */
static inline Padded padded_reading(const double *at, slong rows, slong columns, slong stride) {
    const union {
        const double *read;
        double *any;
    } pointer = {.read = at};
    return padded_at(pointer.any, rows, columns, stride);
}

static inline Padded padded_square(double *at, slong n) { return padded_at(at, n, n, padded_stride(n)); }

static inline Padded padded_transposed(Padded m) {
    return (Padded){.at = m.at, .rows = m.columns, .columns = m.rows, .down = m.across, .across = m.down};
}

/* Without the first rows and columns. */
static inline Padded padded_from(Padded m, slong row, slong column) {
    m.at += row * m.down + column * m.across;
    m.rows -= row;
    m.columns -= column;
    return m;
}

/* Copies the entries alone; `from` may be transposed. */
void padded_copy(Padded to, Padded from);
/* Copies the lower triangle to the upper one. */
void padded_mirror(Padded m);

/* result = sum of factors[i] * matrix i. The matrices have the result's shape, and lie `area` apart. */
void padded_combine(Padded result, const double *matrices, slong area, const double *factors, slong count);
/* result = diag(scale) m diag(scale), for a padded vector `scale`. */
void padded_scale(Padded result, Padded m, const double *scale);

/* c = a b, each entry being a sum of rounded products in some order. Of a symmetric result the lower triangle
 * is enough; what then lies above it is arbitrary. */
typedef enum { WHOLE_MATRIX, LOWER_TRIANGLE } ProductPart;
void padded_product(Padded c, Padded a, Padded b, ProductPart part);

/* The sum of the squares of the entries; for LOWER_TRIANGLE, of those of the symmetric matrix. */
double padded_squares(Padded m, ProductPart part);

/* An upper bound on the norm of every column. */
double padded_column_norm(Padded m);
/* An upper bound on the spectral norm, by F3: the norm of order 2^(1 + squarings) of the singular values.
 * `work` holds two squares of m.rows, or one for one squaring. */
double padded_spectral_bound(Padded m, int squarings, double *work);

typedef struct {
    double *matrix, *vectors; /* padded; the first is overwritten */
    double *values;           /* n of them, in no order */
    double *work;             /* a padded matrix */
    slong n;
    double tolerance; /* entries this small may stay off the diagonal */
} Eigenproblem;

/* Approximate eigenvectors of a symmetric matrix. Nothing is promised about the result. */
void padded_eigen(const Eigenproblem *problem);
