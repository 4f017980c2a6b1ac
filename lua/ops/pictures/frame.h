/* Systems in the coordinates of a picture. */
#pragma once

#include "ops/ops.h"

/* Reads a system, and then a square rational matrix whose columns are the new homogeneous coordinates.
 * The system is to be cleared whatever the outcome. */
bool read_framed_system(Call *call, System *s);
