/* The host of races: a process for each task.
 *
 * A fork costs more than a small problem. So while requests are quick, the worker first tries the tasks
 * in order by itself, under an alarm. If it dies in such a trial, the program gives the request to a new
 * worker, which always begins by forking. docs/benchmarks.md has the gain. */
#pragma once

#include "worker/board.h"

/* In the worker: from now on `race` forks. */
void racers_install(Board *board);
void racers_begin_request(void);
