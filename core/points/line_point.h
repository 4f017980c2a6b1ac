/* A point of a subset of the real line. */
#pragma once

#include "cad/line.h"
#include "points/witness.h"

/* For a system to which line_applies. Returns the set's dimension. Unless that is -1, `w` is a point of the
 * set, and rational if it is 1. */
slong line_point(Witness *w, const System *s);
