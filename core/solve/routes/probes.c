/* The routes that look for structure, and decline quickly if there is none. */
#include <math.h>

#include "reduce/bounded.h"
#include "reduce/combination.h"
#include "reduce/convex.h"
#include "reduce/reduce.h"
#include "solve/quick.h"
#include "solve/route.h"

enum { MOST_SYMMETRY_SIZE = 64 };

/* Takes over a problem, and solves it if a reduction of that name has changed it. */
static bool go_on(Steps *sum, Job *job, Problem reduced, const char *name) {
    if (!name) {
        problem_clear(&reduced);
        return decline(job, "the set has no structure to reduce");
    }
    job_note(job, name);
    return job->solve(sum, job, reduced);
}

static bool fits_symmetry_search(const Problem *problem) { return problem->system.n <= MOST_SYMMETRY_SIZE; }

static double symmetry_seconds(const Survey *survey) {
    return 2e-4 + 1e-9 * pow((double)survey->system->n, 6);
}

static bool run_symmetry(Steps *sum, Job *job, const Problem *problem) {
    Problem reduced = problem_new(system_copy(&problem->system), problem->question);
    const char *name = reduce_by_symmetry(&reduced);
    return go_on(sum, job, reduced, name);
}

const Route SYMMETRY_ROUTE = {"symmetry",           ROUTE_PROBE,      BY_AUTO,
                              fits_symmetry_search, symmetry_seconds, run_symmetry};

static bool is_conjunction_of_several(const Problem *problem) {
    const System *s = &problem->system;
    return s->count > 2 && s->layers == 1 && formula_is_conjunction(&s->formula);
}

static double certificate_seconds(const Survey *survey) {
    return 1e-3 + 2e-7 * (double)survey->system->count * pow((double)survey->system->n, 3);
}

static bool asks_chi_of_affine_set(const Problem *problem) {
    const System *s = &problem->system;
    return s->space == SPACE_AFFINE && is_conjunction_of_several(problem) &&
           (problem->question == ASK_CHI || formula_is_closed(&s->formula));
}

/* A convex set is empty or contractible; if it is compact too, chi_bm is chi. */
static bool run_convex(Steps *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const bool convex = proved_convex(s) && (problem->question == ASK_CHI || proved_bounded(s));
    const Verdict verdict = convex ? quick_emptiness(s) : VERDICT_UNKNOWN;
    if (verdict == VERDICT_UNKNOWN)
        return decline(job, "the set is not proved convex and inhabited, or empty");
    job_note(job, "convex");
    steps_add_constant(sum, verdict == VERDICT_INHABITED);
    return true;
}

static double convex_seconds(const Survey *survey) { return certificate_seconds(survey) / 10; }

const Route CONVEX_ROUTE = {"convex",       ROUTE_PROBE, BY_AUTO, asks_chi_of_affine_set,
                            convex_seconds, run_convex};

static double combination_seconds(const Survey *survey) { return 20 * certificate_seconds(survey); }

static bool run_combination(Steps *sum, Job *job, const Problem *problem) {
    Problem reduced = problem_new(system_copy(&problem->system), problem->question);
    const bool applied = SEMIDEFINITE_COMBINATION.apply(&reduced);
    return go_on(sum, job, reduced, applied ? SEMIDEFINITE_COMBINATION.name : NULL);
}

const Route COMBINATION_ROUTE = {"combination",       ROUTE_PROBE,    BY_AUTO, is_conjunction_of_several,
                                 combination_seconds, run_combination};
