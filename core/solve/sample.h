/* A point of a set as a user wants it: rational if the set has interior, and of length 1 on the sphere. */
#pragma once

#include "sets/poly_set.h"
#include "solve/answer.h"
#include "solve/job.h"

/* As solve_set, for ASK_POINT. An irrational point of the sphere is left as a vector, for witness_coordinates
 * to scale. */
bool solve_sample(Answer *answer, Job *job, System system);
/* The same for a set of any degree, from system_of_poly_set of it. The point is in the set's
 * own variables. */
bool solve_lifted_sample(Answer *answer, Job *job, const PolySet *set, const System *lifted);

/* Takes a point of that system to the set's own homogeneous coordinates. */
void witness_drop_names(Witness *w, const PolySet *set);
