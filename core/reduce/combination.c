#include "reduce/combination.h"

#include <math.h>

#include "floating/barrier.h"
#include "floating/definite.h"
#include "floating/dense.h"
#include "floating/verified_inertia.h"
#include "reduce/forms.h"

enum { MOST_MULTIPLIED = 14 };

/* Products are added only while the barrier stays cheap. Where it is not, Gilbert's algorithm first seeks a
 * definite combination. */
static const double CHEAP_STEP_WORK = 1e8, MOST_STEP_WORK = 2e10;
static const double TOLERANCES[] = {1e-2, 1e-4, 1e-6, 1e-8, 1e-15};

typedef struct {
    Formula *atom; /* the constraint, if it is one */
    bool strict;
} Origin;

/* Forms that are <= 0 on the set, and after them those that are 0. */
typedef struct {
    fmpz_mat_struct *forms;
    Origin *origins;
    slong count, signed_count;
} Family;

static fmpz_mat_struct *family_add(Family *family, slong n, Origin origin) {
    slong count = family->count;
    *PUSH(family->origins, count) = origin;
    fmpz_mat_struct *form = PUSH(family->forms, family->count);
    fmpz_mat_init(form, n, n);
    return form;
}

/* Two linear constraints L <= 0 and K <= 0 give -L K <= 0. */
static void add_products(Family *family, slong n) {
    slong *linear = NEW(slong, family->count), count = 0;
    for (slong i = 0; i < family->count; i++)
        if (form_is_linear(family->forms + i)) linear[count++] = i;
    if (count > MOST_MULTIPLIED || count == family->count ||
        barrier_step_work(family->count + count * count / 2, n) > CHEAP_STEP_WORK)
        count = 0;
    fmpz *left = _fmpz_vec_init(2 * n), *right = left + n;
    for (slong a = 0; a < count; a++)
        for (slong b = 0; b < a; b++) {
            form_linear_part(left, family->forms + linear[a]);
            form_linear_part(right, family->forms + linear[b]);
            const bool strict = family->origins[linear[a]].strict && family->origins[linear[b]].strict;
            fmpz_mat_struct *product = family_add(family, n, (Origin){.strict = strict});
            for (slong i = 0; i < n; i++) {
                _fmpz_vec_scalar_submul_fmpz(AT(product, i, 0), left, n, right + i);
                _fmpz_vec_scalar_submul_fmpz(AT(product, i, 0), right, n, left + i);
            }
            matrix_make_primitive(product);
        }
    _fmpz_vec_clear(left, 2 * n);
    flint_free(linear);
}

static Family family_of(System *s) {
    Family family = {0};
    for (slong i = 0; i < s->formula.count; i++) {
        Formula *atom = s->formula.parts + i;
        const int side = atom->signs & SIGNS_NE;
        if (atom->kind != FORMULA_ATOM || !side || side == SIGNS_NE) continue;
        fmpz_mat_scalar_mul_si(
            family_add(&family, s->n, (Origin){.atom = atom, .strict = side == atom->signs}),
            s->forms + atom->form, side == SIGN_NEGATIVE ? 1 : -1);
    }
    if (s->space == SPACE_AFFINE) {
        add_products(&family, s->n);
        fmpz_set_si(AT(family_add(&family, s->n, (Origin){.strict = true}), 0, 0), -1);
    }
    family.signed_count = family.count;
    for (slong i = 0; i < s->count; i++)
        if (is_equation(s, i)) fmpz_mat_set(family_add(&family, s->n, (Origin){0}), s->forms + i);
    return family;
}

/* Form f was scaled by 2^levels[f]. Takes the simplest ratios to the largest weight that are within the
 * tolerance, and clears their denominators. */
static void round_weights(fmpz *exact, const double *weights, const slong *levels, slong count,
                          double tolerance) {
    slong largest = 0;
    for (slong f = 0; f < count; f++)
        if (fabs(weights[f]) > fabs(weights[largest])) largest = f;
    fmpq *ratios = _fmpq_vec_init(count + 2), *ends = ratios + count;
    fmpz_t common;
    arf_t end;
    fmpz_init(common);
    arf_init(end);
    for (slong f = 0; f < count; f++) {
        const double ratio = fabs(weights[f] / weights[largest]);
        if (!(ratio > tolerance)) continue;
        for (int side = 0; side < 2; side++) {
            arf_set_d(end, side ? ratio + tolerance : ratio - tolerance);
            arf_mul_2exp_si(end, end, levels[f] - levels[largest]);
            arf_get_fmpq(ends + side, end);
        }
        fmpq_simplest_between(ratios + f, ends, ends + 1);
        if (weights[f] < 0) fmpq_neg(ratios + f, ratios + f);
    }
    _fmpq_vec_get_fmpz_vec_fmpz(exact, common, ratios, count);
    _fmpq_vec_clear(ratios, count + 2);
    fmpz_clear(common);
    arf_clear(end);
}

/* Checks the theorem's hypothesis exactly, and draws its conclusions. Returns whether any was new. */
static bool conclude(Problem *problem, const Family *family, const fmpz *weights) {
    System *s = &problem->system;
    fmpz_mat_t sum;
    fmpz_mat_init(sum, s->n, s->n);
    bool valid = true, empty = false, changed = false;
    for (slong f = 0; f < family->count; f++) {
        valid &= f >= family->signed_count || fmpz_sgn(weights + f) >= 0;
        if (!fmpz_is_zero(weights + f)) fmpz_mat_scalar_addmul_fmpz(sum, family->forms + f, weights + f);
    }
    valid = valid && !matrix_is_plainly_indefinite(sum);
    const Inertia inertia = valid ? matrix_inertia(sum) : (Inertia){0};
    valid &= !inertia.negative;
    for (slong f = 0; valid && f < family->signed_count; f++) {
        if (fmpz_is_zero(weights + f)) continue;
        empty |= family->origins[f].strict;
        if (!family->origins[f].atom) continue;
        family->origins[f].atom->signs &= SIGN_ZERO;
        changed = true;
    }
    if (valid && (empty || !inertia.zero)) system_make_empty(s);
    else if (valid && inertia.positive) problem_impose(problem, sum, BASIS_ECHELON);
    fmpz_mat_clear(sum);
    return valid && (empty || changed || inertia.positive);
}

static bool apply_barrier(Problem *problem, const Family *family) {
    const slong n = problem->system.n, m = family->count;
    slong *shifts = NEW(slong, n + m), *levels = shifts + n;
    double *weights = NEW(double, m + m * n * n), *matrices = weights + m;
    fmpz *exact = _fmpz_vec_init(m);
    dense_balance(shifts, family->forms, m, n);
    for (slong f = 0; f < m; f++)
        levels[f] = dense_from_form(matrices + f * n * n, family->forms + f, shifts);
    const Prospect prospect = barrier_propose(weights, matrices, m, family->signed_count, n);
    bool changed = false;
    for (size_t i = 0; prospect != PROSPECT_NONE && !changed && i < sizeof TOLERANCES / sizeof *TOLERANCES;
         i++) {
        round_weights(exact, weights, levels, m, TOLERANCES[i]);
        changed = conclude(problem, family, exact);
    }
    _fmpz_vec_clear(exact, m);
    flint_free(shifts);
    flint_free(weights);
    return changed;
}

static bool apply_gilbert(Problem *problem, const Family *family) {
    int *signs = NEW(int, family->count);
    for (slong f = 0; f < family->signed_count; f++) signs[f] = 1;
    const bool empty = definite_combination_exists(family->forms, signs, family->count, problem->system.n);
    if (empty) system_make_empty(&problem->system);
    flint_free(signs);
    return empty;
}

static bool apply(Problem *problem) {
    if (problem->system.layers > 1) return false;
    Family family = family_of(&problem->system);
    const double work = barrier_step_work(family.count, problem->system.n);
    const bool changed = family.count > 1 && ((work > CHEAP_STEP_WORK && apply_gilbert(problem, &family)) ||
                                              (work < MOST_STEP_WORK && apply_barrier(problem, &family)));
    matrices_free(family.forms, family.count);
    flint_free(family.origins);
    return changed;
}

const Reduction SEMIDEFINITE_COMBINATION = {"a semidefinite combination", ASK_ANYTHING, apply};
