#include "solve/methods.h"

#include <math.h>

#include "cells/direct.h"
#include "paper/paper.h"
#include "pencil/integral.h"
#include "reduce/bounded.h"
#include "solve/cost.h"
#include "sweep/sweep.h"

/* A sweep may take this many times what a generic system needs, before it declines. */
static const double PATIENCE = 300;
/* An exact method that looks as quick as this is just run. */
static const double INSTANT_SECONDS = 3e-3;

/* How method "pencil" gets from an affine set to the sphere. H is the homogenised set, E its equator. */
typedef enum {
    ROUTE_SPHERE,      /* it is there already */
    ROUTE_BOUNDED,     /* E is empty: H / 2 */
    ROUTE_BOREL_MOORE, /* (H - E) / 2 */
    ROUTE_TRANSVERSAL, /* (H + E) / 2 */
    ROUTE_BALL,        /* the paper's infinitesimal ball */
} Route;

typedef struct {
    Route route;
    bool strict; /* strict constraints need eps */
} Plan;

static Budget sweep_budget(const System *s, double most) {
    return (Budget){fmin(most, 0.05 + PATIENCE * sweep_expected_seconds(s)), false};
}

static bool run_sweep(Steps *sum, Job *job, const Problem *problem, double most_seconds, Error *error) {
    Budget budget = sweep_budget(&problem->system, most_seconds);
    slong chi;
    if (!sweep_euler(&chi, &problem->system, (problem->question == ASK_CHI), &budget, error)) return false;
    job->answer->used[METHOD_SWEEP] = true;
    steps_add_constant(sum, chi);
    return true;
}

bool try_early_sweep(Steps *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (job->method == METHOD_PENCIL || s->parameter != PARAMETER_NONE) return false;
    /* Structure, which the reductions would use, shows in the rank or the determinant of a member. */
    if (s->count > 1 && !pencil_looks_generic(s)) return false;
    Error ignored;
    return run_sweep(sum, job, problem, INFINITY, &ignored);
}

static Plan first_plan(const Problem *problem) {
    const System *s = &problem->system;
    const bool strict = (problem->question == ASK_CHI) && !formula_is_closed(&s->formula);
    if (s->space != SPACE_AFFINE) return (Plan){ROUTE_SPHERE, strict};
    if (!(problem->question == ASK_CHI)) return (Plan){ROUTE_BOREL_MOORE, false};
    return (Plan){proved_bounded(s) ? ROUTE_BOUNDED : ROUTE_BALL, strict};
}

/* Takes over a system on the sphere. */
static bool is_transversal(System s, double most_seconds) {
    bool fixed = true;
    for (slong m = 0; m < system_matrices(&s); m++)
        fixed &= m % s.layers == 0 || fmpz_mat_is_zero(s.forms + m);
    System plain = system_new(SPACE_SPHERE, s.n, PARAMETER_NONE, 1);
    for (slong i = 0; i < s.count; i++) fmpz_mat_swap(system_add_form(&plain), system_form(&s, i));
    plain.formula = formula_copy(&s.formula);
    Budget budget = sweep_budget(&plain, most_seconds);
    const bool transversal = fixed && sweep_transversal(&plain, &budget);
    system_clear(&s), system_clear(&plain);
    return transversal;
}

/* Drops eps where transversality is proved: strict inequalities may then be closed, and the equator
 * has a collar. */
static Plan improve_plan(Plan plan, const System *s, double most_seconds) {
    if (plan.strict && !is_transversal(system_on_sphere(s), most_seconds)) return plan;
    if (plan.route == ROUTE_BALL && !is_transversal(system_at_infinity(s), most_seconds)) return plan;
    return (Plan){plan.route == ROUTE_BALL ? ROUTE_TRANSVERSAL : plan.route, false};
}

static double plan_seconds(const System *s, Shape shape, Plan plan) {
    return pencil_seconds(s, shape, plan.route == ROUTE_BALL ? 2 : plan.strict);
}

/* Takes over a system on the sphere. */
static bool add_pencil(Steps *sum, System s, slong scale, bool ordinary, bool strict, Error *error) {
    Steps value = {0};
    if (ordinary && !strict) formula_close(&s.formula);
    system_normalise(&s);
    const bool ok = pencil_euler(&value, &s, ordinary, error);
    steps_add(sum, &value, scale);
    system_clear(&s);
    return ok;
}

static bool run_pencil(Steps *sum, Job *job, const Problem *problem, Plan plan) {
    static const char *const notes[] = {NULL, "bounded, by a positive definite combination", NULL,
                                        "transversal at infinity", "infinitesimal ball"};
    const System *s = &problem->system;
    const bool ordinary = (problem->question == ASK_CHI), ball = plan.route == ROUTE_BALL;
    job->answer->used[METHOD_PENCIL] = true;
    if (notes[plan.route]) job_note(job, notes[plan.route]);
    Steps total = {0};
    bool ok = add_pencil(&total, ball ? system_off_equator(s) : system_on_sphere(s), 1, ordinary,
                         plan.strict || ball, job->error);
    if (ok && (plan.route == ROUTE_BOREL_MOORE || plan.route == ROUTE_TRANSVERSAL))
        ok = add_pencil(&total, system_at_infinity(s), ordinary ? 1 : -1, ordinary, false, job->error);
    ok = ok && (plan.route == ROUTE_SPHERE || steps_halve(&total, job->error));
    steps_add(sum, &total, 1);
    return ok;
}

static bool run_direct(Steps *sum, Job *job, const System *s, bool ordinary) {
    job->answer->used[METHOD_DIRECT] = true;
    return direct_euler(sum, s, ordinary, job->error);
}

static bool run_chosen(Steps *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const bool automatic = job->method == METHOD_AUTO;
    if (automatic && direct_seconds(s, (problem->question == ASK_CHI)) < INSTANT_SECONDS / 10)
        return run_direct(sum, job, s, (problem->question == ASK_CHI));
    const Shape shape = pencil_shape(s);
    if (shape.largest < s->n) job_note(job, "blocks");
    Plan plan = first_plan(problem);
    const bool direct_ordinary =
        (problem->question == ASK_CHI) && (plan.strict || plan.route != ROUTE_BOUNDED);
    const double direct = automatic ? direct_seconds(s, direct_ordinary) : INFINITY;
    double exact = fmin(direct, plan_seconds(s, shape, plan));

    /* The sweep gets about the time that an exact method would take, so little is lost either way. */
    const double hopeful = fmin(direct, pencil_seconds(s, shape, 0));
    Error ignored;
    if (automatic && exact > INSTANT_SECONDS && sweep_expected_seconds(s) < exact &&
        run_sweep(sum, job, problem, sqrt(exact * hopeful) + 4 * sweep_expected_seconds(s), &ignored))
        return true;
    if ((plan.strict || plan.route == ROUTE_BALL) &&
        (!automatic || (exact > INSTANT_SECONDS && hopeful < direct)))
        plan = improve_plan(plan, s, fmax(exact / 4, 0.02));
    if (direct < plan_seconds(s, shape, plan)) return run_direct(sum, job, s, direct_ordinary);
    return run_pencil(sum, job, problem, plan);
}

bool run_method(Steps *sum, Job *job, const Problem *problem) {
    slong chi = 0;
    switch (job->method) {
    case METHOD_PAPER:
        job->answer->used[METHOD_PAPER] = true;
        if (!paper_euler(&chi, &problem->system, (problem->question == ASK_CHI), job->error)) return false;
        steps_add_constant(sum, chi);
        return true;
    case METHOD_DIRECT: return run_direct(sum, job, &problem->system, (problem->question == ASK_CHI));
    case METHOD_SWEEP: return run_sweep(sum, job, problem, INFINITY, job->error);
    default: return run_chosen(sum, job, problem);
    }
}
