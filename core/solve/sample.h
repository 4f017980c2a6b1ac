/* A point of a set as a user wants it: rational if the set has interior, and of length 1 on the sphere. */
#pragma once

#include "solve/answer.h"
#include "solve/job.h"

/* As solve_set, for ASK_POINT. An irrational point of the sphere is left as a vector, for witness_coordinates
 * to scale. */
bool solve_sample(Answer *answer, Job *job, System system);
