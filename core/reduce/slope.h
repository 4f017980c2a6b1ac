/* Let every form be linear along a direction v, with slopes c_i a(x) for one linear function a. Where a is
 * not zero, dividing the coordinate along v by a is a homeomorphism that makes the slopes constant. The
 * direction can then be eliminated. As this cuts the set along a = 0, it keeps only chi_bm. */
#pragma once

#include "sets/system.h"

/* Looks for such a direction of a normalised affine system, with a not constant, and with few enough bounds
 * along it that it will be eliminated. It gives the row a, and unless `straight` is NULL the system with the
 * slopes c_i. */
bool find_common_slope(fmpz_mat_t slope, System *straight, const System *s);
