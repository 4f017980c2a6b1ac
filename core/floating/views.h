/* The arguments of padded.h, which its kernels and the library share. */
#pragma once

#include "base/base.h"

/* Entry (i, j) is at[i * down + j * across]. Only the second factor of a product may have `down` above 1. The
 * others are read and written in whole vectors, so their rows end at a multiple of 8, or in the padding. */
typedef struct {
    double *at;
    slong rows, columns, down, across;
} Padded;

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

/* Of a symmetric result the lower triangle is enough; what then lies above it is arbitrary. */
typedef enum { WHOLE_MATRIX, LOWER_TRIANGLE } ProductPart;

typedef struct {
    double *matrix, *vectors; /* padded; the first is overwritten */
    double *values;           /* n of them, in no order */
    double *work;             /* a padded matrix */
    slong n;
    double tolerance; /* entries this small may stay off the diagonal */
} Eigenproblem;
