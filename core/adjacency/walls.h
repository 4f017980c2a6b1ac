/* The sweep from left to right that makes the cells of a plane. */
#pragma once

#include "adjacency/plane.h"

/* Makes the cells over an open interval of x that holds low <= x <= high. Either end may be NULL.
 * The cells that reach an end of the interval count as unbounded. Call it once. */
void plane_sweep(Plane *plane, const fmpq *low, const fmpq *high);
