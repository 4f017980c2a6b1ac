/* The routes that read Betti numbers, or emptiness, from the inertia of the pencil. */
#include <math.h>

#include "solve/route.h"
#include "spectral/betti.h"
#include "spectral/wedges.h"
#include "sweep/trace.h"

/* The most constraints whose pairs are all tried, and the most variables in which a trace is brief. */
enum { MOST_PAIRED = 12, MOST_BRIEFLY_TRACED = 20 };

static Verdict verdict_of(const BettiBounds *b) {
    for (slong i = 0; i < b->count; i++)
        if (b->low[i]) return VERDICT_INHABITED;
    return betti_proves_empty(b) ? VERDICT_EMPTY : VERDICT_UNKNOWN;
}

/* Under "auto", the pencil's reason would not be the one that keeps emptiness open. */
static bool read_pencil(Answer *known, Job *job, const Problem *problem, CurveTracer *tracer) {
    BettiBounds b;
    Error ignored;
    const bool gives_reason = problem->question == ASK_HOMOTOPY || job->method != METHOD_AUTO;
    if (!pencil_betti(&b, &problem->system, tracer, gives_reason ? job->error : &ignored)) return false;
    job_use(job, tracer ? METHOD_SWEEP : METHOD_PENCIL);
    answer_learn_verdict(known, verdict_of(&b));
    answer_learn_betti(known, b);
    return true;
}

static bool run_spectral(Answer *known, Job *job, const Problem *problem) {
    return read_pencil(known, job, problem, NULL);
}

static bool has_two_forms(const Problem *problem) { return problem->system.count <= 2; }

/* With more than three forms it declines at once, unless they span only two dimensions. */
static double spectral_seconds(const Survey *survey) {
    const System *s = survey->system;
    if (s->count <= 2) return INFINITY;
    return s->count == 3 ? 1e-2 + 1e-8 * pow((double)s->n, 6) : 1e-2;
}

const Route TWO_FORMS_ROUTE = {.name = "two forms",
                               .questions = ASK_HOMOTOPY,
                               .kind = ROUTE_BRIEF,
                               .applies = has_two_forms,
                               .run = run_spectral};
const Route SPECTRAL_ROUTE = {.name = "pencil",
                              .questions = ASK_HOMOTOPY | ASK_EMPTINESS,
                              .kind = ROUTE_MAY_DECLINE,
                              .stands_for = BY_PENCIL,
                              .seconds = spectral_seconds,
                              .run = run_spectral};

static bool has_curve(const Problem *problem) {
    const System *s = &problem->system;
    return s->count == 3 && s->parameter == PARAMETER_NONE && system_span(s) == 3;
}

static bool run_traced(Answer *known, Job *job, const Problem *problem) {
    return read_pencil(known, job, problem, sweep_trace);
}

/* For all the Betti numbers a brief trace goes first and alone, as the exact routes would only take its
 * processors. Emptiness and low degrees have quicker routes, unless it takes only some milliseconds. A curve
 * that is nearly singular needs more, and may be easier for the pencil: that is left to the race. */
static bool run_traced_early(Answer *known, Job *job, const Problem *problem) {
    if (job->method == METHOD_SWEEP) return run_traced(known, job, problem);
    const bool goes_first = problem->system.n <= MOST_BRIEFLY_TRACED ||
                            (known->question == ASK_HOMOTOPY && known->degrees == WORD_MAX);
    return goes_first && read_pencil(known, job, problem, sweep_trace_briefly);
}

static double traced_seconds(const Survey *survey) { return 2 * sweep_expected_seconds(survey->system); }

const Route EARLY_CURVE_ROUTE = {.name = "early sweep",
                                 .questions = ASK_HOMOTOPY | ASK_EMPTINESS,
                                 .kind = ROUTE_BRIEF,
                                 .methods = BY_SWEEP,
                                 .applies = has_curve,
                                 .run = run_traced_early};
const Route CURVE_ROUTE = {.name = "sweep",
                           .questions = ASK_HOMOTOPY | ASK_EMPTINESS,
                           .kind = ROUTE_MAY_DECLINE,
                           .applies = has_curve,
                           .seconds = traced_seconds,
                           .run = run_traced};

static bool pair_is_empty(const System *s, slong first, slong second) {
    System pair CLEARED_BY(system_clear) = system_copy(s);
    for (slong i = 0; i < pair.formula.count; i++)
        if (i != first && i != second) formula_clear(pair.formula.parts + i);
    system_normalise(&pair);
    BettiBounds b CLEARED_BY(betti_bounds_clear) = {0};
    Error ignored;
    return pair.count <= 2 && pencil_betti(&b, &pair, NULL, &ignored) && verdict_of(&b) == VERDICT_EMPTY;
}

/* The pencil of two forms is cheap at any size, and decides however narrowly they miss each other. */
static bool run_pairs(Answer *known, Job *job, const Problem *problem) {
    const slong count = problem->system.formula.count;
    if (has_two_forms(problem)) return run_spectral(known, job, problem);
    for (slong first = 0; count <= MOST_PAIRED && first < count; first++)
        for (slong second = first + 1; second < count; second++) {
            if (!pair_is_empty(&problem->system, first, second)) continue;
            job_use(job, METHOD_PENCIL);
            answer_learn_verdict(known, VERDICT_EMPTY);
            return true;
        }
    return false;
}

const Route PAIRS_ROUTE = {
    .name = "pairs", .questions = ASK_EMPTINESS | ASK_POINT, .kind = ROUTE_BRIEF, .run = run_pairs};
