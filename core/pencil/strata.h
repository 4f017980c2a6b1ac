/* One block of a pencil over a cylindrical decomposition. Its inertia is constant on any connected set
 * on which its rank is (P1), so only polynomials that control the rank enter the decomposition. */
#pragma once

#include <stdatomic.h>

#include "cad/cell.h"

/* The block is the sum of weights[k] * matrices[k], and det(block + T I) = sum of C_i T^i. */
typedef struct {
    const fmpz_mat_struct *matrices;
    const Mpoly *weights;
    slong width, size;
    Mpoly *coefficients; /* C_0, and the rest once `complete` */
    bool complete;
    slong corank;           /* the generic one: C_corank is the lowest that is not zero */
    slong entered;          /* how many of C_corank, C_(corank+1), ... are in the decomposition */
    Factored *factored;     /* those, in that order */
    slong *factor_coranks;  /* for each factor of C_corank, a corank that holds all along it */
    atomic_bool needs_more; /* some cell could not be proved to have constant rank */
} Strata;

/* (-1)^i+ and (-1)^i-. */
typedef struct {
    int positive, negative;
} Parities;

/* The matrices and weights must outlive it. It is to be cleared whatever the outcome. */
bool strata_init(Strata *strata, const fmpz_mat_struct *matrices, const Mpoly *weights, slong width,
                 const Ring *ring, Error *error);
void strata_clear(Strata *strata, const Ring *ring);

/* Adds its polynomials to a decomposition: one more than last time, if `needs_more`. */
bool strata_enter(Strata *strata, Cad *cad, Error *error);

/* For a decomposition of the plane. Adds enough that, away from the vertices, the corank along each curve of
 * C_corank is exactly that of `factor_coranks` (P5). */
bool strata_enter_plane(Strata *strata, Cad *cad, Error *error);

/* On a cell of full depth. The result is meaningless if this sets `needs_more`. */
Parities strata_parities(Strata *strata, Cell *cell);
