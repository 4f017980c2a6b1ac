/* Whether a set is empty, and a point of it. */
#pragma once

#include "solve/quick.h"

/* For an affine or spherical system, whose parameter is not a real one. An unknown verdict sets the job's
 * error. */
Verdict decide_emptiness(Job *job, const System *s);

/* The same, but the verdict is "inhabited" only with a point. There must be no infinitesimal. */
Verdict find_point(Witness *w, Job *job, const System *s);
