/* The Euler characteristics of a set: reductions first, and then a route. */
#pragma once

#include "solve/job.h"

/* chi or chi_bm, as the question asks. It takes over the system. `answer` starts as {0}, and its steps are
 * to be cleared whatever the outcome. */
bool euler(Answer *answer, System system, Question question, Method method, Error *error);

/* The same by "auto", but it fails unless the named route is the first that is taken. */
bool euler_by_route(Answer *answer, System system, Question question, const char *route, Error *error);
