/* Method "sweep": a signed count of critical points, each proved with floating-point bounds. It declines a
 * system with a singular point that is not an isolated node, or one too near such a system.
 * S1 to S29 are the lemmas of docs/theory/sweep.md. */
#pragma once

#include "sets/system.h"
#include "sweep/budget.h"

/* chi_bm of an affine or spherical set whose parameter, if any, is a fixed number; for ASK_CHI, chi of a
 * closed formula or of a conjunction without "!=". The error says why it declined. */
bool sweep_euler(slong *chi, const System *s, Question question, Budget *budget, Error *error);

/* Whether each closed conjunction in the formula of a set on the sphere was proved transversal. */
bool sweep_transversal(const System *s, Budget *budget);

/* For a conjunction with irrational coefficients and no "!=": whether it and a rational system, which it
 * initialises, are proved transversal with all between them. For an affine set that includes infinity. */
bool sweep_transversal_neighbour(System *near, const System *s, Budget *budget);

/* The time that the sweep of a generic system of this shape takes on one thread. */
double sweep_expected_seconds(const System *s);
