/* The routes that hand a problem to one engine as it stands. */
#include <math.h>

#include "adjacency/topology.h"
#include "cad/direct.h"
#include "paper/paper.h"
#include "reduce/bounded.h"
#include "solve/route.h"
#include "sweep/sweep.h"

static bool run_paper(Answer *sum, Job *job, const Problem *problem) {
    slong chi = 0;
    job_use(job, METHOD_PAPER);
    if (!paper_euler(&chi, &problem->system, problem->question, job->error)) return false;
    steps_add_constant(&sum->chi, chi);
    return true;
}

const Route PAPER_ROUTE = {.name = "paper",
                           .questions = ASK_CHARACTERISTIC,
                           .kind = ROUTE_EXACT,
                           .stands_for = BY_PAPER,
                           .applies = suits_engines,
                           .run = run_paper};

/* On a compact set the two characteristics agree, and chi_bm needs no box. */
static Question direct_question(const Problem *problem) {
    const System *s = &problem->system;
    const bool compact = problem->question == ASK_CHI && s->space == SPACE_AFFINE && s->n <= MAX_LEVELS &&
                         formula_is_closed(&s->formula) && proved_bounded(s);
    return compact ? ASK_BOREL_MOORE : problem->question;
}

static double direct_estimate(const Survey *survey) {
    const System *s = survey->system;
    if (system_free_dimension(s) > MOST_DIRECT_VARIABLES) return INFINITY;
    return direct_seconds(s, survey->compact ? ASK_BOREL_MOORE : survey->question);
}

static bool run_direct(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    /* Under its own name it leans on no other proof, and in the plane a box costs nothing. */
    const bool plain =
        s->parameter != PARAMETER_REAL && (job->method == METHOD_DIRECT || system_free_dimension(s) <= 2);
    job_use(job, METHOD_DIRECT);
    return direct_euler(&sum->chi, s, plain ? problem->question : direct_question(problem), job->error);
}

const Route DIRECT_ROUTE = {.name = "direct",
                            .questions = ASK_CHARACTERISTIC,
                            .kind = ROUTE_EXACT,
                            .stands_for = BY_DIRECT,
                            .applies = suits_engines,
                            .seconds = direct_estimate,
                            .run = run_direct};

/* It would be done before the other routes' estimates were. */
static bool is_tiny(const Problem *problem) {
    return suits_engines(problem) &&
           direct_seconds(&problem->system, problem->question) < INSTANT_SECONDS / 10;
}

const Route SMALL_DIRECT_ROUTE = {.name = "small direct",
                                  .questions = ASK_CHARACTERISTIC,
                                  .kind = ROUTE_BRIEF,
                                  .applies = is_tiny,
                                  .run = run_direct};

static bool cells_take(const Problem *problem) {
    return problem->system.parameter != PARAMETER_REAL && !parameter_is_compound(problem->system.parameter) &&
           cells_apply(&problem->system);
}

/* Adjacency needs no eps, which repays its cost where "direct" would have one. */
static double cells_estimate(const Survey *survey) {
    if (formula_is_closed(&survey->system->formula) &&
        (survey->bounded || system_free_dimension(survey->system) <= 2))
        return INFINITY;
    return cells_seconds(survey->system);
}

static bool run_cells(Answer *sum, Job *job, const Problem *problem) {
    CellTopology topology;
    job_note(job, "adjacent cells");
    job_use(job, METHOD_DIRECT);
    if (!cells_topology(&topology, &problem->system, job->error)) return false;
    steps_add_constant(&sum->chi, topology.euler);
    return true;
}

const Route CELLS_ROUTE = {.name = "cells",
                           .questions = ASK_CHI,
                           .kind = ROUTE_EXACT,
                           .methods = BY_DIRECT,
                           .applies = cells_take,
                           .seconds = cells_estimate,
                           .run = run_cells};

static double sweep_estimate(const Survey *survey) { return sweep_expected_seconds(survey->system); }

static bool sweep_within(Answer *sum, Job *job, const Problem *problem, Budget budget) {
    slong chi;
    job_use(job, METHOD_SWEEP);
    if (!sweep_euler(&chi, &problem->system, problem->question, &budget, job->error)) return false;
    steps_add_constant(&sum->chi, chi);
    return true;
}

static bool run_sweep(Answer *sum, Job *job, const Problem *problem) {
    return sweep_within(sum, job, problem, sweep_allowance(&problem->system));
}

const Route SWEEP_ROUTE = {.name = "sweep",
                           .questions = ASK_CHARACTERISTIC,
                           .kind = ROUTE_MAY_DECLINE,
                           .stands_for = BY_SWEEP,
                           .applies = suits_engines,
                           .seconds = sweep_estimate,
                           .run = run_sweep};

/* From the first size on, exact elimination costs more than a sweep's first boxes. From the second, with two
 * forms, pencil_looks_generic costs more than a whole sweep, which is then given twice its estimate. */
enum { LARGE_SIZE = 80, HUGE_SIZE = 256 };

static bool is_large(const Problem *problem) {
    return problem->system.n >= LARGE_SIZE && suits_engines(problem) &&
           sweep_expected_seconds(&problem->system) < INFINITY;
}

/* Structure, which the reductions would use, shows in the rank or the determinant of a member. */
static bool run_early_sweep(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (s->count == 2 && s->n >= HUGE_SIZE &&
        sweep_within(sum, job, problem, (Budget){.seconds = 2 * sweep_expected_seconds(s)}))
        return true;
    return (s->count == 1 || pencil_looks_generic(s)) && run_sweep(sum, job, problem);
}

const Route EARLY_SWEEP_ROUTE = {.name = "early sweep",
                                 .questions = ASK_CHARACTERISTIC,
                                 .kind = ROUTE_EARLY,
                                 .methods = BY_SWEEP,
                                 .applies = is_large,
                                 .run = run_early_sweep};
