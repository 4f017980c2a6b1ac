#include "solve/sample.h"

#include "points/membership.h"
#include "sets/constraints.h"
#include "sets/lifting.h"
#include "solve/cost.h"
#include "solve/routes/search.h"
#include "solve/solve.h"

enum { MOST_GRID_BITS = 1 << 15 };

/* Whether a form of an affine system is |x|^2 - 1. */
static bool is_unit_sphere(const System *s, slong form) {
    fmpz_mat_t sphere;
    fmpz_mat_init(sphere, s->n, s->n);
    for (slong j = 0; j < s->n; j++) fmpz_set_si(AT(sphere, j, j), j ? -1 : 1);
    const bool equal =
        s->space == SPACE_AFFINE && fmpz_mat_equal(system_form(s, form), sphere) && is_fixed(s, form, 0);
    fmpz_mat_clear(sphere);
    return equal;
}

static bool lies_on_unit_sphere(const System *s) {
    for (slong form = 0; form < s->count; form++)
        if (is_equation(s, form) && is_unit_sphere(s, form)) return true;
    return false;
}

/* Rounds the stereographic image of x, seen from opposite its largest coordinate, to multiples of 2^-grid.
 * With that image u / d, the point is (2 d u, +-(d^2 - |u|^2)) over d^2 + |u|^2. In affine space that
 * denominator becomes X0. */
static void round_on_sphere(fmpz_mat_t point, Witness *w, slong first, slong grid) {
    const slong n = point->r, precision = grid + 64 + FLINT_ABS(fmpz_mat_max_bits(w->point.basis));
    arb_ptr x = _arb_vec_init(n + 1), scale = x + n;
    fmpz *work = _fmpz_vec_init(2), *squares = work, *unit = work + 1;
    witness_get_balls(x, w, precision);
    slong pole = first;
    for (slong j = first; j < n; j++)
        if (arf_cmpabs(arb_midref(x + j), arb_midref(x + pole)) > 0) pole = j;
    const int side = arf_sgn(arb_midref(x + pole));
    arb_dot(scale, NULL, 0, x + first, 1, x + first, 1, n - first, precision);
    arb_sqrtpos(scale, scale, precision);
    arb_addmul_si(scale, x + pole, side, precision);
    for (slong j = first; j < n; j++) {
        arb_div(x + j, x + j, scale, precision);
        if (j == pole || !arb_is_finite(x + j)) arb_zero(x + j);
        arb_mul_2exp_si(x + j, x + j, grid);
        arf_get_fmpz(AT(point, j, 0), arb_midref(x + j), ARF_RND_NEAR);
        fmpz_addmul(squares, AT(point, j, 0), AT(point, j, 0));
        fmpz_mul_2exp(AT(point, j, 0), AT(point, j, 0), (ulong)grid + 1);
    }
    fmpz_one_2exp(unit, 2 * (ulong)grid);
    fmpz_sub(AT(point, pole, 0), unit, squares);
    fmpz_mul_si(AT(point, pole, 0), AT(point, pole, 0), side);
    if (first) fmpz_add(AT(point, 0, 0), unit, squares);
    _arb_vec_clear(x, n + 1);
    _fmpz_vec_clear(work, 2);
}

/* Rational points are dense in the unit sphere, so an open part of it has one near `w`. */
static void move_to_rational_unit(Witness *w, const System *open) {
    Witness near;
    fmpz_mat_t point;
    witness_init(&near);
    fmpz_mat_init(point, open->n, 1);
    for (slong grid = 0; grid <= MOST_GRID_BITS; grid += 1 + grid / 2) {
        round_on_sphere(point, w, open->space == SPACE_AFFINE, grid);
        witness_set_column(&near, point);
        bool inside = false;
        Error ignored;
        if (!contains_witness(&inside, open, &near, &ignored) || !inside) continue;
        witness_swap(w, &near);
        break;
    }
    fmpz_mat_clear(point);
    witness_clear(&near);
}

static bool sample_quickly(Answer *answer, Job *job, const System *interior) {
    JobReport report = *job->report;
    solve_set(answer, &(Job){.report = &report, .error = job->error, .quick = true}, system_copy(interior));
    if (answer->point) *job->report = report;
    return answer_verdict(answer) != VERDICT_UNKNOWN;
}

/* A point is known already, so this must not stall. Only cells of full dimension are lifted, which needs no
 * algebraic number. */
static void sample_interior(Answer *answer, const Job *job, const System *interior, slong dimension) {
    Error ignored;
    answer->dimension.high = dimension;
    if (job->method == METHOD_DIRECT || interior->n <= 4 || decomposition_is_brief(interior))
        learn_from_cells(answer, interior, (Range){dimension - 1, dimension}, &ignored);
    else if (interior->layers == 1) learn_from_search(answer, interior, SEARCH_PATIENT);
}

/* Of the named methods only a decomposition gives a point. After another has proved that there is one, it is
 * sought in the usual way. */
static void find_point(Answer *answer, Job *job, const System *s) {
    if (job->method != METHOD_AUTO && job->method != METHOD_DIRECT) {
        const Verdict verdict = solve_emptiness(job, s);
        answer->dimension.high = verdict == VERDICT_EMPTY ? -1 : s->n - 1;
        if (verdict != VERDICT_INHABITED) return;
        job->method = METHOD_AUTO;
    }
    solve_set(answer, job, system_copy(s));
}

static void sample_normalised(Answer *answer, Job *job, const System *s, Space space) {
    const bool has_unit_equation = lies_on_unit_sphere(s),
               on_sphere = space == SPACE_SPHERE || has_unit_equation;
    System interior CLEARED_BY(system_clear) = system_interior(s, is_unit_sphere);
    Answer inside = answer_new(ASK_POINT);
    const bool knows_interior =
        formula_is_false(&interior.formula) ||
        (job->method == METHOD_AUTO && !job->forced && sample_quickly(&inside, job, &interior));
    if (!inside.point) find_point(answer, job, s);
    if (answer->point && !knows_interior && (on_sphere || !witness_is_rational(answer->point)))
        sample_interior(&inside, job, &interior, s->n - 1 - has_unit_equation);
    if (inside.point) {
        if (on_sphere) move_to_rational_unit(inside.point, &interior);
        answer_clear(answer);
        *answer = inside;
    } else {
        answer_clear(&inside);
    }
}

bool solve_sample(Answer *answer, Job *job, System system) {
    const Space space = system.space;
    const bool has_points = system.parameter != PARAMETER_INFINITESIMAL;
    if (space == SPACE_PROJECTIVE) system.space = SPACE_SPHERE;
    system_normalise(&system);
    if (has_points) sample_normalised(answer, job, &system, space);
    system_clear(&system);
    if (has_points) return answer_is_settled(answer);
    return fail(job->error, "its points would depend on eps: ask is_empty, or substitute a number for eps");
}

/* Scales an exact point of projective space so that a coordinate is 1, and its field is the least. */
static void scale_projectively(FieldPoint *point) {
    const slong n = point->basis->r;
    Element *x = elements_new(n + 1), *scale = x + n;
    Algebraic generator CLEARED_BY(algebraic_clear);
    algebraic_init(&generator);
    algebraic_set(&generator, &point->generator);
    for (slong j = 0; j < n; j++) {
        field_point_coordinate(x + j, point, j);
        if (fmpq_poly_is_zero(scale) && !fmpq_poly_is_zero(x + j)) element_invert(scale, x + j, &generator);
        element_mul(x + j, x + j, scale, &generator);
    }
    field_shrink(&generator, x, n);
    field_point_set_elements(point, &generator, x, n);
    elements_free(x, n + 1);
}

void witness_drop_names(Witness *w, const PolySet *set) {
    witness_keep_rows(w, set->space != SPACE_AFFINE, set->n);
    if (set->space == SPACE_PROJECTIVE && witness_is_exact(w)) scale_projectively(&w->point);
}

/* Rounds to multiples of 2^-grid of X0, or in projective space of the largest coordinate. */
static void round_to_grid(fmpz_mat_t point, Witness *w, Space space, slong grid) {
    const slong n = point->r, precision = grid + 64 + FLINT_ABS(fmpz_mat_max_bits(w->point.basis));
    arb_ptr x = _arb_vec_init(n + 1), ratio = x + n;
    witness_get_balls(x, w, precision);
    slong unit = 0;
    for (slong j = 0; space != SPACE_AFFINE && j < n; j++)
        if (arf_cmpabs(arb_midref(x + j), arb_midref(x + unit)) > 0) unit = j;
    for (slong j = 0; j < n; j++) {
        arb_div(ratio, x + j, x + unit, precision);
        if (j == unit || !arb_is_finite(ratio)) arb_one(ratio);
        arb_mul_2exp_si(ratio, ratio, grid);
        arf_get_fmpz(AT(point, j, 0), arb_midref(ratio), ARF_RND_NEAR);
    }
    matrix_make_primitive(point);
    _arb_vec_clear(x, n + 1);
}

/* Sets `w` to a rational point of a set near one of its interior, which is that in the unit sphere if it has
 * that equation. */
static void round_into_set(Witness *w, Witness *inner, const PolySet *set) {
    Witness near CLEARED_BY(witness_clear);
    witness_init(&near);
    fmpz_mat_t point;
    fmpz_mat_init(point, set->n, 1);
    bool inside = false;
    for (slong grid = 0; !inside && grid <= MOST_GRID_BITS; grid += 1 + grid / 2) {
        if (poly_set_unit_sphere(set) >= 0) round_on_sphere(point, inner, 1, grid);
        else round_to_grid(point, inner, set->space, grid);
        witness_set_column(&near, point);
        Error ignored;
        inside = poly_set_contains_witness(&inside, set, &near, &ignored) && inside;
    }
    if (inside) witness_swap(w, &near);
    fmpz_mat_clear(point);
}

static void make_strict_but_for(void *sphere, Formula *atom) {
    if (atom->form != *(const slong *)sphere) atom->signs &= SIGNS_NE;
}

static void prefer_rational_point(Witness *w, Job *job, const PolySet *set) {
    PolySet open CLEARED_BY(poly_set_clear);
    poly_set_init_copy(&open, set);
    slong sphere = poly_set_unit_sphere(set);
    formula_each_atom(&open.formula, make_strict_but_for, &sphere);
    formula_simplify(&open.formula);
    System interior CLEARED_BY(system_clear) = {0};
    Error ignored;
    if (formula_is_false(&open.formula) || !system_of_poly_set(&interior, &open, &ignored)) return;
    system_normalise(&interior);
    Answer inside CLEARED_BY(answer_clear) = answer_new(ASK_POINT);
    if (!sample_quickly(&inside, job, &interior))
        sample_interior(&inside, job, &interior, poly_set_dimension(set) - (sphere >= 0));
    if (inside.point) witness_drop_names(inside.point, set);
    /* Where none is found, the point at hand may well be one. */
    if (answer_verdict(&inside) != VERDICT_EMPTY) round_into_set(w, inside.point ? inside.point : w, &open);
}

bool solve_lifted_sample(Answer *answer, Job *job, const PolySet *set, const System *lifted) {
    if (!solve_sample(answer, job, system_copy(lifted))) return false;
    if (answer->point) witness_drop_names(answer->point, set);
    if (answer->point && !witness_is_rational(answer->point)) prefer_rational_point(answer->point, job, set);
    return true;
}
