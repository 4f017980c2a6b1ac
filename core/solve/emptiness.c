/* One table of routes serves both questions. A route that proves a set inhabited without naming a point does
 * not end the search for one. */
#include "solve/emptiness.h"

#include "base/race.h"
#include "cad/first_cell.h"
#include "points/boxes.h"
#include "points/numerical_search.h"
#include "points/rational_systems.h"
#include "points/zeros.h"
#include "reduce/forms.h"
#include "reduce/hyperplanes.h"
#include "solve/euler.h"
#include "solve/pieces.h"
#include "spectral/betti.h"

enum { MOST_PAIRED = 12, MOST_CHARACTERISTIC_FORMS = 4 };

typedef struct {
    Job *job;
    const System *system; /* normalised, and without a common kernel */
    Witness *point;       /* NULL if none is wanted */
    bool inhabited;       /* is known, though no point is */
    bool exhausted;       /* the pieces of the set were tried in vain, and the error says why */
} Search;

/* The verdict is unknown if the route does not apply, or fails. */
typedef Verdict SearchRoute(Search *search);

static Verdict solve(Witness *point, Job *job, const System *s);

static Verdict without_point(Search *search, Verdict verdict) {
    search->inhabited |= verdict == VERDICT_INHABITED;
    return search->point && verdict == VERDICT_INHABITED ? VERDICT_UNKNOWN : verdict;
}

static Verdict by_cells(Search *search) {
    CellQuery query = {.wants_sample = search->point != NULL};
    Error *error = search->job->error;
    search->job->answer->used[METHOD_DIRECT] = true;
    search->exhausted = !find_cell(&query, search->system, error) ||
                        (query.sample.count && !witness_set_numbers(search->point, &query.sample, error));
    algebraics_clear(&query.sample);
    return search->exhausted ? VERDICT_UNKNOWN : query.dimension < 0 ? VERDICT_EMPTY : VERDICT_INHABITED;
}

static Verdict by_few_cells(Search *search) {
    return decomposition_is_brief(search->system) ? by_cells(search) : VERDICT_UNKNOWN;
}

/* A cone that holds the origin need give no other point. */
static bool is_needed(const System *factor) {
    return factor->space == SPACE_AFFINE || !holds_at_origin(factor);
}

/* Each needed factor must have a point; if none is needed, any one will do. */
static Verdict combine_factors(Search *search, const Factors *factors) {
    slong needed = 0, found = 0, empty = 0;
    for (slong i = 0; i < factors->count; i++) {
        if (!is_needed(factors->systems + i)) continue;
        if (quick_emptiness(factors->systems + i) == VERDICT_EMPTY) return VERDICT_EMPTY;
        needed++;
    }
    Witness term;
    witness_init(&term);
    for (slong i = 0; i < factors->count && !(needed ? empty : found); i++) {
        if (needed && !is_needed(factors->systems + i)) continue;
        const Verdict verdict = solve(search->point ? &term : NULL, search->job, factors->systems + i);
        empty += verdict == VERDICT_EMPTY;
        found += verdict == VERDICT_INHABITED;
        if (verdict != VERDICT_INHABITED || !search->point) continue;
        witness_lift(&term, factors->bases + i);
        if (found == 1) witness_swap(search->point, &term);
        else witness_add(search->point, &term, search->system->space);
    }
    witness_clear(&term);
    if (empty == (needed ? 1 : factors->count)) return VERDICT_EMPTY;
    return found == FLINT_MAX(needed, 1) ? VERDICT_INHABITED : VERDICT_UNKNOWN;
}

static Verdict by_factors(Search *search) {
    Factors factors = factors_of(search->system);
    search->exhausted = factors.count > 0;
    if (factors.count) job_note(search->job, "constraints in disjoint variables");
    const Verdict verdict = factors.count ? combine_factors(search, &factors) : VERDICT_UNKNOWN;
    factors_clear(&factors);
    return verdict;
}

/* The reductions whose moves are not linear. */
static Verdict by_elimination(Search *search) {
    Problem problem = problem_new(system_copy(search->system), ASK_POINT);
    reduce_fully(search->job, &problem);
    Verdict verdict = VERDICT_UNKNOWN;
    for (slong i = 0; i < problem.move_count; i++)
        if (problem.moves[i].kind == MOVE_JOIN) verdict = VERDICT_INHABITED;
    if (verdict == VERDICT_UNKNOWN && (problem.system.n < search->system->n || !problem.system.count)) {
        verdict = solve(NULL, search->job, &problem.system);
        search->exhausted = verdict == VERDICT_UNKNOWN;
    }
    problem_clear(&problem);
    return without_point(search, verdict);
}

static Verdict pencil_verdict(const System *s, Error *why) {
    BettiBounds b;
    if (!pencil_betti(&b, s, why)) return VERDICT_UNKNOWN;
    Verdict verdict = b.count && b.high[0] ? VERDICT_UNKNOWN : VERDICT_EMPTY;
    for (slong i = 0; i < b.count; i++)
        if (b.low[i]) verdict = VERDICT_INHABITED;
    betti_bounds_clear(&b);
    return verdict;
}

static Verdict by_pencil(Search *search) {
    if (search->inhabited) return VERDICT_UNKNOWN;
    const Verdict verdict = pencil_verdict(search->system, search->job->error);
    search->job->answer->used[METHOD_PENCIL] |= verdict != VERDICT_UNKNOWN;
    return without_point(search, verdict);
}

/* The pencil of two forms is cheap at any size, and decides however narrowly they miss each other. */
static Verdict by_pairs(Search *search) {
    const System *s = search->system;
    const slong count = s->formula.count;
    if (s->count <= 2) return by_pencil(search);
    bool empty = false;
    for (slong k = 0; !empty && !search->inhabited && count <= MOST_PAIRED && k < count * count; k++) {
        if (k / count >= k % count) continue;
        System pair = system_copy(s);
        for (slong i = 0; i < count; i++)
            if (i != k / count && i != k % count) formula_clear(pair.formula.parts + i);
        system_normalise(&pair);
        empty = pair.count <= 2 && pencil_verdict(&pair, search->job->error) == VERDICT_EMPTY;
        system_clear(&pair);
    }
    search->job->answer->used[METHOD_PENCIL] |= empty;
    return empty ? VERDICT_EMPTY : VERDICT_UNKNOWN;
}

static Verdict by_complex_zeros(Search *search) {
    const System *s = search->system;
    const bool empty = count_equations(s) >= s->n && complex_dimension_bound(s, -1) < 0;
    if (empty) job_note(search->job, "equations without a complex solution");
    return empty ? VERDICT_EMPTY : VERDICT_UNKNOWN;
}

/* Takes over one more piece of a union. */
static Verdict unite(Search *search, Verdict so_far, System piece) {
    const Verdict verdict = solve(search->point, search->job, &piece);
    system_clear(&piece);
    search->exhausted = true;
    return verdict == VERDICT_EMPTY ? so_far : verdict;
}

static Verdict by_alternatives(Search *search) {
    const System *s = search->system;
    const slong part = shortest_disjunction(s);
    if (part < 0) return VERDICT_UNKNOWN;
    const Formula *choices = s->formula.parts + part;
    Verdict verdict = VERDICT_EMPTY;
    for (slong i = 0; verdict != VERDICT_INHABITED && i < choices->count; i++)
        verdict = unite(search, verdict, system_replacing(s, part, formula_copy(choices->parts + i)));
    return verdict;
}

static Verdict by_sides(Search *search) {
    const System *s = search->system;
    for (slong part = 0; part < s->formula.count; part++) {
        const Formula *atom = s->formula.parts + part;
        if (atom->signs != SIGNS_NE) continue;
        const Verdict below =
            unite(search, VERDICT_EMPTY, system_replacing(s, part, formula_atom(atom->form, SIGN_NEGATIVE)));
        if (below == VERDICT_INHABITED) return below;
        return unite(search, below, system_replacing(s, part, formula_atom(atom->form, SIGN_POSITIVE)));
    }
    return VERDICT_UNKNOWN;
}

static Verdict by_hyperplanes(Search *search) {
    fmpz_mat_t factors;
    fmpz_mat_init(factors, 0, 0);
    const bool splits = find_split_equation(factors, search->system);
    Verdict verdict = splits ? VERDICT_EMPTY : VERDICT_UNKNOWN;
    if (splits) job_note(search->job, "equations that factor");
    for (slong i = 0; splits && verdict != VERDICT_INHABITED && i < 2; i++) {
        Problem section = problem_new(system_copy(search->system), ASK_POINT);
        fmpz_mat_t row;
        fmpz_mat_window_init(row, factors, i, 0, i + 1, factors->c);
        problem_impose(&section, row);
        fmpz_mat_window_clear(row);
        verdict = unite(search, verdict, system_copy(&section.system));
        if (verdict == VERDICT_INHABITED && search->point) lift_through_moves(search->point, &section);
        problem_clear(&section);
    }
    fmpz_mat_clear(factors);
    return verdict;
}

static Verdict by_number_as_variable(Search *search) {
    if (!parameter_number(search->system->parameter)) return VERDICT_UNKNOWN;
    fmpz_mat_t projection;
    Witness w;
    fmpz_mat_init(projection, 0, 0);
    witness_init(&w);
    System graph = system_with_number_as_variable(projection, search->system);
    const Goal goal = search->point ? GOAL_SIMPLE : GOAL_ANY;
    const bool found =
        search_point(&w, &graph, goal, SEARCH_BRIEF) || search_point(&w, &graph, goal, SEARCH_PATIENT);
    if (found && search->point) {
        witness_lift(&w, projection);
        witness_swap(search->point, &w);
    }
    system_clear(&graph);
    witness_clear(&w);
    fmpz_mat_clear(projection);
    return found ? VERDICT_INHABITED : VERDICT_UNKNOWN;
}

static Verdict by_patience(Search *search) {
    if (search->system->layers > 1) return by_number_as_variable(search);
    Witness w;
    witness_init(&w);
    const bool found =
        search_point(&w, search->system, search->point ? GOAL_SIMPLE : GOAL_ANY, SEARCH_PATIENT);
    if (found) job_note(search->job, "a point, found numerically and checked");
    if (found && search->point) witness_swap(search->point, &w);
    witness_clear(&w);
    return found ? VERDICT_INHABITED : VERDICT_UNKNOWN;
}

/* Either characteristic of the empty set is 0, and this one is the cheaper. */
static Verdict by_characteristic(Search *search) {
    Job *job = search->job;
    Answer answer = {0};
    const bool computed =
        euler(&answer, system_copy(search->system), ASK_BOREL_MOORE, job->method, job->error);
    const bool inhabited = computed && steps_value(&answer.chi, 0) != 0;
    if (computed && !inhabited) fail(job->error, "its Borel-Moore characteristic is 0, which proves nothing");
    if (inhabited) job_note(job, "a characteristic that is not 0");
    for (int method = 0; method < METHOD_COUNT; method++) job->answer->used[method] |= answer.used[method];
    steps_clear(&answer.chi);
    return inhabited ? without_point(search, VERDICT_INHABITED) : VERDICT_UNKNOWN;
}

static Verdict by_boxes(Search *search) {
    if (search->inhabited || !boxes_prove_empty(search->system)) return VERDICT_UNKNOWN;
    job_note(search->job, "subdivision into boxes");
    return VERDICT_EMPTY;
}

static Verdict by_ideal(Search *search) {
    if (!ideal_is_thinkable(search->system)) return VERDICT_UNKNOWN;
    Witness w;
    witness_init(&w);
    const slong dimension = zeros_dimension(&w, search->system);
    const Verdict verdict = dimension < 0      ? VERDICT_EMPTY
                            : w.point.basis->r ? VERDICT_INHABITED
                                               : VERDICT_UNKNOWN;
    if (verdict != VERDICT_UNKNOWN) job_note(search->job, "a Groebner basis");
    if (verdict == VERDICT_INHABITED && search->point) witness_swap(search->point, &w);
    witness_clear(&w);
    return verdict;
}

static Verdict by_many_cells(Search *search) {
    return decomposition_is_thinkable(search->system) ? by_cells(search) : VERDICT_UNKNOWN;
}

static Verdict by_cheap_characteristic(Search *search) {
    return search->system->count <= MOST_CHARACTERISTIC_FORMS ? by_characteristic(search) : VERDICT_UNKNOWN;
}

/* These may each take very long, and so they race. */
static SearchRoute *const SLOW_ROUTES[] = {by_boxes, by_ideal, by_many_cells, by_pencil,
                                           by_cheap_characteristic};
enum { SLOW_ROUTE_COUNT = sizeof SLOW_ROUTES / sizeof *SLOW_ROUTES };

typedef struct {
    Verdict verdict;
    Answer answer; /* its notes are string literals, which a forked process shares */
} Finish;

static bool run_slow_route(void *context, slong index, Text *result) {
    const Search *given = context;
    Finish finish = {.answer = *given->job->answer};
    Error ignored;
    Job job = {.answer = &finish.answer, .method = METHOD_AUTO, .error = &ignored};
    finish.verdict = SLOW_ROUTES[index](&(Search){.job = &job, .system = given->system});
    if (finish.verdict != VERDICT_UNKNOWN) text_append(result, &finish, sizeof finish);
    return finish.verdict != VERDICT_UNKNOWN;
}

static Verdict by_race(Search *search) {
    static const double DELAYS[SLOW_ROUTE_COUNT] = {0, 0.02, 0.05, 0.05, 0.5};
    if (search->inhabited) return VERDICT_UNKNOWN;
    Text result = {0};
    Finish finish = {.verdict = VERDICT_UNKNOWN, .answer = *search->job->answer};
    if (race(SLOW_ROUTE_COUNT, DELAYS, run_slow_route, search, &result) >= 0)
        memcpy(&finish, result.data, sizeof finish);
    else if (result.length) search->exhausted = !fail(search->job->error, "%.300s", result.data);
    *search->job->answer = finish.answer;
    text_clear(&result);
    return without_point(search, finish.verdict);
}

/* The race gives no point. */
static Verdict by_slow_point(Search *search) {
    if (!search->inhabited) return VERDICT_UNKNOWN;
    const bool looks_finite = count_equations(search->system) >= search->system->n - 1;
    return looks_finite && by_ideal(search) == VERDICT_INHABITED ? VERDICT_INHABITED : by_many_cells(search);
}

static Verdict follow_routes(Search *search) {
    static SearchRoute *const ROUTES[] = {by_factors,       by_few_cells,    by_elimination, by_pairs,
                                          by_complex_zeros, by_alternatives, by_hyperplanes, by_sides,
                                          by_patience,      by_race,         by_slow_point};
    for (size_t i = 0; i < sizeof ROUTES / sizeof *ROUTES; i++) {
        const Verdict verdict = ROUTES[i](search);
        if (verdict != VERDICT_UNKNOWN || search->exhausted) return verdict;
    }
    const System *s = search->system;
    if (search->inhabited)
        fail(search->job->error,
             "it is not empty, but no point was found numerically, and a decomposition in %ld dimensions is "
             "out of reach",
             s->n - 1);
    else
        fail(search->job->error,
             "neither a point nor a proof of emptiness was found, and a decomposition in %ld dimensions is "
             "out of reach",
             s->n - 1);
    return VERDICT_UNKNOWN;
}

static Verdict solve(Witness *point, Job *job, const System *s) {
    Problem problem = problem_new(system_copy(s), ASK_POINT);
    Witness unwanted;
    witness_init(&unwanted);
    Verdict verdict = quick_point(point ? point : &unwanted, job, &problem, point ? GOAL_SIMPLE : GOAL_ANY);
    if (verdict == VERDICT_UNKNOWN) {
        verdict = follow_routes(&(Search){.job = job, .system = &problem.system, .point = point});
        if (verdict == VERDICT_INHABITED && point) lift_through_moves(point, &problem);
    }
    witness_clear(&unwanted);
    problem_clear(&problem);
    return verdict;
}

/* A named method gets the set as it is. Only a decomposition gives a point too; after the others, which
 * decide that there is one, it is sought in the usual way. */
static Verdict solve_by_method(Witness *point, Job *job, const System *s) {
    if (job->method == METHOD_AUTO) return solve(point, job, s);
    SearchRoute *const route = job->method == METHOD_DIRECT   ? by_cells
                               : job->method == METHOD_PENCIL ? by_pencil
                                                              : by_characteristic;
    System normal = system_copy(s);
    system_normalise(&normal);
    Search search = {.job = job, .system = &normal, .point = point};
    Verdict verdict = !normal.n || formula_is_false(&normal.formula) ? VERDICT_EMPTY : route(&search);
    if (verdict == VERDICT_UNKNOWN && search.inhabited)
        verdict = solve(point, &(Job){.answer = job->answer, .method = METHOD_AUTO, .error = job->error}, s);
    system_clear(&normal);
    return verdict;
}

Verdict decide_emptiness(Job *job, const System *s) { return solve_by_method(NULL, job, s); }

Verdict find_point(Witness *w, Job *job, const System *s) { return solve_by_method(w, job, s); }
