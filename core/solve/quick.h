/* Cheap proofs that a set is inhabited, or empty. Their cost is polynomial in the size of the system. */
#pragma once

#include "points/certify.h"
#include "reduce/problem.h"
#include "solve/job.h"

typedef enum { VERDICT_UNKNOWN, VERDICT_EMPTY, VERDICT_INHABITED } Verdict;

/* For an affine or spherical system, whose parameter is not a real one. */
Verdict quick_emptiness(const System *s);

/* The same for a problem that asks for a point and has no moves yet. It is left normalised and reduced, by
 * linear moves only. An inhabited one gets a point `w` of the set that it started as. */
Verdict quick_point(Witness *w, Job *job, Problem *problem, Goal goal);

/* Carries a point back through linear moves. */
void lift_through_moves(Witness *w, const Problem *problem);

/* Normalises, and applies the reductions that only pass to a subspace and cost next to nothing. */
void reduce_lightly(Job *job, Problem *problem);
/* Normalises, and applies every reduction that keeps the problem's question. */
void reduce_fully(Job *job, Problem *problem);
