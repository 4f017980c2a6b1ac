#include "solve/quick.h"

#include "algebra/polyhedron.h"
#include "points/line_point.h"
#include "points/numerical_search.h"
#include "points/rational_systems.h"
#include "reduce/combination.h"
#include "reduce/half_spaces.h"
#include "reduce/reduce.h"

static bool apply_first(Job *job, Problem *problem, const Reduction *const *reductions) {
    const System *s = &problem->system;
    for (; *reductions && s->n && s->count; reductions++) {
        if (!(*reductions)->apply(problem)) continue;
        job_note(job, (*reductions)->name);
        return true;
    }
    return false;
}

void reduce_lightly(Job *job, Problem *problem) {
    static const Reduction *const LIGHT[] = {&LINEAR_EQUATIONS, &SEMIDEFINITE_FORMS, &SPAN_OF_EQUATIONS,
                                             NULL};
    do system_normalise(&problem->system);
    while (apply_first(job, problem, LIGHT));
}

void reduce_fully(Job *job, Problem *problem) {
    for (;;) {
        system_normalise(&problem->system);
        if (!problem->system.n || !problem->system.count) return;
        const char *name = reduce_once(problem, EFFORT_SLIGHT);
        if (!name) name = reduce_once(problem, EFFORT_ELIMINATION);
        if (!name) return;
        job_note(job, name);
    }
}

static void lift_through_first(Witness *w, const Problem *problem, slong count) {
    for (slong i = count - 1; i >= 0; i--) witness_lift(w, problem->moves[i].basis);
}

void lift_through_moves(Witness *w, const Problem *problem) {
    lift_through_first(w, problem, problem->move_count);
}

/* A join holds the sphere of its kernel. */
static bool take_from_join(Witness *w, const Problem *problem) {
    for (slong i = 0; i < problem->move_count; i++) {
        if (problem->moves[i].kind != MOVE_JOIN) continue;
        witness_set_column(w, problem->moves[i].direction, 0);
        lift_through_first(w, problem, i);
        return true;
    }
    return false;
}

static Verdict solve_polyhedron(Witness *w, const System *s) {
    if (s->space != SPACE_AFFINE) return VERDICT_UNKNOWN;
    HalfSpaces h;
    half_spaces_init(&h, s);
    fmpz *point = _fmpz_vec_init(s->n);
    const Feasibility feasibility =
        half_spaces_count(&h) == s->formula.count ? polyhedron_point(point, h.normals, h.strict) : LP_FAILED;
    matrix_reset(h.normals, s->n, 1);
    for (slong j = 0; j < s->n; j++) fmpz_swap(AT(h.normals, j, 0), point + j);
    if (feasibility == LP_FEASIBLE) witness_set_column(w, h.normals, 0);
    _fmpz_vec_clear(point, s->n);
    half_spaces_clear(&h);
    return feasibility == LP_FAILED     ? VERDICT_UNKNOWN
           : feasibility == LP_FEASIBLE ? VERDICT_INHABITED
                                        : VERDICT_EMPTY;
}

static Verdict solve_approach(Witness *w, Job *job, const System *s, Approach approach) {
    Problem near = problem_new(system_approach(s, approach), ASK_POINT);
    const Verdict verdict = quick_point(w, job, &near, GOAL_SIMPLE);
    problem_clear(&near);
    return verdict;
}

static Verdict solve_nearby(Witness *w, Job *job, const System *s) {
    if (solve_approach(w, job, s, APPROACH_INSIDE) == VERDICT_INHABITED) return VERDICT_INHABITED;
    const Answer before = *job->answer;
    if (solve_approach(w, job, s, APPROACH_OUTSIDE) == VERDICT_EMPTY) return VERDICT_EMPTY;
    *job->answer = before; /* a point of the larger set is no step toward the answer */
    return VERDICT_UNKNOWN;
}

Verdict quick_point(Witness *w, Job *job, Problem *problem, Goal goal) {
    static const Reduction *const HEAVY[] = {&COMMON_KERNEL, &LINEAR_INEQUALITIES, &SEMIDEFINITE_COMBINATION,
                                             NULL};
    const System *s = &problem->system;
    system_normalise(&problem->system);
    if (line_applies(s)) return line_point(w, s) < 0 ? VERDICT_EMPTY : VERDICT_INHABITED;
    Verdict verdict = VERDICT_UNKNOWN;
    do {
        reduce_lightly(job, problem);
        if (take_from_join(w, problem)) return VERDICT_INHABITED;
        if (!s->n || formula_is_false(&s->formula)) return VERDICT_EMPTY;
        if ((s->layers == 1 || !s->count) && search_point(w, s, goal, SEARCH_BRIEF)) {
            job_note(job, "a point, found numerically and checked");
            verdict = VERDICT_INHABITED;
        }
        if (verdict == VERDICT_UNKNOWN) verdict = solve_polyhedron(w, s);
    } while (verdict == VERDICT_UNKNOWN && apply_first(job, problem, HEAVY));
    if (verdict == VERDICT_UNKNOWN && s->layers > 1) verdict = solve_nearby(w, job, s);
    if (verdict == VERDICT_INHABITED) lift_through_moves(w, problem);
    return verdict;
}

Verdict quick_emptiness(const System *s) {
    Answer answer = {0};
    Job job = {.answer = &answer};
    Problem problem = problem_new(system_copy(s), ASK_POINT);
    Witness w;
    witness_init(&w);
    const Verdict verdict = quick_point(&w, &job, &problem, GOAL_ANY);
    witness_clear(&w);
    problem_clear(&problem);
    return verdict;
}
