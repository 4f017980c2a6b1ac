/* The dimension of a set. */
#pragma once

#include "solve/job.h"

/* low <= dimension <= high, where the empty set has dimension -1. */
typedef struct {
    slong low, high;
} Range;

/* For an affine or spherical system, whose parameter is not a real one. If the ends differ, the job's error
 * says why. */
Range dimension_range(Job *job, const System *s);
