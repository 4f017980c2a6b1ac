/* Reductions: each replaces a normalised system by a simpler one, and returns whether it did. None
 * depends on the coordinates in which the system is written. */
#pragma once

#include "sets/system.h"

/* The wanted number is offset + scale * (that of the system). */
typedef struct {
    System system;
    bool ordinary; /* chi, rather than chi_bm */
    slong scale, offset;
} Problem;

/* A semidefinite form has fewer signs; where it must vanish, that is a set of linear equations. */
bool reduce_semidefinite(Problem *problem);

/* Solves a linear equation away. */
bool reduce_linear_equation(Problem *problem);

/* Passes to the subspace where the rows vanish. */
void impose(System *s, const fmpz_mat_t rows);

/* Looks for an equation that is a product of two rational linear forms, and stores those as rows. */
bool find_split_equation(fmpz_mat_t factors, const System *s);

/* Subtracts from a constraint the equations that span its quadratic part. That exposes hidden linear
 * equations, and makes dependent constraints linear or constant. */
bool reduce_by_equations(Problem *problem);

/* Splits off the directions in which no form changes. */
bool reduce_kernel(Problem *problem);

/* Eliminates a direction in which every form is linear: by an equation, or for chi by Fourier and
 * Motzkin, if that adds no constraint. */
bool reduce_linear_direction(Problem *problem);

/* A partition of the formula's constraints into groups that depend on independent directions. */
slong *independent_groups(const System *s);

/* Whether the formula holds where every form is 0. */
bool holds_at_origin(const System *s);

/* Whether a positive definite combination of the quadratic parts proves an affine set's homogenisation
 * to miss the equator. */
bool proved_bounded(const System *s);
