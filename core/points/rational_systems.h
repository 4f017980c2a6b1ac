/* Rational systems that stand in for one whose parameter is a fixed number or an infinitesimal. */
#pragma once

#include "sets/system.h"

typedef enum { APPROACH_INSIDE, APPROACH_OUTSIDE } Approach;

/* A rational set just inside the given one, or just around it. */
System system_approach(const System *s, Approach approach);

/* For a fixed number: an affine rational set, whose first coordinates after X0 map it one to one onto the
 * given set; on the sphere, onto its unit vectors. `projection` is that map, on homogeneous coordinates. */
System system_with_number_as_variable(fmpz_mat_t projection, const System *s);
