/* The infinitesimal symmetries of a system. A matrix A acts on a form by A.P = A^T P + P A, the derivative of
 * P along the flow of A. Let E be the span of the equations that are free of the parameter. The symmetries
 * are the A with A.E in E, and with A.P in E + R P + R X0^2 for each other matrix P. In affine space the
 * first row of A is zero; on the sphere there is no X0^2. They are the Lie algebra of an algebraic group, so
 * with each A they hold its elliptic, hyperbolic and nilpotent parts. */
#pragma once

#include "reduce/reduction.h"

typedef struct {
    const System *system;
    fmpz_mat_t
        equations; /* E in echelon form, times the denominator; a column for each entry of a lower triangle */
    fmpz_t denominator;
    slong *pivots;
    fmpz_mat_t basis; /* a row of n^2 entries for each A; it is only proposed, so check what is used */
} Symmetries;

/* The basis is empty if none was found. A system without symmetry costs one elimination modulo a prime. */
void symmetries_init(Symmetries *symmetries, const System *s);
void symmetries_clear(Symmetries *symmetries);

/* The matrix whose rows, in turn, are sum weights[i] * (row i of `basis`). */
void symmetry_combine(fmpz_mat_t a, const fmpz_mat_t basis, const fmpz *weights);

/* Whether A is a symmetry, exactly. Unless they are NULL, rates[m] and drifts[m] get the c and d of
 * A.P = c P + d X0^2 modulo E, for each matrix m. They depend linearly on A. */
bool symmetry_holds(const Symmetries *symmetries, const fmpz_mat_t a, fmpq *rates, fmpq *drifts);

typedef struct {
    const char *name;
    int keeps;
    bool (*apply)(Problem *problem, const Symmetries *symmetries);
} SymmetryReduction;

extern const SymmetryReduction CIRCLE_ACTION, SCALING;
