/* Routes to Betti numbers by the cells, or by another set that has the same ones. */
#include <math.h>

#include "adjacency/topology.h"
#include "reduce/convex.h"
#include "sets/constraints.h"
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

static bool is_irrational_conjunction(const Problem *problem) {
    const System *s = &problem->system;
    return s->layers > 1 && parameter_number(s->parameter) && s->count <= 3 &&
           formula_is_conjunction(&s->formula) && find_relation(s, SIGNS_NE) < 0;
}

static double neighbour_seconds(const Survey *survey) {
    return 1e-2 + sweep_expected_seconds(survey->system);
}

/* S27 and S1. Beyond three forms the rational set would have no further route. */
static bool run_neighbour(Answer *known, Job *job, const Problem *problem) {
    Budget budget = sweep_allowance(&problem->system);
    System near;
    if (!sweep_transversal_neighbour(&near, &problem->system, &budget)) {
        system_clear(&near);
        return false;
    }
    job_note(job, "a rational set nearby");
    return solve_instead(known, job, problem_new(near, ASK_HOMOTOPY));
}

const Route TRANSVERSAL_NEIGHBOUR_ROUTE = {.name = "rational neighbour",
                                           .questions = ASK_HOMOTOPY,
                                           .kind = ROUTE_MAY_DECLINE,
                                           .applies = is_irrational_conjunction,
                                           .seconds = neighbour_seconds,
                                           .run = run_neighbour};

static bool is_quickly_bounded(const System *s) {
    System far CLEARED_BY(system_clear) = system_at_infinity(s);
    formula_close(&far.formula);
    return quick_emptiness(&far) == VERDICT_EMPTY;
}

/* Only a set with interior gains, and the pencil takes complements itself. */
static bool has_useful_complement(const Problem *problem) {
    const System *s = &problem->system;
    return s->space != SPACE_PROJECTIVE && s->n > 4 && !count_equations(s) && (s->count > 2 || s->layers > 1);
}

/* M10 in docs/theory/morse.md. */
static bool run_alexander(Answer *known, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (job->in_complement) return false;
    System rest CLEARED_BY(system_clear) = system_copy(s);
    formula_negate(&rest.formula);
    const bool is_affine = s->space == SPACE_AFFINE, is_bounded = is_affine && is_quickly_bounded(s);
    if (is_affine && !is_bounded && !is_quickly_bounded(&rest)) return false;
    Job dual = *job;
    dual.in_complement = true;
    Answer other CLEARED_BY(answer_clear) = answer_new(ASK_HOMOTOPY);
    job_note(job, "Alexander duality");
    solve_piece(&other, &dual, problem_new(system_copy(&rest), ASK_HOMOTOPY));
    const ComplementKind kind = is_bounded ? OF_COBOUNDED_SET : is_affine ? OF_BOUNDED_SET : OF_SPHERICAL_SET;
    answer_learn_betti(known, betti_of_complement(other.betti, s->n - 1, kind));
    other.betti = (BettiBounds){0};
    return true;
}

const Route ALEXANDER_ROUTE = {.name = "complement",
                               .questions = ASK_HOMOTOPY,
                               .kind = ROUTE_MAY_DECLINE,
                               .applies = has_useful_complement,
                               .fixed_seconds = 0.1,
                               .run = run_alexander};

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
