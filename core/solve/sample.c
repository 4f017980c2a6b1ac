#include "solve/sample.h"

#include "cad/first_cell.h"
#include "points/membership.h"
#include "points/numerical_search.h"
#include "reduce/forms.h"
#include "solve/emptiness.h"
#include "solve/pieces.h"

enum { MOST_GRID_BITS = 1 << 15 };

/* The equation |x|^2 = 1 among the constraints of an affine system, or -1. */
static slong unit_sphere_form(const System *s) {
    fmpz_mat_t sphere;
    fmpz_mat_init(sphere, s->n, s->n);
    for (slong j = 0; j < s->n; j++) fmpz_set_si(AT(sphere, j, j), j ? -1 : 1);
    slong form = s->space == SPACE_AFFINE ? s->count - 1 : -1;
    while (form >= 0 &&
           !(fmpz_mat_equal(system_form(s, form), sphere) && is_fixed(s, form, 0) && is_equation(s, form)))
        form--;
    fmpz_mat_clear(sphere);
    return form;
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
        witness_set_column(&near, point, 0);
        bool inside = false;
        Error ignored;
        if (!contains_witness(&inside, open, &near, &ignored) || !inside) continue;
        witness_swap(w, &near);
        break;
    }
    fmpz_mat_clear(point);
    witness_clear(&near);
}

/* The strict part of the set; on a unit sphere written as an equation, its strict part there. */
static System interior_of(const System *s, slong sphere_form) {
    System interior = system_copy(s);
    for (slong i = 0; i < interior.formula.count; i++) {
        Formula *part = interior.formula.parts + i;
        if (part->kind != FORMULA_ATOM || part->form != sphere_form) formula_make_strict(part);
    }
    system_normalise(&interior);
    return interior;
}

static Verdict sample_quickly(Witness *w, Job *job, const System *interior) {
    Problem problem = problem_new(system_copy(interior), ASK_POINT);
    Answer answer = *job->answer;
    const Verdict verdict = quick_point(w, &(Job){.answer = &answer}, &problem, GOAL_SIMPLE);
    if (verdict == VERDICT_INHABITED) *job->answer = answer;
    problem_clear(&problem);
    return verdict;
}

/* Only cells of full dimension are lifted, which needs no algebraic number. */
static bool sample_open_cell(Witness *w, const System *interior, slong dimension) {
    CellQuery query = {.least = dimension, .enough = dimension, .wants_sample = true};
    Error ignored;
    const bool found = find_cell(&query, interior, &ignored) && query.dimension >= 0 &&
                       witness_set_numbers(w, &query.sample, &ignored);
    algebraics_clear(&query.sample);
    return found;
}

/* A point is known already, so this must not stall. */
static bool sample_interior(Witness *w, const Job *job, const System *interior, slong dimension) {
    if (job->method == METHOD_DIRECT || interior->n <= 4 || decomposition_is_brief(interior))
        return sample_open_cell(w, interior, dimension);
    return interior->layers == 1 && search_point(w, interior, GOAL_SIMPLE, SEARCH_PATIENT);
}

static Verdict sample_normalised(Witness *w, Job *job, const System *s, Space space) {
    const slong sphere_form = unit_sphere_form(s);
    const bool on_sphere = space == SPACE_SPHERE || sphere_form >= 0;
    System interior = interior_of(s, sphere_form);
    Verdict inside = formula_is_false(&interior.formula) ? VERDICT_EMPTY
                     : job->method == METHOD_AUTO        ? sample_quickly(w, job, &interior)
                                                         : VERDICT_UNKNOWN;
    const Verdict verdict = inside == VERDICT_INHABITED ? inside : find_point(w, job, s);
    if (verdict == VERDICT_INHABITED && inside == VERDICT_UNKNOWN && (on_sphere || !witness_is_rational(w))) {
        Witness better;
        witness_init(&better);
        if (sample_interior(&better, job, &interior, s->n - 1 - (sphere_form >= 0))) {
            witness_swap(w, &better);
            inside = VERDICT_INHABITED;
        }
        witness_clear(&better);
    }
    if (inside == VERDICT_INHABITED && on_sphere) move_to_rational_unit(w, &interior);
    system_clear(&interior);
    return verdict;
}

Verdict sample(Witness *w, Job *job, const System *s) {
    if (s->parameter == PARAMETER_INFINITESIMAL) {
        fail(job->error, "its points would depend on eps: ask is_empty, or substitute a number for eps");
        return VERDICT_UNKNOWN;
    }
    System cone = system_copy(s);
    if (s->space == SPACE_PROJECTIVE) cone.space = SPACE_SPHERE;
    system_normalise(&cone);
    const Verdict verdict = cone.n ? sample_normalised(w, job, &cone, s->space) : VERDICT_EMPTY;
    system_clear(&cone);
    return verdict;
}
