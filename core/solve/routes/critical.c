/* The routes that count critical points exactly. Each finds its answer before it proves that no point is
 * missing.
 */
#include "critical/critical.h"

#include <math.h>

#include "base/runtime.h"
#include "solve/route.h"

/* The solver has solved a system again so many times, before its primes are given up. */
enum { MOST_RECOUNTS = 4 };

static Verdict verdict_of(const Critical *c) {
    if (!c->count) return VERDICT_EMPTY;
    return c->pieces.enlarged ? VERDICT_UNKNOWN : VERDICT_INHABITED;
}

/* Returns whether no system had to be solved again. */
static bool certify(Critical *c, Job *job) {
    (void)job;
    progress_begin("proving that no critical point is missing", 0);
    return lagranges_certify(&c->systems, CERTAINTY_PROVED);
}

static bool learn_sample(Answer *known, Critical *c) {
    Witness w CLEARED_BY(witness_clear);
    witness_init(&w);
    const bool found = critical_sample(c->question == ASK_POINT ? &w.point : NULL, c);
    if (found) answer_learn_point(known, &w);
    return found;
}

static bool answer_by(Answer *answer, Job *job, Critical *c) {
    const bool counts = c->question & ASK_CHARACTERISTIC;
    for (int round = 0; round < MOST_RECOUNTS; round++) {
        const bool found = critical_find(c, job->error);
        if (!counts && learn_sample(answer, c)) return true;
        if (!found) return false;
        if (!counts && verdict_of(c) == VERDICT_UNKNOWN)
            return decline(job, "its singular points are too many to tell whether it is empty");
        if (!certify(c, job)) continue;
        if (counts) steps_add_constant(&answer->chi, critical_characteristic(c));
        else answer_learn_verdict(answer, verdict_of(c)); /* K8 */
        return true;
    }
    return decline(job, "the critical points are not proved complete");
}

static bool run_with(Answer *answer, Job *job, const Problem *problem, BarrierPolicy policy) {
    Critical c;
    job_use(job, METHOD_CRITICAL);
    if (!critical_init(&c, &problem->system, problem->question, policy, job->error)) return false;
    const bool ok = answer_by(answer, job, &c);
    critical_clear(&c);
    return ok;
}

static bool run_critical(Answer *answer, Job *job, const Problem *problem) {
    return run_with(answer, job, problem, BARRIERS_AS_NEEDED);
}

static double critical_estimate(const Survey *survey) { return critical_expected_seconds(survey->system); }

const Route CRITICAL_ROUTE = {.name = "critical",
                              .questions = ASK_CHARACTERISTIC,
                              .kind = ROUTE_MAY_DECLINE,
                              .stands_for = BY_CRITICAL,
                              .applies = suits_engines,
                              .seconds = critical_estimate,
                              .run = run_critical};

static bool run_barriers(Answer *answer, Job *job, const Problem *problem) {
    return run_with(answer, job, problem, BARRIERS_EVERYWHERE);
}

/* It has no estimate, and runs only when a test forces it. */
const Route BARRIERS_ROUTE = {.name = "barriers",
                              .questions = ASK_CHARACTERISTIC,
                              .kind = ROUTE_MAY_DECLINE,
                              .applies = suits_engines,
                              .run = run_barriers};

static bool is_conjunction(const Problem *problem) {
    return formula_is_conjunction(&problem->system.formula);
}

const Route CRITICAL_POINT_ROUTE = {.name = "critical",
                                    .questions = ASK_EMPTINESS | ASK_POINT,
                                    .kind = ROUTE_MAY_DECLINE,
                                    .stands_for = BY_CRITICAL,
                                    .applies = is_conjunction,
                                    .seconds = critical_estimate,
                                    .run = run_critical};
