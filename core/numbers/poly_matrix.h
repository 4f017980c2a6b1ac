/* Matrices whose entries are polynomials with algebraic coefficients. */
#pragma once

#include "numbers/coefficients.h"

typedef struct {
    slong rows, columns;
    Poly *entries; /* row by row */
} Grid;

static inline Poly *grid_entry(const Grid *m, slong i, slong j) { return m->entries + i * m->columns + j; }

/* A zero matrix. */
Grid grid_new(slong rows, slong columns);
void grid_clear(Grid *m);

/* Each of these initialises its result, whatever the outcome, and leaves its entries to be reduced. */

bool grid_mul(Grid *product, const Grid *a, const Grid *b, Error *error);
/* The result is 1 by 1. */
bool grid_determinant(Grid *determinant, Grid *m, Names *names, Error *error);
/* Its columns are a basis of the kernel over the field of fractions. Each belongs to a column of m without a
 * pivot, is not zero at that index, and is zero at every other such index. */
bool grid_kernel(Grid *basis, Grid *m, Names *names, Error *error);
