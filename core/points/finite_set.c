#include "points/finite_set.h"

#include "base/runtime.h"
#include "sets/derived.h"

/* Coordinates that agree to TIE_BITS are compared exactly. An enclosure takes up to MOST_ROOT_BITS. */
enum { TIE_BITS = 128, MOST_ROOT_BITS = 4096 };

/* The fewest equations that hold, however the disjunctions are satisfied. */
static slong least_equations(const Formula *f) {
    if (f->kind == FORMULA_ATOM) return f->signs == SIGN_ZERO;
    slong least = f->kind == FORMULA_AND || !f->count ? 0 : WORD_MAX;
    for (slong i = 0; i < f->count; i++) {
        const slong own = least_equations(f->parts + i);
        least = f->kind == FORMULA_AND ? least + own : FLINT_MIN(least, own);
    }
    return least;
}

bool system_may_be_finite(const System *s) {
    return (s->layers == 1 || parameter_number(s->parameter)) && least_equations(&s->formula) >= s->n - 1;
}

/* The cases. */

/* A square system in which every equation has most of its possible terms reaches its Bezout number, as a
 * rule. If that passes the limit, the system gets about half a second to show otherwise. */
static const double DOUBTFUL_WORK = 5e8;

static bool looks_beyond_limit(const Mpoly *equations, slong count, const Ring *ring) {
    double solutions = 1;
    for (const Mpoly *f = equations; f < equations + count; f++) {
        const slong degree = fmpz_mpoly_total_degree_si(f, ring);
        double monomials = 1;
        for (slong e = 1; e <= degree; e++) monomials *= (double)(count + e) / (double)e;
        if (2 * (double)f->length < monomials) return false;
        solutions *= (double)degree;
    }
    return solutions > LIMIT_SOLUTIONS;
}

static SolutionsStatus add_case(FiniteSet *set, const Formula *conjunction) {
    const PolySet *polys = &set->polys;
    if (set->case_count == LIMIT_CASES) return SOLUTIONS_TOO_LARGE;
    FiniteCase c = {.is_equation = NEW(bool, polys->count)};
    Mpoly *equations = mpolys_new(polys->count + 1, &polys->ring);
    slong count = 0;
    for (slong i = 0; i < polys->count; i++) {
        c.is_equation[i] = formula_required_signs(conjunction, i) == SIGN_ZERO;
        if (c.is_equation[i]) fmpz_mpoly_set(equations + count++, polys->polys + i, &polys->ring);
    }
    /* A ring has one variable at least. */
    if (!polys->variables) fmpz_mpoly_gen(equations + count++, 0, &polys->ring);
    const bool is_doubtful = count == polys->variables && looks_beyond_limit(equations, count, &polys->ring);
    const SolutionsOptions options = {.most_work = is_doubtful ? DOUBTFUL_WORK : 0, .claims_favour = true};
    const SolutionsStatus status =
        count < polys->variables ? SOLUTIONS_INFINITE
                                 : solutions_init(&c.solutions, equations, count, &polys->ring, options);
    mpolys_free(equations, polys->count + 1, &polys->ring);
    if (status == SOLUTIONS_FINITE) {
        *PUSH(set->cases, set->case_count) = c;
    } else {
        solutions_clear(&c.solutions);
        flint_free(c.is_equation);
    }
    return status;
}

/* Where the equations of a simplified formula are too few, it splits on a disjunction that adds some. */
static SolutionsStatus add_cases(FiniteSet *set, const Formula *f) {
    if (formula_is_false(f)) return SOLUTIONS_FINITE;
    SolutionsStatus status = add_case(set, f);
    slong split = 0;
    while (split < f->count && (f->parts[split].kind != FORMULA_OR || !least_equations(f->parts + split)))
        split++;
    if (status != SOLUTIONS_INFINITE || split == f->count) return status;
    status = SOLUTIONS_FINITE;
    for (slong choice = 0; status == SOLUTIONS_FINITE && choice < f->parts[split].count; choice++) {
        Formula chosen CLEARED_BY(formula_clear) = {0};
        for (slong i = 0; i < f->count; i++)
            formula_add(&chosen, formula_copy(i == split ? f->parts[i].parts + choice : f->parts + i));
        formula_simplify(&chosen);
        status = add_cases(set, &chosen);
    }
    return status;
}

/* Whether a solution satisfies the formula, and the equations of no earlier case. */
static bool is_new_point(FiniteSet *set, slong own, slong index) {
    const PolySet *polys = &set->polys;
    FiniteCase *c = set->cases + own;
    int *signs = NEW(int, polys->count);
    for (slong i = 0; i < polys->count; i++)
        signs[i] =
            c->is_equation[i] ? SIGN_ZERO : sign_bit(solutions_sign(&c->solutions, index, polys->polys + i));
    bool is_new = formula_truth(&polys->formula, signs) == 1;
    for (const FiniteCase *earlier = set->cases; is_new && earlier < c; earlier++) {
        is_new = false;
        for (slong i = 0; i < polys->count; i++) is_new |= earlier->is_equation[i] && signs[i] != SIGN_ZERO;
    }
    flint_free(signs);
    return is_new;
}

static void forget_points(FiniteSet *set) {
    for (const FinitePoint *point = set->points; point < set->points + set->count; point++) {
        for (slong j = 0; j < set->system.n; j++) {
            if (point->coordinates[j]) algebraic_clear(point->coordinates[j]);
            flint_free(point->coordinates[j]);
        }
        flint_free(point->coordinates);
    }
    set->count = 0;
}

static void find_points(FiniteSet *set) {
    forget_points(set);
    for (slong c = 0; set->status == SOLUTIONS_FINITE && c < set->case_count; c++)
        for (slong i = 0; i < set->cases[c].solutions.count; i++)
            if (is_new_point(set, c, i))
                *PUSH(set->points, set->count) =
                    (FinitePoint){.solutions = &set->cases[c].solutions,
                                  .index = i,
                                  .owner = set,
                                  .coordinates = NEW(Algebraic *, set->system.n)};
}

SolutionsStatus finite_set_init(FiniteSet *set, const System *s) {
    *set = (FiniteSet){
        .status = SOLUTIONS_INFINITE, .system = system_in_affine_space(s, UNIT_SPHERE), .polys.count = -1};
    system_normalise(&set->system);
    if (set->system.layers == 1) set->system.parameter = PARAMETER_NONE;
    if (!system_may_be_finite(&set->system)) return set->status;
    PolyShape shape CLEARED_BY(poly_shape_clear) = poly_shape(&set->system, shape_bezout);
    Error ignored;
    if (shape.variables > LIMIT_UNKNOWNS) return set->status;
    if (!poly_set_init(&set->polys, &set->system, shape_bezout, &ignored)) {
        set->polys.count = -1;
        return set->status = SOLUTIONS_TOO_LARGE;
    }
    poly_set_make_rational(&set->polys);
    progress_begin("solving modulo primes", 0);
    set->status = add_cases(set, &set->polys.formula);
    find_points(set);
    return set->status;
}

void finite_set_clear(FiniteSet *set) {
    forget_points(set);
    for (FiniteCase *c = set->cases; c < set->cases + set->case_count; c++) {
        solutions_clear(&c->solutions);
        flint_free(c->is_equation);
    }
    flint_free(set->points);
    flint_free(set->cases);
    if (set->polys.count >= 0) poly_set_clear(&set->polys);
    system_clear(&set->system);
}

bool finite_set_certify(FiniteSet *set, Certainty wanted) {
    if (set->status != SOLUTIONS_FINITE) return false;
    Certainty least = CERTAINTY_PROVED;
    for (FiniteCase *c = set->cases; c < set->cases + set->case_count; c++) {
        if (!solutions_certify(&c->solutions, wanted, 1 / (double)set->case_count)) {
            set->status = c->solutions.status;
            find_points(set);
            return false;
        }
        least = FLINT_MIN(least, c->solutions.certainty);
    }
    set->certainty = least;
    return true;
}

/* Coordinates. */

static void enclose_coordinate(arb_t ball, const FinitePoint *point, slong j, slong precision) {
    const Mpoly *coordinates = point->owner->polys.coordinates;
    solutions_enclose(ball, point->solutions, point->index, coordinates + j, precision);
    arb_div_fmpz(ball, ball, coordinates->coeffs, 2 * precision);
}

bool finite_point_is_constant(const FinitePoint *point, slong j) {
    return fmpz_mpoly_is_fmpz(point->owner->polys.coordinates + j, &point->owner->polys.ring);
}

Algebraic *finite_point_coordinate(const FinitePoint *point, slong j) {
    const Mpoly *coordinates = point->owner->polys.coordinates;
    if (!point->coordinates[j]) {
        point->coordinates[j] = NEW(Algebraic, 1);
        algebraic_init(point->coordinates[j]);
        solutions_get_number(point->coordinates[j], point->solutions, point->index, coordinates + j,
                             coordinates->coeffs);
    }
    return point->coordinates[j];
}

static int compare_points(const void *first, const void *second) {
    const FinitePoint *a = first, *b = second;
    arb_ptr balls = _arb_vec_init(2);
    int order = 0;
    for (slong j = 1; !order && j < a->owner->system.n; j++) {
        if (finite_point_is_constant(a, j)) continue;
        enclose_coordinate(balls, a, j, TIE_BITS);
        enclose_coordinate(balls + 1, b, j, TIE_BITS);
        if (!arb_overlaps(balls, balls + 1)) order = arf_cmp(arb_midref(balls), arb_midref(balls + 1));
        else order = algebraic_compare(finite_point_coordinate(a, j), finite_point_coordinate(b, j));
    }
    _arb_vec_clear(balls, 2);
    return order;
}

void finite_set_sort(FiniteSet *set) {
    if (set->count) qsort(set->points, (size_t)set->count, sizeof *set->points, compare_points);
}

/* Witnesses. */

static bool form_vanishes(const FinitePoint *point, slong i) {
    const System *s = &point->owner->system;
    const PolySet *polys = &point->owner->polys;
    if (system_required_signs(s, i) == SIGN_ZERO) return true;
    Mpoly *sum = mpolys_new(2, &polys->ring), *term = sum + 1;
    for (slong place = 0; place < s->n * s->n; place++) {
        const slong row = place / s->n, column = place % s->n;
        if (fmpz_is_zero(AT(system_form(s, i), row, column))) continue;
        fmpz_mpoly_mul(term, polys->coordinates + row, polys->coordinates + column, &polys->ring);
        fmpz_mpoly_scalar_mul_fmpz(term, term, AT(system_form(s, i), row, column), &polys->ring);
        fmpz_mpoly_add(sum, sum, term, &polys->ring);
    }
    const bool vanishes = !solutions_sign(point->solutions, point->index, sum);
    mpolys_free(sum, 2, &polys->ring);
    return vanishes;
}

/* Forms that vanish at the point x, with independent gradients, by Gram and Schmidt. Returns whether they are
 * enough. */
static bool choose_equations(Root *root, const FinitePoint *point, arb_srcptr x, slong precision) {
    const System *s = &point->owner->system;
    const slong n = s->n, k = root->count;
    arb_ptr rows = _arb_vec_init(n * n + 1), value = rows + n * n; /* each starts with its squared length */
    slong count = 0;
    for (slong i = 0; count < k && i < s->count; i++) {
        arb_ptr row = rows + count * n;
        form_evaluate(value, row, system_form(s, i), x, precision);
        if (ball_sign(value)) continue;
        for (arb_srcptr other = rows; other < row; other += n) {
            arb_dot(value, NULL, 1, row + 1, 1, other + 1, 1, k, precision);
            arb_div(value, value, other, precision);
            _arb_vec_scalar_addmul(row + 1, other + 1, k, value, precision);
        }
        arb_dot(row, NULL, 0, row + 1, 1, row + 1, 1, k, precision);
        if (arb_is_positive(row) && form_vanishes(point, i))
            fmpz_mat_set(root->forms + count++, system_form(s, i));
    }
    _arb_vec_clear(rows, n * n + 1);
    return count == k;
}

/* The box holds one zero of the chosen forms, and the point is one: so it is enough that the box holds it. */
static bool enclose_point(Root *root, const FinitePoint *point, slong bits) {
    const slong n = root->count + 1;
    arb_ptr x = _arb_vec_init(n);
    for (slong j = 0; j < n; j++) enclose_coordinate(x + j, point, j, 4 * bits);
    _arb_vec_set(root->box, x + 1, root->count);
    bool ok = choose_equations(root, point, x, 4 * bits) && root_prove(root, bits);
    for (slong j = 1; ok && j < n; j++) ok = arb_contains(root->box + j - 1, x + j);
    _arb_vec_clear(x, n);
    return ok;
}

static void get_exact_point(FieldPoint *lifted, const FinitePoint *point) {
    const Algebraic *generator;
    const Element *x = solutions_coordinates(&generator, point->solutions, point->index);
    poly_set_lift(lifted, &point->owner->polys, generator, x);
}

void finite_point_get_witness(Witness *w, const FinitePoint *point, slong most_degree) {
    const System *s = &point->owner->system;
    if (s->layers == 1 && solutions_degree(point->solutions, point->index) > most_degree) {
        w->root = root_new(s->n - 1);
        matrix_reset(w->point.basis, s->n, s->n);
        fmpz_mat_one(w->point.basis);
        for (slong bits = 64; bits <= MOST_ROOT_BITS; bits *= 4)
            if (enclose_point(&w->root, point, bits)) return;
        root_clear(&w->root);
    }
    get_exact_point(&w->point, point);
}
