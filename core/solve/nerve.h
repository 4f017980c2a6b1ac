/* A finite union of convex sets, all closed or all open, has the homotopy type of its nerve: the simplicial
 * complex of the families that have a common point. */
#pragma once

#include "solve/job.h"
#include "spectral/bounds.h"

/* For a normalised affine system. Returns whether its one disjunction makes it such a union, and the nerve
 * was found. Then `b`, which is the caller's to clear, has the Betti numbers in the degrees below `degrees`,
 * and no others. */
bool nerve_betti(BettiBounds *b, Job *job, const System *s, slong degrees);
