/* A point in each component of a set, by Morse theory or by adjacent cells. */
#pragma once

#include "points/witness.h"
#include "sets/poly_set.h"
#include "solve/job.h"

typedef struct {
    Witness *items;
    slong count;
} ComponentPoints;

void component_points_clear(ComponentPoints *points);

/* They are in the set's own variables, as those of solve_lifted_sample are, and in no special order. They are
 * to be cleared either way. The parameter is none, or a number. */
bool solve_component_points(ComponentPoints *points, Job *job, const PolySet *set);
