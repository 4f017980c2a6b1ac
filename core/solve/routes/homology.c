/* Routes to Betti numbers that need no engine but the cells. */
#include <math.h>

#include "adjacency/topology.h"
#include "reduce/convex.h"
#include "solve/route.h"
#include "solve/solve.h"

/* Beyond this many constraints, no attempt is made to find that all but a few are redundant. */
enum { MOST_PRUNED = 40 };

static bool suits_cells(const Problem *problem) { return cells_apply(&problem->system); }

static bool is_plane(const Problem *problem) {
    const System *s = &problem->system;
    return suits_cells(problem) &&
           (s->n <= 3 || (system_free_dimension(s) <= 2 && decomposition_is_brief(s)));
}

static double adjacent_cells_seconds(const Survey *survey) { return cells_seconds(survey->system); }

static bool run_adjacent_cells(Answer *known, Job *job, const Problem *problem) {
    CellTopology topology;
    job_use(job, METHOD_DIRECT);
    if (!cells_topology(&topology, &problem->system, job->error)) return false;
    answer_learn_betti_numbers(known, topology.betti, sizeof topology.betti / sizeof *topology.betti);
    return true;
}

const Route PLANE_CELLS_ROUTE = {.name = "small direct",
                                 .questions = ASK_HOMOTOPY,
                                 .kind = ROUTE_BRIEF,
                                 .applies = is_plane,
                                 .run = run_adjacent_cells};
const Route ADJACENT_CELLS_ROUTE = {.name = "direct",
                                    .questions = ASK_HOMOTOPY,
                                    .kind = ROUTE_EXACT,
                                    .stands_for = BY_DIRECT,
                                    .applies = suits_cells,
                                    .seconds = adjacent_cells_seconds,
                                    .run = run_adjacent_cells};

static bool run_convex_shape(Answer *known, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (s->space != SPACE_AFFINE || !proved_convex(s)) return false;
    job_note(job, "convex");
    BettiBounds at_most_a_point = betti_of_point();
    at_most_a_point.low[0] = 0;
    answer_learn_betti(known, at_most_a_point);
    if (!answer_is_settled(known)) answer_learn_verdict(known, solve_emptiness(job, s));
    return true;
}

const Route CONVEX_SHAPE_ROUTE = {
    .name = "convex", .questions = ASK_HOMOTOPY, .kind = ROUTE_BRIEF, .run = run_convex_shape};

static bool run_quick_emptiness(Answer *known, Job *job, const Problem *problem) {
    (void)job;
    answer_learn_verdict(known, quick_emptiness(&problem->system));
    return true;
}

const Route QUICK_EMPTINESS_ROUTE = {
    .name = "emptiness", .questions = ASK_HOMOTOPY, .kind = ROUTE_BRIEF, .run = run_quick_emptiness};

static bool may_be_pruned(const Problem *problem) {
    return problem->system.formula.count >= 2 && problem->system.formula.count <= MOST_PRUNED;
}

static double pruning_seconds(const Survey *survey) { return 3e-3 * (double)survey->system->formula.count; }

/* An inequality or a disjunction is redundant if nothing satisfies the others and its negation. */
static bool run_pruning(Answer *known, Job *job, const Problem *problem) {
    System pruned = system_copy(&problem->system);
    bool changed = false;
    for (Formula *part = pruned.formula.parts; part < pruned.formula.parts + pruned.formula.count; part++) {
        if (part->signs == SIGN_ZERO) continue;
        formula_negate(part);
        const bool redundant = quick_emptiness(&pruned) == VERDICT_EMPTY;
        if (redundant) formula_clear(part);
        else formula_negate(part);
        changed |= redundant;
    }
    job_note(job, "redundant constraints");
    if (changed) return solve_instead(known, job, problem_new(pruned, ASK_HOMOTOPY));
    system_clear(&pruned);
    return false;
}

const Route PRUNING_ROUTE = {.name = "pruning",
                             .questions = ASK_HOMOTOPY,
                             .kind = ROUTE_MAY_DECLINE,
                             .applies = may_be_pruned,
                             .seconds = pruning_seconds,
                             .run = run_pruning};

/* The only degree that is open, or -1. It gives the alternating sum of the others. */
static slong sole_open_degree(slong *others, const BettiBounds *b) {
    slong degree = -1;
    *others = 0;
    for (slong i = 0; i < b->count; i++) {
        if (b->low[i] != b->high[i]) {
            if (degree >= 0) return -1;
            degree = i;
        } else if (b->low[i] == BETTI_UNBOUNDED ||
                   __builtin_add_overflow(*others, parity_sign(i) * b->low[i], others)) {
            return -1;
        }
    }
    return degree;
}

static double alternating_sum_seconds(const Survey *survey) {
    slong others;
    return sole_open_degree(&others, &survey->known->betti) < 0 ? INFINITY : 0.1;
}

/* chi gives the last number that is missing: so it counts the points of a finite set. */
static bool run_alternating_sum(Answer *known, Job *job, const Problem *problem) {
    slong others, chi;
    const slong degree = sole_open_degree(&others, &known->betti);
    if (degree < 0 || !solve_characteristic(&chi, job, &problem->system, ASK_CHI)) return false;
    job_note(job, "the Euler characteristic");
    known->betti.low[degree] = known->betti.high[degree] = parity_sign(degree) * (chi - others);
    return true;
}

const Route ALTERNATING_SUM_ROUTE = {.name = "characteristic",
                                     .questions = ASK_HOMOTOPY,
                                     .kind = ROUTE_MAY_DECLINE,
                                     .seconds = alternating_sum_seconds,
                                     .run = run_alternating_sum};
