/* The routes to the Betti numbers in low degrees: docs/theory/connectivity.md. */
#include <math.h>

#include "floating/index_bound.h"
#include "floating/verified_inertia.h"
#include "reduce/forms.h"
#include "solve/route.h"
#include "solve/solve.h"
#include "sweep/measure.h"

/* Beyond this many constraints, their rank is not sought. */
enum { MOST_RANKED = 100 };

/* The pencil does better on two rational forms. */
static bool has_many_variables(const Problem *problem) {
    const System *s = &problem->system;
    return (s->count > 2 || s->layers > 1) && s->count <= FLINT_MIN(s->n / 2, MOST_RANKED) &&
           index_bound_may_serve(1, s->n) && (!s->parameter || parameter_number(s->parameter));
}

static double connectivity_seconds(const Survey *survey) {
    const double count = (double)survey->system->count, n = (double)survey->system->n;
    return 1e-3 + 1e-10 * count * count * n * n * (n + count * count / 2);
}

/* Adds the inner products of the forms' rows from `low` to before `high`, without their constant terms. */
static void add_products(fmpz_mat_t gram, const System *s, slong low, slong high) {
    const slong first = s->space == SPACE_AFFINE;
    fmpz_t product;
    fmpz_init(product);
    for (slong place = 0; place < s->count * s->count; place++) {
        const slong i = place / s->count, j = place % s->count;
        for (slong row = low; row < high; row++) {
            _fmpz_vec_dot(product, AT(system_form(s, i), row, first), AT(system_form(s, j), row, first),
                          s->n - first);
            fmpz_add(AT(gram, i, j), AT(gram, i, j), product);
        }
    }
    fmpz_clear(product);
}

/* The bound for a basis of the quadratic parts, which have this Gram matrix and this rank. */
static slong bound_index(slong *rank, const System *s, const fmpz_mat_t gram) {
    const slong first = s->space == SPACE_AFFINE;
    fmpz_mat_struct *echelon = matrices_new(1, s->count), *parts = matrices_new(s->count, 0);
    fmpz_t denominator;
    fmpz_init(denominator);
    *rank = fmpz_mat_rref(echelon, denominator, gram);
    for (slong row = 0, pivot = 0; row < *rank; row++) {
        while (fmpz_is_zero(AT(echelon, row, pivot))) pivot++;
        matrix_drop_first(parts + row, system_form(s, pivot), first);
    }
    const slong index = *rank ? least_negative_index(parts, *rank, s->n - first) : 0;
    fmpz_clear(denominator);
    matrices_free(echelon, 1);
    matrices_free(parts, s->count);
    return index;
}

/* The formula on the values y of the constraints. Each column of `relations` combines those to a constant. */
static System set_of_values(const System *s, const fmpz_mat_t relations) {
    System values = system_new(SPACE_AFFINE, s->count + 1, s->parameter, s->layers);
    const fmpz one = 1;
    for (slong i = 0; i < s->count; i++) matrix_add_monomial(system_add_form(&values), 0, i + 1, &one);
    values.formula = formula_copy(&s->formula);
    fmpz_t constant;
    fmpz_init(constant);
    for (slong column = 0; column < relations->c; column++) {
        formula_require(&values.formula, formula_atom(values.count, SIGN_ZERO));
        fmpz_mat_struct *form = system_add_form(&values);
        for (slong i = 0; i < s->count; i++) {
            matrix_add_monomial(form, 0, i + 1, AT(relations, i, column));
            for (slong e = 0; e < s->layers; e++) {
                fmpz_mul(constant, AT(relations, i, column), AT(system_form(s, i) + e, 0, 0));
                fmpz_neg(constant, constant);
                matrix_add_monomial(form + e, 0, 0, constant);
            }
        }
    }
    fmpz_clear(constant);
    return values;
}

/* Learns the degrees below a number from a set that has them too, after a product with `fibre`. */
static void learn_low_degrees(Answer *known, Job *job, System other, BettiBounds fibre, slong degrees) {
    Answer found CLEARED_BY(answer_clear) = answer_for_rest(known);
    found.degrees = FLINT_MIN(known->degrees, degrees);
    solve_piece(&found, job, problem_new(other, ASK_HOMOTOPY));
    found.betti = betti_of_product(found.betti, fibre);
    BettiBounds b = betti_unknown(FLINT_MAX(known->betti.count, degrees));
    for (slong i = 0; i < degrees; i++) {
        b.low[i] = i < found.betti.count ? found.betti.low[i] : 0;
        b.high[i] = i < found.betti.count ? found.betti.high[i] : 0;
    }
    answer_learn_betti(known, b);
    if (betti_proves_empty(&known->betti)) answer_learn_verdict(known, VERDICT_EMPTY);
}

static bool has_irrational_terms(const System *s) {
    const slong first = s->space == SPACE_AFFINE;
    for (slong i = 0; i < system_matrices(s); i++)
        for (slong row = 0; i % s->layers && row < s->n; row++)
            if (!_fmpz_vec_is_zero(AT(s->forms + i, row, first), s->n - first)) return true;
    return false;
}

/* I3. Unless only constants are irrational, a rational neighbour stands for the system, but only if its
 * quadratic parts are independent. */
static bool run_connectivity(Answer *known, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const slong first = s->space == SPACE_AFFINE;
    System near CLEARED_BY(system_clear) = {0};
    const System *rational = has_irrational_terms(s) ? &near : s;
    if (rational != s) system_approximate(&near, s, NEAR_BITS);
    fmpz_mat_struct *gram = matrices_new(1, s->count);
    slong quadrics;
    add_products(gram, rational, first, s->n);
    const slong index = bound_index(&quadrics, rational, gram);
    add_products(gram, rational, 0, first);
    matrix_kernel(gram, gram);
    const slong degrees = index - (s->count - gram->c) - 1;
    const bool applies = degrees > 0 && (rational == s || quadrics == s->count);
    job_note(job, "a bound on the index of the pencil");
    if (applies)
        learn_low_degrees(known, job, set_of_values(s, gram),
                          betti_of_projective(s->space == SPACE_PROJECTIVE ? degrees - 1 : 0), degrees);
    matrices_free(gram, 1);
    return applies;
}

const Route CONNECTIVITY_ROUTE = {.name = "connectivity",
                                  .questions = ASK_HOMOTOPY,
                                  .kind = ROUTE_MAY_DECLINE,
                                  .applies = has_many_variables,
                                  .seconds = connectivity_seconds,
                                  .run = run_connectivity};

static bool is_open_less_subspace(const Problem *problem) {
    return formula_is_open(&problem->system.formula) && find_removed_subspace(&problem->system) >= 0;
}

/* I4. */
static bool run_thin_subspace(Answer *known, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const slong part = find_removed_subspace(s);
    const slong codimension = s->n - matrix_inertia(system_form(s, s->formula.parts[part].form)).zero;
    if (codimension < 2) return false;
    job_note(job, "a subspace taken away");
    learn_low_degrees(known, job, system_with_signs(s, part, SIGNS_ANY), betti_of_point(), codimension - 1);
    return true;
}

const Route THIN_SUBSPACE_ROUTE = {.name = "subspace",
                                   .questions = ASK_HOMOTOPY,
                                   .kind = ROUTE_MAY_DECLINE,
                                   .applies = is_open_less_subspace,
                                   .fixed_seconds = 1e-3,
                                   .run = run_thin_subspace};
