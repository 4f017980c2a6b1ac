/* Coordinates in which the forms of a system are short and of like size. A skewed or badly scaled set has
 * more complex critical points, and longer paths between the real ones. Any invertible change keeps its
 * shape, so this only proposes. */
#pragma once

#include "sets/system.h"

/* Initialises `frame`, whose columns are the new homogeneous coordinates. In affine space its first row is a
 * positive multiple of (1, 0, ..., 0). A system that defines a coordinate gets the identity. */
void shortening_frame(fmpz_mat_t frame, const System *s);
