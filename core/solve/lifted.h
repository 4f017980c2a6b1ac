/* The questions about a set of any degree, which are put to its quadratic system. */
#pragma once

#include "sets/lifting.h"
#include "solve/answer.h"
#include "solve/job.h"

/* As solve_set, and for a point as solve_sample. The set is affine or projective. The answer speaks of its
 * own variables only. */
bool solve_poly_set(Answer *answer, Job *job, const PolySet *set);
