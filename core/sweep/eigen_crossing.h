/* Where two eigenvalues cross, a point is a regular solution in the weights and the direction u together,
 * though in the weights alone it is not. It is then counted like any other (S20). */
#pragma once

#include "sweep/model.h"

/* As newton_step, with a core of size 2. */
bool crossing_step(slong *count, Box *box, const Model *model);
