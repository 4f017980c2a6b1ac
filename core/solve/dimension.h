/* The dimension of a set. */
#pragma once

#include "base/range.h"
#include "solve/job.h"

/* For an affine or spherical system, whose parameter is not a real one. The empty set has dimension -1. If
 * the ends differ, the job's error says why. */
Range dimension_range(Job *job, const System *s);
