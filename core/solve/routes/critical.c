/* The routes that count critical points exactly. They have the answer before they prove it. */
#include "critical/critical.h"

#include <math.h>

#include "base/runtime.h"
#include "solve/proof.h"
#include "solve/route.h"

/* Shows what was found as probable, and proves it. Returns false if a system had to be solved again. */
static bool learn_if_complete(Answer *answer, Job *job, const Problem *problem, Critical *c) {
    Answer found CLEARED_BY(answer_clear) = answer_new(problem->question);
    found.has_chi = true;
    if (asks_characteristic(problem)) steps_add_constant(&found.chi, critical_characteristic(c));
    else if (c->count) found.dimension = (Range){0, c->set.variables}; /* K8 */
    progress_set_favour(RACER_FAVOURED);
    if (!lagranges_certify(&c->systems, proof_begin(job, problem, &found))) return false;
    proof_end(job, lagranges_certainty(&c->systems));
    if (asks_characteristic(problem)) steps_add_constant(&answer->chi, steps_value(&found.chi, 0));
    else answer_learn_verdict(answer, answer_verdict(&found));
    return true;
}

static bool learn_sample(Answer *known, Critical *c) {
    Witness w CLEARED_BY(witness_clear);
    witness_init(&w);
    const bool found = critical_sample(c->question == ASK_POINT ? &w.point : NULL, c);
    if (found) answer_learn_point(known, &w);
    return found;
}

static bool answer_by(Answer *answer, Job *job, const Problem *problem, Critical *c) {
    for (int round = 0; round < MOST_RECOUNTS; round++) {
        if (!critical_find(c, job->error)) return false;
        if (!asks_characteristic(problem) && learn_sample(answer, c)) return true;
        if (c->pieces.enlarged && c->count)
            return decline(job, "its singular points are too many to tell whether it is empty");
        if (learn_if_complete(answer, job, problem, c)) return true;
    }
    return decline(job, "the critical points are not proved complete");
}

static bool run_with(Answer *answer, Job *job, const Problem *problem, BarrierPolicy policy) {
    Critical c;
    job_use(job, METHOD_CRITICAL);
    if (!critical_init(&c, &problem->system, problem->question, policy, job->error)) return false;
    const bool ok = answer_by(answer, job, problem, &c);
    critical_clear(&c);
    progress_set_favour(RACER_ORDINARY);
    return ok;
}

static bool run_critical(Answer *answer, Job *job, const Problem *problem) {
    return run_with(answer, job, problem, BARRIERS_AS_NEEDED);
}

/* It is never surely quick, since singular points raise the cost. As a last resort it leaves the first
 * moments of a race to the routes that gain from structure, which its estimate does not see. */
static double critical_estimate(const Survey *survey) {
    return fmax(critical_expected_seconds(survey->system), INSTANT_SECONDS);
}

const Route CRITICAL_ROUTE = {.name = "critical",
                              .questions = ASK_CHARACTERISTIC,
                              .kind = ROUTE_LAST,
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
                                    .kind = ROUTE_LAST,
                                    .stands_for = BY_CRITICAL,
                                    .applies = is_conjunction,
                                    .seconds = critical_estimate,
                                    .run = run_critical};
