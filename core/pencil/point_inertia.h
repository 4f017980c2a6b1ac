/* The inertia of a pencil at a point with algebraic coordinates. */
#pragma once

#include "algebra/inertia.h"
#include "numbers/point.h"

/* The sum of weights[k] * matrices[k], over at least one matrix. */
typedef struct {
    const fmpz_mat_struct *matrices;
    const Mpoly *weights;
    slong count;
} MatrixSum;

/* A known lower bound on the corank spares the proof that so many eigenvalues are zero. */
Inertia point_inertia(const MatrixSum *sum, Point *point, slong least_corank);
