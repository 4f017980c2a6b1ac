/* The choice among the routes that the job's method may take. Each function narrows what is known of a
 * normalised problem's system. */
#pragma once

#include "solve/route.h"

/* The routes of one of the first two kinds. Returns whether the question is settled. */
bool choose_of_kind(RouteKind kind, Answer *known, Job *job, const Problem *problem);

/* The rest. Reductions can fill in a sparse system, so a decomposition may also be tried on `typed`, unless
 * that is NULL: the problem before them, of which `request` asks. Returns the one of the two that `known`
 * then tells of. */
const Problem *choose_route(Answer *known, Job *job, const Problem *problem, const Problem *typed,
                            const Answer *request);

/* NULL past the last. */
const Route *route_at(slong index);
