/* Matrices whose entries are polynomials with algebraic coefficients. */
#pragma once

#include "numbers/coefficients.h"

typedef struct {
    slong rows, columns;
    Poly *entries; /* row by row */
} PolyMatrix;

static inline Poly *poly_matrix_entry(const PolyMatrix *m, slong i, slong j) {
    return m->entries + i * m->columns + j;
}

void poly_matrix_clear(PolyMatrix *m);

/* Each of these initialises its result, whatever the outcome, and leaves its entries to be reduced. */

bool poly_matrix_mul(PolyMatrix *product, const PolyMatrix *a, const PolyMatrix *b, Error *error);
/* The result is 1 by 1. */
bool poly_matrix_determinant(PolyMatrix *determinant, PolyMatrix *m, Names *names, Error *error);
/* Its columns are a basis of the kernel over the field of fractions. Each belongs to a column of m without a
 * pivot, is not zero at that index, and is zero at every other such index. */
bool poly_matrix_kernel(PolyMatrix *basis, PolyMatrix *m, Names *names, Error *error);
