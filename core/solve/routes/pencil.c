/* The routes from a set to the pencil's integral on the sphere. H is the homogenisation of an affine set, and
 * E its part on the equator. */
#include <math.h>

#include "pencil/integral.h"
#include "reduce/bounded.h"
#include "reduce/forms.h"
#include "solve/route.h"
#include "sweep/sweep.h"

/* Takes over a system on the sphere. */
static bool add_integral(Answer *sum, Job *job, System s, StrictReading reading, slong scale) {
    Steps value = {0};
    if (reading == STRICT_CLOSED) formula_close(&s.formula); /* before atoms on one form are merged */
    system_normalise(&s);
    bool in_blocks = false;
    const bool ok = pencil_euler(&value, &in_blocks, &s, reading, job->error);
    if (in_blocks && !job->report->used[METHOD_PENCIL]) job_note(job, "blocks");
    job_use(job, METHOD_PENCIL);
    steps_add(&sum->chi, &value, scale);
    system_clear(&s);
    return ok;
}

/* Adds (H + equator * E) / 2 for an affine set, and the integral itself for one on the sphere. */
static bool add_set(Answer *sum, Job *job, const System *s, StrictReading reading, slong equator) {
    if (s->space != SPACE_AFFINE) return add_integral(sum, job, system_copy(s), reading, 1);
    Answer total = {0};
    const bool ok = add_integral(&total, job, system_on_sphere(s), reading, 1) &&
                    (!equator || add_integral(&total, job, system_at_infinity(s), reading, equator)) &&
                    steps_halve(&total.chi, job->error);
    steps_add(&sum->chi, &total.chi, 1);
    return ok;
}

static double plain_seconds(const Survey *survey) {
    return survey->bounded || prefers_closed_terms(survey) ? INFINITY : pencil_seconds(survey, 0);
}

static bool run_plain(Answer *sum, Job *job, const Problem *problem) {
    return add_set(sum, job, &problem->system, STRICT_EXACT, -1);
}

const Route PENCIL_ROUTE = {.name = "pencil",
                            .questions = ASK_BOREL_MOORE,
                            .kind = ROUTE_EXACT,
                            .methods = BY_PENCIL,
                            .seconds = plain_seconds,
                            .run = run_plain};

static bool has_no_eps(const Problem *problem) {
    return problem->system.space == SPACE_AFFINE &&
           (problem->question == ASK_BOREL_MOORE || formula_is_closed(&problem->system.formula));
}

static double bounded_seconds(const Survey *survey) {
    return survey->bounded && !prefers_closed_terms(survey) ? pencil_seconds(survey, 0) : INFINITY;
}

/* E is empty, so H is two copies of the set. */
static bool run_bounded(Answer *sum, Job *job, const Problem *problem) {
    if (!proved_bounded(&problem->system)) return decline(job, "the set is not proved bounded");
    job_note(job, "bounded, by a positive definite combination");
    return add_set(sum, job, &problem->system, STRICT_EXACT, 0);
}

const Route BOUNDED_ROUTE = {.name = "bounded",
                             .questions = ASK_CHARACTERISTIC,
                             .kind = ROUTE_EXACT,
                             .methods = BY_PENCIL,
                             .applies = has_no_eps,
                             .seconds = bounded_seconds,
                             .run = run_bounded};

/* Takes over a system on the sphere. A parameter must not occur in it. */
static bool is_transversal(System s) {
    bool fixed = true;
    System plain = system_new(SPACE_SPHERE, s.n, PARAMETER_NONE, 1);
    for (slong i = 0; i < s.count; i++) {
        fixed &= is_fixed(&s, i, 0);
        fmpz_mat_swap(system_add_form(&plain), system_form(&s, i));
    }
    plain.formula = formula_copy(&s.formula);
    Budget budget = sweep_allowance(&plain);
    const bool transversal = fixed && sweep_transversal(&plain, &budget);
    system_clear(&s);
    system_clear(&plain);
    return transversal;
}

static double transversal_seconds(const Survey *survey) {
    return survey->compact ? INFINITY : 1.5 * pencil_seconds(survey, 0);
}

/* Where H is transversal, strict inequalities may be closed. Where E is, it has a collar in H, so the affine
 * set has the homotopy type of a closed half of H. */
static bool run_transversal(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const bool reaches_equator = s->space == SPACE_AFFINE && !proved_bounded(s);
    if ((reaches_equator && !is_transversal(system_at_infinity(s))) ||
        (!formula_is_closed(&s->formula) && !is_transversal(system_on_sphere(s))))
        return decline(job, "the set is not proved transversal");
    job_note(job, reaches_equator ? "transversal at infinity" : "transversal");
    return add_set(sum, job, s, STRICT_CLOSED, reaches_equator);
}

const Route TRANSVERSAL_ROUTE = {.name = "transversal",
                                 .questions = ASK_CHI,
                                 .kind = ROUTE_MAY_DECLINE,
                                 .methods = BY_PENCIL,
                                 .applies = suits_engines,
                                 .seconds = transversal_seconds,
                                 .run = run_transversal};

static double infinitesimal_seconds(const Survey *survey) {
    if (survey->compact) return INFINITY;
    return pencil_seconds(survey, survey->bounded || survey->system->space != SPACE_AFFINE ? 1 : 2);
}

/* Each strict Q < 0 becomes Q <= -eps. The paper's ball is one more of those: X0^2 > 0. */
static bool run_infinitesimal(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (s->space != SPACE_AFFINE || proved_bounded(s)) {
        job_note(job, "infinitesimal margins");
        return add_set(sum, job, s, STRICT_SHIFTED, 0);
    }
    job_note(job, "infinitesimal ball");
    Answer total = {0};
    const bool ok = add_integral(&total, job, system_off_equator(s), STRICT_SHIFTED, 1) &&
                    steps_halve(&total.chi, job->error);
    steps_add(&sum->chi, &total.chi, 1);
    return ok;
}

const Route INFINITESIMAL_ROUTE = {.name = "infinitesimal",
                                   .questions = ASK_CHI,
                                   .kind = ROUTE_LAST,
                                   .methods = BY_PENCIL,
                                   .applies = suits_engines,
                                   .seconds = infinitesimal_seconds,
                                   .run = run_infinitesimal};
