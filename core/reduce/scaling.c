/* Let a symmetry A of an affine set be diagonalisable, with eigenvalues >= 0. The flow exp(-t A) takes every
 * point to the kernel of A. Along it the equations keep holding, and each other form moves monotonely: it
 * stays constant if its rate c is <= 0, and otherwise tends to -d/c. If each relation allows that, the set
 * retracts onto its part in the kernel. So a cone, or a star, has chi = 1. Keeps the homotopy type.
 *
 * A is sought among the multiples of the projections onto the rational primary components of a random
 * symmetry. Without circle actions the symmetries are triangular, and that loses nothing. */
#include "algebra/polyhedron.h"
#include "reduce/symmetry.h"

/* Appends, as a row of n^2 entries, a positive multiple of the projection onto each primary component. It is
 * the same multiple for all. */
static void primary_projections(fmpz_mat_t projections, const fmpz_mat_t a) {
    const slong n = a->r;
    fmpz_poly_t polynomial;
    fmpz_poly_factor_t factors;
    fmpz_mat_struct *work = matrices_new(5, 0), *kernel = work + 1, *rows = work + 2, *columns = work + 3,
                    *inverse = work + 4;
    fmpz_t denominator;
    fmpz_poly_init(polynomial);
    fmpz_poly_factor_init(factors);
    fmpz_init(denominator);
    fmpz_mat_charpoly(polynomial, a);
    fmpz_poly_factor(factors, polynomial);
    slong *owners = NEW(slong, n);
    for (slong f = 0; f < factors->num; f++) {
        fmpz_poly_pow(polynomial, factors->p + f, (ulong)factors->exp[f]);
        matrix_polynomial(work, polynomial, a);
        matrix_kernel(kernel, work);
        for (slong j = 0; j < kernel->c; j++) owners[rows->r + j] = f;
        matrix_transpose_into(work, kernel);
        matrix_append_rows(rows, work);
    }
    matrix_transpose_into(columns, rows);
    matrix_reset(inverse, n, n);
    fmpz_mat_inv(inverse, denominator, columns);
    fmpz_mat_scalar_mul_si(inverse, inverse, fmpz_sgn(denominator));
    matrix_reset(projections, factors->num, n * n);
    for (slong v = 0; v < n; v++)
        for (slong i = 0; i < n; i++)
            _fmpz_vec_scalar_addmul_fmpz(AT(projections, owners[v], i * n), AT(inverse, v, 0), n,
                                         AT(columns, i, v));
    matrix_make_primitive(projections);
    flint_free(owners);
    matrices_free(work, 5);
    fmpz_clear(denominator);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(polynomial);
}

/* The combinations of the projections that are symmetries: each row of `flows` is one, and the same column of
 * `eigenvalues` has its weights. */
static void diagonal_symmetries(fmpz_mat_t flows, fmpz_mat_t eigenvalues, const Symmetries *symmetries) {
    const fmpz_mat_struct *basis = symmetries->basis;
    fmpz_mat_struct *work = matrices_new(3, symmetries->system->n), *projections = work + 1,
                    *kernel = work + 2;
    fmpz *weights = _fmpz_vec_init(basis->r);
    uint64_t seed = 2;
    for (slong b = 0; b < basis->r; b++) fmpz_set_si(weights + b, random_signed(&seed, 1000));
    symmetry_combine(work, basis, weights);
    primary_projections(projections, work);
    matrix_reset(flows, 0, 0);
    matrix_append_rows(flows, projections);
    matrix_append_rows(flows, basis);
    matrix_transpose_into(work, flows);
    matrix_kernel(kernel, work);
    matrix_reset(eigenvalues, projections->r, kernel->c);
    for (slong i = 0; i < projections->r * kernel->c; i++)
        fmpz_set(AT(eigenvalues, i / kernel->c, i % kernel->c), AT(kernel, i / kernel->c, i % kernel->c));
    matrix_transpose_into(work, eigenvalues);
    matrix_multiply(flows, work, projections);
    _fmpz_vec_clear(weights, basis->r);
    matrices_free(work, 3);
}

/* Row i holds positive multiples of form i's rate, or drift, under each flow. */
typedef struct {
    fmpz_mat_t rates, drifts;
    fmpz_mat_t normals; /* the cone of admissible flows */
    const fmpz *flow;   /* one inside it */
    bool narrowed;
} Conditions;

static bool measure_flows(Conditions *conditions, const fmpz_mat_t flows, const Symmetries *symmetries) {
    const slong count = symmetries->system->count;
    fmpq_mat_t rates, drifts, transpose;
    fmpz_mat_t a;
    fmpq_mat_init(rates, flows->r, count);
    fmpq_mat_init(drifts, flows->r, count);
    fmpq_mat_init(transpose, count, flows->r);
    fmpz_mat_init(a, symmetries->system->n, symmetries->system->n);
    fmpz *weights = _fmpz_vec_init(flows->r);
    bool ok = true;
    for (slong f = 0; ok && f < flows->r; f++) {
        fmpz_one(weights + f);
        symmetry_combine(a, flows, weights);
        fmpz_zero(weights + f);
        ok = symmetry_holds(symmetries, a, fmpq_mat_entry(rates, f, 0), fmpq_mat_entry(drifts, f, 0));
    }
    fmpq_mat_transpose(transpose, rates);
    fmpq_mat_get_fmpz_mat_rowwise(conditions->rates, NULL, transpose);
    fmpq_mat_transpose(transpose, drifts);
    fmpq_mat_get_fmpz_mat_rowwise(conditions->drifts, NULL, transpose);
    _fmpz_vec_clear(weights, flows->r);
    fmpq_mat_clear(rates);
    fmpq_mat_clear(drifts);
    fmpq_mat_clear(transpose);
    fmpz_mat_clear(a);
    return ok;
}

static void require_nonpositive(Conditions *conditions, const fmpz *functional, int sign) {
    fmpz_mat_t row;
    fmpz_mat_init(row, 1, conditions->rates->c);
    _fmpz_vec_scalar_mul_si(AT(row, 0, 0), functional, row->c, sign);
    matrix_append_rows(conditions->normals, row);
    fmpz_mat_clear(row);
}

/* The limit -d/c must have a sign that the relation allows, or be 0; and "!=" must not change sides. */
static void bound_drift(void *context, Formula *atom) {
    Conditions *conditions = context;
    const int side = atom->signs & SIGNS_NE;
    if (side != SIGN_POSITIVE) require_nonpositive(conditions, AT(conditions->drifts, atom->form, 0), -1);
    if (side != SIGN_NEGATIVE) require_nonpositive(conditions, AT(conditions->drifts, atom->form, 0), 1);
}

/* A strict relation does not allow the limit 0, so the form must then stay constant. */
static void bound_rate(void *context, Formula *atom) {
    Conditions *conditions = context;
    const fmpz *rate = AT(conditions->rates, atom->form, 0);
    const slong length = conditions->rates->c;
    if (atom->signs & SIGN_ZERO || vector_dot_sign(rate, conditions->flow, length) <= 0 ||
        vector_dot_sign(AT(conditions->drifts, atom->form, 0), conditions->flow, length))
        return;
    require_nonpositive(conditions, rate, 1);
    conditions->narrowed = true;
}

/* The weights of an admissible flow that contracts as much as any. */
static bool admissible_flow(fmpz *flow, Formula *formula, const fmpz_mat_t flows,
                            const fmpz_mat_t eigenvalues, const Symmetries *symmetries) {
    Conditions conditions = {.flow = flow, .narrowed = true};
    fmpz_mat_init(conditions.rates, symmetries->system->count, flows->r);
    fmpz_mat_init(conditions.drifts, symmetries->system->count, flows->r);
    fmpz_mat_init_set(conditions.normals, eigenvalues);
    fmpz_mat_neg(conditions.normals, conditions.normals);
    bool ok = measure_flows(&conditions, flows, symmetries);
    formula_each_atom(formula, bound_drift, &conditions);
    while (ok && conditions.narrowed) {
        conditions.narrowed = false;
        ok = polyhedron_interior(flow, conditions.normals);
        formula_each_atom(formula, bound_rate, &conditions);
    }
    fmpz_mat_clear(conditions.rates);
    fmpz_mat_clear(conditions.drifts);
    fmpz_mat_clear(conditions.normals);
    return ok;
}

static bool apply(Problem *problem, const Symmetries *symmetries) {
    System *s = &problem->system;
    if (s->space != SPACE_AFFINE || s->layers > 1) return false;
    fmpz_mat_struct *a = matrices_new(3, s->n), *flows = a + 1, *eigenvalues = a + 2;
    diagonal_symmetries(flows, eigenvalues, symmetries);
    fmpz *flow = _fmpz_vec_init(flows->r + 1);
    if (flows->r && admissible_flow(flow, &s->formula, flows, eigenvalues, symmetries))
        symmetry_combine(a, flows, flow);
    const bool contracts = !fmpz_mat_is_zero(a);
    if (contracts) problem_impose(problem, a, BASIS_SHORT);
    _fmpz_vec_clear(flow, flows->r + 1);
    matrices_free(a, 3);
    return contracts;
}

const SymmetryReduction SCALING = {"scaling", KEEPS_HOMOTOPY, apply};
