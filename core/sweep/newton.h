/* The count of the critical points in a box, as the degree of their equations. A generic perturbation keeps
 * the degree and makes the points simple, so they need not be proved unique or non-degenerate (S21). */
#pragma once

#include "sweep/taylor.h"

/* With a core of size 1: settles the box and sets `count`, or fails and may narrow it around its points.
 * A box is settled for singular points only if it has none. */
bool newton_step(slong *count, Box *box, const Model *model);

/* Adds the count of some solutions, which all lie in the part and on the arc. `degree` is that of S and the
 * tight forms as functions of the axes, times the sign of the eigenvalues of the core that were eliminated.
 * Fails if an inequality is open there. */
bool newton_count(slong *count, int degree, const Model *model, const TaylorPart *part, CoreArc arc);
