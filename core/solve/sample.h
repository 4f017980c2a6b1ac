/* A point of a set as a user wants it: rational if the set has interior, and of length 1 on the sphere. */
#pragma once

#include "solve/quick.h"

/* In any space. An unknown verdict sets the job's error. An irrational point of the sphere is left as a
 * vector, for witness_coordinates to scale. */
Verdict sample(Witness *w, Job *job, const System *s);
