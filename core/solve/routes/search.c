/* The routes that find a point, or a part of some dimension. Near a point where m equations have independent
 * gradients and the inequalities are strict, the set is a manifold of codimension m. */
#include "solve/routes/search.h"

#include <math.h>

#include "algebra/polyhedron.h"
#include "cad/first_cell.h"
#include "points/rational_systems.h"
#include "points/zeros.h"
#include "reduce/half_spaces.h"
#include "sets/constraints.h"
#include "solve/route.h"
#include "solve/solve.h"

enum { ASK_FOR_POINTS = ASK_EMPTINESS | ASK_POINT };

/* A fixed irrational number becomes one more unknown. */
bool learn_from_search(Answer *known, const System *s, SearchEffort effort) {
    const Goal goal = known->question == ASK_POINT ? GOAL_SIMPLE : GOAL_ANY;
    Witness w CLEARED_BY(witness_clear);
    witness_init(&w);
    bool found = s->layers == 1 && search_point(&w, s, goal, effort);
    if (s->layers > 1 && parameter_number(s->parameter)) {
        fmpz_mat_t projection;
        fmpz_mat_init(projection, 0, 0);
        System graph = system_with_number_as_variable(projection, s);
        found = search_point(&w, &graph, goal, SEARCH_BRIEF) || search_point(&w, &graph, goal, effort);
        if (found) witness_lift(&w, projection);
        system_clear(&graph);
        fmpz_mat_clear(projection);
    }
    if (found) answer_learn_point(known, &w);
    return found;
}

static bool find_regular_point(Answer *known, const System *s, SearchEffort effort) {
    if (s->layers > 1) return false;
    System open CLEARED_BY(system_clear) = system_interior(s, is_equation);
    const slong dimension = search_manifold(&open, answer_for_rest(known).wanted.low + 1, effort);
    answer_learn_dimension(known, dimension, WORD_MAX);
    return dimension >= 0;
}

static bool search(Answer *known, Job *job, const System *s, SearchEffort effort) {
    const bool measures = known->question == ASK_DIMENSION;
    job_note(job, measures ? "a regular point" : "a point, found numerically and checked");
    return measures ? find_regular_point(known, s, effort) : learn_from_search(known, s, effort);
}

static bool is_rational(const Problem *problem) { return problem->system.layers == 1; }

static bool run_brief_search(Answer *known, Job *job, const Problem *problem) {
    return search(known, job, &problem->system, SEARCH_BRIEF);
}

const Route BRIEF_SEARCH_ROUTE = {.name = "brief search",
                                  .questions = ASK_FOR_POINTS,
                                  .kind = ROUTE_EARLY,
                                  .applies = is_rational,
                                  .run = run_brief_search};
const Route REGULAR_POINT_ROUTE = {
    .name = "brief search", .questions = ASK_DIMENSION, .kind = ROUTE_BRIEF, .run = run_brief_search};

static bool run_patient_search(Answer *known, Job *job, const Problem *problem) {
    return search(known, job, &problem->system, SEARCH_PATIENT);
}

const Route PATIENT_SEARCH_ROUTE = {.name = "patient search",
                                    .questions = ASK_FOR_POINTS | ASK_DIMENSION,
                                    .kind = ROUTE_MAY_DECLINE,
                                    .fixed_seconds = 0.01,
                                    .run = run_patient_search};

static bool is_polyhedron(const Problem *problem) {
    const System *s = &problem->system;
    for (slong i = 0; i < s->formula.count; i++)
        if (!is_half_space(s, s->formula.parts + i)) return false;
    return s->space == SPACE_AFFINE;
}

static bool run_polyhedron(Answer *known, Job *job, const Problem *problem) {
    HalfSpaces h;
    half_spaces_init(&h, &problem->system);
    const slong n = problem->system.n;
    fmpz *point = _fmpz_vec_init(n);
    const Feasibility feasibility = polyhedron_point(point, h.normals, h.strict);
    job_note(job, "linear inequalities");
    if (feasibility == LP_FEASIBLE) {
        matrix_reset(h.normals, n, 1);
        for (slong j = 0; j < n; j++) fmpz_swap(AT(h.normals, j, 0), point + j);
        answer_learn_column(known, h.normals);
    } else if (feasibility != LP_FAILED) {
        answer_learn_verdict(known, VERDICT_EMPTY);
    }
    _fmpz_vec_clear(point, n);
    half_spaces_clear(&h);
    return feasibility != LP_FAILED;
}

const Route POLYHEDRON_ROUTE = {.name = "polyhedron",
                                .questions = ASK_FOR_POINTS,
                                .kind = ROUTE_EARLY,
                                .applies = is_polyhedron,
                                .run = run_polyhedron};

static bool has_parameter(const Problem *problem) { return problem->system.layers > 1; }

/* A point of a rational set just inside is one of this set, and if a rational set just around it is empty, so
 * is it. */
static bool run_rational_neighbours(Answer *known, Job *job, const Problem *problem) {
    Job quick = *job;
    quick.quick = true;
    Answer inner = answer_for_rest(known);
    solve_piece(&inner, &quick,
                problem_new(system_approach(&problem->system, APPROACH_INSIDE), problem->question));
    if (inner.point) answer_learn_point(known, inner.point);
    if (answer_verdict(&inner) == VERDICT_INHABITED) answer_learn_verdict(known, VERDICT_INHABITED);
    answer_clear(&inner);
    if (answer_is_settled(known)) return true;
    System outer CLEARED_BY(system_clear) = system_approach(&problem->system, APPROACH_OUTSIDE);
    if (solve_emptiness(&quick, &outer) == VERDICT_EMPTY) answer_learn_verdict(known, VERDICT_EMPTY);
    return answer_is_settled(known);
}

const Route RATIONAL_NEIGHBOURS_ROUTE = {.name = "rational neighbours",
                                         .questions = ASK_FOR_POINTS,
                                         .kind = ROUTE_EARLY,
                                         .applies = has_parameter,
                                         .run = run_rational_neighbours};

bool learn_from_cells(Answer *known, const System *s, Range wanted, Error *error) {
    Witness w CLEARED_BY(witness_clear);
    witness_init(&w);
    CellQuery query = {.least = wanted.low + 1,
                       .enough = wanted.high,
                       .sample = known->question == ASK_POINT ? &w.point : NULL};
    const bool ok = find_cell(&query, s, error);
    const bool stopped_early = query.dimension >= query.enough;
    if (ok)
        answer_learn_dimension(known, query.dimension,
                               stopped_early ? WORD_MAX : FLINT_MAX(query.dimension, wanted.low));
    if (ok && query.sample && query.dimension >= 0) answer_learn_point(known, &w);
    return ok;
}

static bool run_decomposition(Answer *known, Job *job, const Problem *problem) {
    job_use(job, METHOD_DIRECT);
    return learn_from_cells(known, &problem->system, answer_for_rest(known).wanted, job->error);
}

static bool is_small(const Problem *problem) { return decomposition_is_brief(&problem->system); }

static double decomposition_seconds(const Survey *survey) {
    return decomposition_is_feasible(survey->system) ? direct_seconds(survey->system, ASK_BOREL_MOORE)
                                                     : INFINITY;
}

const Route SMALL_DECOMPOSITION_ROUTE = {.name = "small direct",
                                         .questions = ASK_FOR_POINTS | ASK_DIMENSION,
                                         .kind = ROUTE_BRIEF,
                                         .applies = is_small,
                                         .run = run_decomposition};
const Route DECOMPOSITION_ROUTE = {.name = "direct",
                                   .questions = ASK_FOR_POINTS | ASK_DIMENSION,
                                   .kind = ROUTE_EXACT,
                                   .stands_for = BY_DIRECT,
                                   .seconds = decomposition_seconds,
                                   .run = run_decomposition};

static bool suits_ideal(const Problem *problem) {
    const System *s = &problem->system;
    return s->layers == 1 && count_equations(s) > 1 && decomposition_is_feasible(s);
}

static bool run_ideal(Answer *known, Job *job, const Problem *problem) {
    job_note(job, "a Groebner basis");
    answer_learn_dimension(known, -1, zeros_dimension(&problem->system));
    return answer_is_settled(known);
}

const Route IDEAL_ROUTE = {.name = "ideal",
                           .questions = ASK_FOR_POINTS | ASK_DIMENSION,
                           .kind = ROUTE_MAY_DECLINE,
                           .applies = suits_ideal,
                           .fixed_seconds = 0.2,
                           .run = run_ideal};
