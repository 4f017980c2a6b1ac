/* The routes that look for structure, and decline quickly if there is none. */
#include <math.h>

#include "reduce/reduce.h"
#include "solve/route.h"

enum { MOST_SYMMETRY_SIZE = 64 };

static bool fits_symmetry_search(const Problem *problem) { return problem->system.n <= MOST_SYMMETRY_SIZE; }

static double symmetry_seconds(const Survey *survey) {
    return 2e-4 + 1e-9 * pow((double)survey->system->n, 6);
}

static bool run_symmetry(Steps *sum, Job *job, const Problem *problem) {
    Problem reduced = problem_new(system_copy(&problem->system), problem->question);
    const char *name = reduce_by_symmetry(&reduced);
    if (name) {
        job_note(job, name);
        return job->solve(sum, job, reduced);
    }
    problem_clear(&reduced);
    return decline(job, "the set has no useful symmetry");
}

const Route SYMMETRY_ROUTE = {ROUTE_PROBE, BY_AUTO, fits_symmetry_search, symmetry_seconds, run_symmetry};
