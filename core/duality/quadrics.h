/* The closed constraints of an affine conjunction, as duality sees them. A quadric P = 0 has two strata: its
 * smooth part, and its vertex, the affine subspace (mostly empty) where its gradient vanishes too. */
#pragma once

#include "sets/derived.h"
#include "sets/polynomials.h"

/* Their subsets are visited, and are kept as masks. */
enum { MOST_CLOSED = 14 };

typedef struct {
    slong part, form;
    int side;     /* side * P <= 0 on the set; 0 for an equation */
    bool is_cone; /* it is free of the parameter, and its vertex is not empty and counts as a stratum */
} Quadric;

typedef struct {
    const System *system; /* affine; a list of atoms, none of them "!=" */
    Quadric items[MOST_CLOSED];
    slong count;
} Quadrics;

slong count_closed(const System *s);
Quadrics quadrics_of(const System *s);

static inline const fmpz_mat_struct *quadric_matrix(const Quadrics *quadrics, slong i) {
    return system_form(quadrics->system, quadrics->items[i].form);
}
