/* The table of routes, and the choice among them. */
#pragma once

#include "solve/job.h"

/* In more variables, "direct" has no chance on a system that the other routes find hard. */
enum { MOST_DIRECT_VARIABLES = 16 };

/* Adds the value of a reduced problem's system, by a route that the job's method may take. */
bool choose_route(Steps *sum, Job *job, const Problem *problem);

/* NULL past the last. */
const char *route_name(slong index);

/* Adds the value of a large system that looks generic, if the method allows a sweep and that succeeds. */
bool try_early_sweep(Steps *sum, Job *job, const Problem *problem);
