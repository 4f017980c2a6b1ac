/* Near a point where m equations have independent gradients and the inequalities are strict, the set is a
 * manifold of codimension m. The complex zeros of the equations bound the dimension from above. Where the two
 * differ the set is cut into pieces, and at last into cells. */
#include "solve/dimension.h"

#include "base/race.h"
#include "cad/first_cell.h"
#include "points/line_point.h"
#include "points/numerical_search.h"
#include "points/zeros.h"
#include "reduce/combination.h"
#include "reduce/forms.h"
#include "reduce/hyperplanes.h"
#include "solve/emptiness.h"
#include "solve/pieces.h"

/* So many pieces are looked at in all, before the bounds have to do. */
enum { MOST_PIECES = 2000 };

typedef struct {
    Job *job;
    slong pieces;
} Measurement;

static const Range EMPTY = {-1, -1};

/* Takes over the system. Any bounds will do once the dimension is known to be at most `floor`. */
static Range measure(Measurement *m, System system, slong floor);

static bool is_settled(Range range, slong floor) { return range.low >= range.high || range.high <= floor; }

static Range meet(Range a, Range b) { return (Range){FLINT_MAX(a.low, b.low), FLINT_MIN(a.high, b.high)}; }

static Range by_cells(Job *job, const System *s, Range known) {
    CellQuery query = {.least = known.low + 1, .enough = known.high};
    job->answer->used[METHOD_DIRECT] = true;
    if (!find_cell(&query, s, job->error)) return known;
    const slong dimension = FLINT_MAX(query.dimension, known.low);
    return (Range){dimension, dimension};
}

/* Adds the dimension of a factor, or on the sphere of its cone, to that of the factors before it. */
static slong add_factor(slong sum, slong dimension, const System *factor) {
    const bool cone = factor->space != SPACE_AFFINE;
    if (sum < 0 || (dimension < 0 && !(cone && holds_at_origin(factor)))) return -1;
    return sum + dimension + cone;
}

static Range by_factors(Measurement *m, const Factors *factors) {
    Range sum = {0, 0};
    job_note(m->job, "constraints in disjoint variables");
    for (slong i = 0; i < factors->count && sum.high >= 0; i++) {
        const System *factor = factors->systems + i;
        const Range range = measure(m, system_copy(factor), -1);
        sum = (Range){add_factor(sum.low, range.low, factor), add_factor(sum.high, range.high, factor)};
    }
    if (factors->systems->space == SPACE_AFFINE) return sum;
    return (Range){FLINT_MAX(sum.low - 1, -1), FLINT_MAX(sum.high - 1, -1)};
}

static Range by_regular_point(Job *job, const System *s, Range known, SearchEffort persistence) {
    if (s->layers > 1) return known;
    System open = system_copy(s);
    for (slong i = 0; i < open.formula.count; i++)
        if (open.formula.parts[i].signs != SIGN_ZERO) formula_make_strict(open.formula.parts + i);
    system_normalise(&open);
    const slong dimension = search_manifold(&open, known.low + 1, persistence);
    if (dimension >= 0) job_note(job, "a regular point");
    known.low = FLINT_MAX(known.low, dimension);
    system_clear(&open);
    return known;
}

/* Takes over one more piece of a union, of which the earlier pieces gave `so_far`. */
static Range unite(Measurement *m, Range so_far, System piece, Range known, slong floor) {
    if (so_far.low >= known.high) {
        system_clear(&piece);
        return so_far;
    }
    const Range range = measure(m, piece, FLINT_MAX(floor, FLINT_MAX(so_far.low, known.low)));
    return (Range){FLINT_MAX(so_far.low, range.low), FLINT_MAX(so_far.high, range.high)};
}

static slong first_closed_inequality(const System *s) {
    for (slong i = 0; i < s->formula.count; i++)
        if (s->formula.parts[i].signs == SIGNS_LE || s->formula.parts[i].signs == SIGNS_GE) return i;
    return -1;
}

/* Splits at a disjunction, or else at a closed inequality, or else at an equation that factors. Returns
 * whether there was any. */
static bool by_pieces(Range *known, Measurement *m, const System *s, slong floor) {
    const slong choice = shortest_disjunction(s), closed = first_closed_inequality(s);
    fmpz_mat_t factors, row;
    fmpz_mat_init(factors, 0, 0);
    Range all = EMPTY;
    const bool splits = choice >= 0 || closed >= 0 || find_split_equation(factors, s);
    if (choice >= 0) {
        const Formula *choices = s->formula.parts + choice;
        for (slong i = 0; i < choices->count; i++)
            all = unite(m, all, system_replacing(s, choice, formula_copy(choices->parts + i)), *known, floor);
    } else if (closed >= 0) {
        const Formula *atom = s->formula.parts + closed;
        all = unite(m, all, system_replacing(s, closed, formula_atom(atom->form, atom->signs & SIGNS_NE)),
                    *known, floor);
        all = unite(m, all, system_replacing(s, closed, formula_atom(atom->form, SIGN_ZERO)), *known, floor);
    }
    for (slong i = 0; i < factors->r && splits; i++) {
        Problem section = problem_new(system_copy(s), ASK_DIMENSION);
        fmpz_mat_window_init(row, factors, i, 0, i + 1, factors->c);
        problem_impose(&section, row);
        fmpz_mat_window_clear(row);
        all = unite(m, all, system_copy(&section.system), *known, floor);
        problem_clear(&section);
    }
    if (splits) *known = meet(*known, all);
    fmpz_mat_clear(factors);
    return splits;
}

/* For a reduced conjunction of equations and strict inequalities. A single equation is then indefinite, so
 * its regular zeros are dense in all of them. */
static Range by_emptiness(Job *job, const System *s, Range known) {
    const Verdict verdict = known.low >= 0 ? VERDICT_INHABITED : decide_emptiness(job, s);
    if (verdict != VERDICT_INHABITED) return verdict == VERDICT_EMPTY ? EMPTY : known;
    const slong equations = count_equations(s);
    if (equations == 0 || (equations == 1 && s->layers == 1)) known.low = s->n - 1 - equations;
    known.low = FLINT_MAX(known.low, 0);
    return known;
}

typedef struct {
    const System *system;
    Range known;
} Contest;

enum { BY_IDEAL, BY_CELLS, CONTESTANTS };

static bool contend(void *context, slong index, Text *result) {
    const Contest *contest = context;
    Range range = contest->known;
    Answer answer = {0};
    Error error = {"a Groebner basis did not lower the bound"};
    Witness w;
    witness_init(&w);
    if (index == BY_CELLS)
        range = by_cells(&(Job){.answer = &answer, .error = &error}, contest->system, range);
    else if (ideal_is_thinkable(contest->system))
        range.high = FLINT_MIN(range.high, zeros_dimension(&w, contest->system));
    witness_clear(&w);
    if (range.low == range.high) text_append(result, &range, sizeof range);
    else text_add(result, error.message);
    return range.low == range.high;
}

static Range by_race(Job *job, const System *s, Range known) {
    static const double DELAYS[CONTESTANTS] = {[BY_CELLS] = 0.1};
    Text result = {0};
    const slong winner = race(CONTESTANTS, DELAYS, contend, &(Contest){s, known}, &result);
    if (winner < 0) fail(job->error, "%.300s", result.data);
    else memcpy(&known, result.data, sizeof known);
    if (winner == BY_IDEAL) job_note(job, "a Groebner basis");
    job->answer->used[METHOD_DIRECT] |= winner == BY_CELLS;
    text_clear(&result);
    return known;
}

static Range measure_hard(Measurement *m, const System *s, Range known, slong floor) {
    Job *job = m->job;
    if (decomposition_is_brief(s)) return by_cells(job, s, known);
    if (m->pieces > MOST_PIECES) {
        fail(job->error, "it falls into more than %d pieces", MOST_PIECES);
        return known;
    }
    if (by_pieces(&known, m, s, floor)) return known;
    known = by_emptiness(job, s, known);
    if (known.low < 0 || is_settled(known, floor)) return known;
    known = by_regular_point(job, s, known, SEARCH_PATIENT);
    if (is_settled(known, floor)) return known;
    if (decomposition_is_thinkable(s)) return by_race(job, s, known);
    fail(job->error,
         "no regular point of the highest possible dimension was found, and a decomposition in %ld "
         "dimensions is out of reach",
         s->n - 1);
    return known;
}

static Range measure_indecomposable(Measurement *m, const System *s, slong floor) {
    Range known = {-1, s->n - 1 - (count_equations(s) > 0)};
    if (!is_settled(known, floor)) known = by_regular_point(m->job, s, known, SEARCH_BRIEF);
    if (is_settled(known, floor)) return known;
    Problem problem = problem_new(system_copy(s), ASK_DIMENSION);
    if (known.low < 0 && SEMIDEFINITE_COMBINATION.apply(&problem)) {
        job_note(m->job, SEMIDEFINITE_COMBINATION.name);
        known = meet(known, measure(m, system_copy(&problem.system), floor));
    } else {
        known.high = FLINT_MIN(known.high, complex_dimension_bound(s, known.low));
        if (!is_settled(known, floor)) known = measure_hard(m, s, known, floor);
    }
    problem_clear(&problem);
    return known;
}

static Range measure_reduced(Measurement *m, const System *s, slong floor) {
    if (!s->n || formula_is_false(&s->formula)) return EMPTY;
    if (!s->count) return (Range){s->n - 1, s->n - 1};
    Factors factors = factors_of(s);
    const Range range = factors.count ? by_factors(m, &factors) : measure_indecomposable(m, s, floor);
    factors_clear(&factors);
    return range;
}

static slong dimension_before(const Move *move, slong dimension) {
    const bool grows = move->kind == MOVE_JOIN || (move->kind == MOVE_PRODUCT && dimension >= 0);
    return grows ? dimension + move->dimension : dimension;
}

static Range measure(Measurement *m, System system, slong floor) {
    Problem problem = problem_new(system, ASK_DIMENSION);
    m->pieces++;
    reduce_fully(m->job, &problem);
    for (slong i = 0; i < problem.move_count; i++)
        floor = FLINT_MAX(-1, floor - dimension_before(problem.moves + i, 0));
    Range range = measure_reduced(m, &problem.system, floor);
    for (slong i = problem.move_count - 1; i >= 0; i--)
        range = (Range){dimension_before(problem.moves + i, range.low),
                        dimension_before(problem.moves + i, range.high)};
    problem_clear(&problem);
    return range;
}

/* The other methods can at most tell that a set is empty. */
static Range by_named_method(Job *job, const System *s) {
    const Range whole = {-1, s->n - 1};
    if (job->method == METHOD_DIRECT) return s->n ? by_cells(job, s, whole) : EMPTY;
    const Verdict verdict = decide_emptiness(job, s);
    if (verdict != VERDICT_INHABITED) return verdict == VERDICT_EMPTY ? EMPTY : whole;
    fail(job->error, "method \"%s\" tells only whether a set is empty", METHOD_NAMES[job->method]);
    return (Range){0, whole.high};
}

static Range on_line(const System *s) {
    Witness w;
    witness_init(&w);
    const slong dimension = line_point(&w, s);
    witness_clear(&w);
    return (Range){dimension, dimension};
}

Range dimension_range(Job *job, const System *s) {
    if (job->method != METHOD_AUTO) return by_named_method(job, s);
    if (line_applies(s)) return on_line(s);
    return measure(&(Measurement){.job = job}, system_copy(s), -1);
}
