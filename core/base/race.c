#include "base/race.h"

#include "base/runtime.h"

static const RaceHost *race_host;

void race_set_host(const RaceHost *host) { race_host = host; }

bool race_run_here(const Race *race, slong index) {
    Text result CLEARED_BY(text_clear) = {0};
    race->run(race->context, index, &result);
    return race->hear(race->context, &result);
}

bool race_in_order(const Race *race) {
    for (slong i = 0; i < race->count; i++)
        if (race_run_here(race, i)) return true;
    return false;
}

bool race_run(const Race *race) {
    /* A fork would copy the locks that other threads hold, and not the threads. */
    return !race_host || runtime_in_team() ? race_in_order(race) : race_host->run(race);
}

void race_report_fault(const Error *fault) {
    if (race_host && strstr(fault->message, "internal error")) race_host->report_fault(fault);
}
