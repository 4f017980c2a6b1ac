/* A transversal piece without barriers, as the image of a manifold without boundary (M2 in
 * docs/theory/morse.md). Its coordinates are x, and a slack z for each inequality: +-P = z^2 for a side, and
 * Q = z for a wall. Its height is F, or -F. */
#pragma once

#include "critical/jets.h"
#include "critical/lagrange.h"

typedef enum { SENSE_DOWN = 1, SENSE_UP = -1 } Sense;

/* Equation i has the slack k + i, if there is one. Those of the sides come first, and then the walls'. */
typedef struct {
    slong k, n, equations, first_wall;
    Sense sense;
    slong precision;
    Jets jets;
    slong squares[LIMIT_FORMS]; /* the monomial z^2 of each slack */
    arb_mat_t rows;             /* the equations, and then phi_0 */
} Manifold;

/* It fails if the polynomials have too many monomials, and is to be cleared either way. */
bool manifold_init(Manifold *m, const CriticalPiece *piece, const Lagrange *system, Sense sense,
                   slong precision);
void manifold_clear(Manifold *m);

static inline slong manifold_dimension(const Manifold *m) { return m->n - m->equations; }

/* Sets the slacks of a point of the piece; those of the sides are not negative. */
void manifold_lift(arb_ptr point, const Manifold *m);
/* The Taylor coefficients of the equations and of the height. The logarithms stop at the second order. */
void manifold_expand(arb_mat_t rows, const Manifold *m, arb_srcptr centre);
void manifold_height(arb_t height, const Manifold *m, arb_srcptr point);
