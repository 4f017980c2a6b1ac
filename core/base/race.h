/* Racing several routes to one answer, when nothing tells beforehand which will be quick. */
#pragma once

#include "base/base.h"

typedef struct {
    slong count;
    /* Task i starts after so many seconds, or as soon as all earlier ones have ended. */
    const double *start_delays;
    /* Appends what task `index` finds to the empty `result`. It may run in a process of its own and be killed
     * at any moment, so nothing else that it writes may be counted on; or in this one, so it frees what it
     * takes. */
    void (*run)(void *context, slong index, Text *result);
    /* Takes each result as it comes, in this process, and returns whether it ends the race. */
    bool (*hear)(void *context, const Text *result);
    void *context;
    Error *error; /* is set when a task runs out of memory, or crashes */
} Race;

/* Returns whether a result ended it. The tasks share the threads and the memory that the computation may use,
 * and may race in their turn. Without a host, or inside parallel_for, they run in order in the calling
 * thread. */
bool race_run(const Race *race);
bool race_in_order(const Race *race);
/* Runs and hears one task in this process. */
bool race_run_here(const Race *race, slong index);

/* If a task's error is an internal one, tells the user of it: the answer of another task would hide it. */
void race_report_fault(const Error *fault);

/* What gives each task a process. */
typedef struct {
    bool (*run)(const Race *race);
    void (*report_fault)(const Error *fault);
} RaceHost;

void race_set_host(const RaceHost *host);
