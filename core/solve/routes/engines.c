/* The routes that hand a problem to one engine as it stands. */
#include <math.h>

#include "adjacency/topology.h"
#include "cad/direct.h"
#include "paper/paper.h"
#include "reduce/bounded.h"
#include "solve/route.h"
#include "sweep/sweep.h"

static double paper_seconds(const Survey *survey) {
    (void)survey;
    return 1;
}

static bool run_paper(Steps *sum, Job *job, const Problem *problem) {
    slong chi = 0;
    job_use(job, METHOD_PAPER);
    if (!paper_euler(&chi, &problem->system, problem->question, job->error)) return false;
    steps_add_constant(sum, chi);
    return true;
}

const Route PAPER_ROUTE = {"paper", ROUTE_EXACT, BY_PAPER, suits_engines, paper_seconds, run_paper};

/* On a compact set the two characteristics agree, and chi_bm needs no box. */
static Question direct_question(const Problem *problem) {
    const System *s = &problem->system;
    const bool compact = problem->question == ASK_CHI && s->space == SPACE_AFFINE && s->n <= MAX_LEVELS &&
                         formula_is_closed(&s->formula) && proved_bounded(s);
    return compact ? ASK_BOREL_MOORE : problem->question;
}

static double direct_estimate(const Survey *survey) {
    const System *s = survey->system;
    const bool compact = survey->bounded && formula_is_closed(&s->formula);
    return direct_seconds(s, compact ? ASK_BOREL_MOORE : survey->question);
}

static bool run_direct(Steps *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    /* Under its own name it leans on no other proof, and in the plane a box costs nothing. */
    const bool plain = s->parameter != PARAMETER_REAL && (job->method == METHOD_DIRECT || s->n <= 3);
    job_use(job, METHOD_DIRECT);
    return direct_euler(sum, s, plain ? problem->question : direct_question(problem), job->error);
}

const Route DIRECT_ROUTE = {"direct",      ROUTE_EXACT,     BY_AUTO | BY_DIRECT,
                            suits_engines, direct_estimate, run_direct};

static bool cells_take(const Problem *problem) {
    return problem->question == ASK_CHI && problem->system.parameter != PARAMETER_REAL &&
           !parameter_is_compound(problem->system.parameter) && cells_apply(&problem->system);
}

/* Adjacency needs no eps, which repays its cost where "direct" would have one. */
static double cells_seconds(const Survey *survey) {
    const double count = (double)survey->system->count;
    if (formula_is_closed(&survey->system->formula) && (survey->bounded || survey->system->n < 4))
        return INFINITY;
    return survey->system->n < 4 ? 1e-3 + 2e-5 * count * count : 4e-3 + 1e-4 * pow(count, 4);
}

static bool run_cells(Steps *sum, Job *job, const Problem *problem) {
    CellTopology topology;
    job_note(job, "adjacent cells");
    job_use(job, METHOD_DIRECT);
    if (!cells_topology(&topology, &problem->system, job->error)) return false;
    steps_add_constant(sum, topology.euler);
    return true;
}

const Route CELLS_ROUTE = {"cells", ROUTE_EXACT, BY_AUTO | BY_DIRECT, cells_take, cells_seconds, run_cells};

static double sweep_estimate(const Survey *survey) { return sweep_expected_seconds(survey->system); }

static bool run_sweep(Steps *sum, Job *job, const Problem *problem) {
    Budget budget = sweep_allowance(&problem->system);
    slong chi;
    job_use(job, METHOD_SWEEP);
    if (!sweep_euler(&chi, &problem->system, problem->question, &budget, job->error)) return false;
    steps_add_constant(sum, chi);
    return true;
}

const Route SWEEP_ROUTE = {"sweep",       ROUTE_GAMBLE,   BY_AUTO | BY_SWEEP,
                           suits_engines, sweep_estimate, run_sweep};
