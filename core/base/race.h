/* Racing several routes to one answer, when nothing tells beforehand which will be quick. */
#pragma once

#include "base/base.h"

/* Appends to the empty `result` its answer and returns true, or its reason and returns false. It may run
 * in a process of its own and be killed at any moment, so nothing else that it writes may be counted on;
 * or in this one, so it frees what it takes and leaves `context` fit for the next. */
typedef bool RaceTask(void *context, slong index, Text *result);

/* Task i starts after start_delays[i] seconds, or as soon as all earlier ones have failed. Returns the
 * index of the first to succeed, and replaces `result` by its bytes. If all fail it returns -1, with the
 * bytes of the last to end, or with a message if that one ran out of memory or crashed.
 *
 * The tasks share the threads and the memory that the computation may use, and may race in their turn.
 * Without a host, or inside parallel_for, they run in order in the calling thread. */
slong race(slong count, const double *start_delays, RaceTask *task, void *context, Text *result);
slong race_in_order(slong count, RaceTask *task, void *context, Text *result);

/* What gives each task a process. */
typedef slong RaceHost(slong count, const double *start_delays, RaceTask *task, void *context, Text *result);
void race_set_host(RaceHost *host);
