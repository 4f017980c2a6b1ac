#include "base/race.h"

#include "base/runtime.h"

static RaceHost *race_host;

void race_set_host(RaceHost *host) { race_host = host; }

slong race_in_order(slong count, RaceTask *task, void *context, Text *result) {
    for (slong i = 0; i < count; i++) {
        text_clear(result);
        if (task(context, i, result)) return i;
    }
    return -1;
}

slong race(slong count, const double *start_delays, RaceTask *task, void *context, Text *result) {
    text_clear(result);
    /* A fork would copy the locks that other threads hold, and not the threads. */
    if (!race_host || runtime_in_team()) return race_in_order(count, task, context, result);
    return race_host(count, start_delays, task, context, result);
}
