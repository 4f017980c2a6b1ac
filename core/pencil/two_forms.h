/* Any formula in two forms. */
#pragma once

#include "pencil/page.h"
#include "pencil/walk.h"
#include "pencil/wedges.h"

/* On the sphere or in projective space, for forms that span at most two dimensions. It is always decided. */
Homology two_forms_homology(const System *s, Space space);

/* The forms between which a wedge's weights run, in order; for the apex, half of the way. Returns how many.
 */
slong wedge_corners(const fmpz_mat_struct *corners[3], const Wedge *wedge);
/* The inertia of a side's `inward` form on the kernel of its `form`. */
Inertia side_inertia_on_kernel(const Side *side);
