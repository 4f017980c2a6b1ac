/* Where the branches of a plane curve end, as x tends to a critical value. */
#pragma once

#include "adjacency/plane.h"

/* `fibre` lies over the odd `column`, and the curve is its slice `slice`. In the even column `side` next to
 * it the curve has `count` branches. Sets limits[i] to the section of the fibre in which branch i ends: -1
 * for minus infinity, and the number of sections for plus infinity. It moves the cursor. */
void branch_limits(slong *limits, slong count, Plane *plane, Fibre *fibre, slong slice, slong column,
                   slong side);
