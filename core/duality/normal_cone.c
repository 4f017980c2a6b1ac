#include "duality/normal_cone.h"

#include "reduce/forms.h"

/* More than that of any term, which has two coordinates of weight at most 2. */
enum { ZERO_FORM_WEIGHT = 5 };

typedef struct {
    slong row, column, weight;
} WeightedEntry;

/* The first non-zero entry among those of least weight. */
static WeightedEntry leading_entry(const fmpz_mat_t form, const slong *weights) {
    WeightedEntry least = {.weight = ZERO_FORM_WEIGHT};
    for (slong i = 0; i < form->r; i++)
        for (slong j = 0; j <= i; j++)
            if (!fmpz_is_zero(AT(form, i, j)) && weights[i] + weights[j] < least.weight)
                least = (WeightedEntry){i, j, weights[i] + weights[j]};
    return least;
}

static bool is_closed_form(const System *s, slong form) { return system_required_signs(s, form) & SIGN_ZERO; }

/* Subtracts equations from each closed constraint whose terms of least weight they cancel. The set stays the
 * same. */
static void raise_orders(System *s, const slong *weights) {
    System reduced CLEARED_BY(system_clear) = system_copy(s);
    for (slong e = 0; e < s->count; e++) {
        const WeightedEntry pivot = leading_entry(reduced.forms + e, weights);
        if (!is_equation(s, e) || pivot.weight == ZERO_FORM_WEIGHT) continue;
        for (slong i = 0; i < s->count; i++) {
            if (is_equation(s, i) ? i <= e : !is_closed_form(s, i)) continue;
            form_cancel(reduced.forms + i, AT(reduced.forms + i, pivot.row, pivot.column), reduced.forms + e,
                        AT(reduced.forms + e, pivot.row, pivot.column));
            matrix_make_primitive(reduced.forms + i);
        }
    }
    for (slong i = 0; i < s->count; i++)
        if (leading_entry(reduced.forms + i, weights).weight > leading_entry(s->forms + i, weights).weight)
            fmpz_mat_swap(s->forms + i, reduced.forms + i);
}

/* The columns, and then coordinate vectors that complete them to a basis. */
static void complete_basis(fmpz_mat_t basis, const fmpz_mat_t columns) {
    const slong n = columns->r;
    fmpz_mat_t transpose;
    fmpz_mat_init(transpose, 0, 0);
    slong *pivots = NEW(slong, n);
    matrix_transpose_into(transpose, columns);
    const slong rank = matrix_pivots(pivots, transpose);
    matrix_reset(basis, n, n);
    for (slong i = 0, passed = 0; i < n; i++) {
        for (slong j = 0; j < rank; j++) fmpz_set(AT(basis, i, j), AT(columns, i, j));
        if (passed < rank && pivots[passed] == i) passed++;
        else fmpz_one(AT(basis, i, rank + i - passed));
    }
    flint_free(pivots);
    fmpz_mat_clear(transpose);
}

/* Row i gets the terms of weight 1 of a closed constraint that vanishes on V. By relation, independent rows
 * are zero. */
static void linear_terms(fmpz_mat_t terms, const System *s, const slong *weights, slong along,
                         Weighting weighting) {
    matrix_reset(terms, s->count, along * s->n);
    for (slong i = 0; i < s->count; i++)
        for (slong v = 0; is_closed_form(s, i) && leading_entry(s->forms + i, weights).weight && v < along;
             v++)
            _fmpz_vec_set(AT(terms, i, v * s->n), AT(s->forms + i, v, 0), s->n);
    if (weighting != WEIGHTS_BY_RELATION) return;
    fmpz_mat_t relations;
    fmpz_mat_init(relations, 0, 0);
    matrix_transpose_into(relations, terms);
    matrix_kernel(relations, relations);
    for (slong i = 0; i < s->count; i++)
        if (!relations->c || _fmpz_vec_is_zero(AT(relations, i, 0), relations->c))
            _fmpz_vec_zero(AT(terms, i, 0), terms->c);
    fmpz_mat_clear(relations);
}

/* Moves to the front of the y those that occur in none of these terms, and counts them. */
static slong separate_orders(System *s, const slong *weights, slong along, Weighting weighting) {
    fmpz_mat_t conditions, kernel, basis;
    fmpz_mat_init(conditions, (s->count + 1) * along, s->n);
    fmpz_mat_init(kernel, 0, 0);
    fmpz_mat_init(basis, 0, 0);
    linear_terms(kernel, s, weights, along, weighting);
    for (slong i = 0; i < s->count * along; i++)
        _fmpz_vec_set(AT(conditions, i, 0), AT(kernel, i / along, i % along * s->n), s->n);
    for (slong v = 0; v < along; v++) fmpz_one(AT(conditions, s->count * along + v, v));
    matrix_kernel(kernel, conditions);
    const slong count = kernel->c;
    matrix_reset(conditions, s->n, along + count);
    for (slong i = 0; i < s->n; i++) {
        if (i < along) fmpz_one(AT(conditions, i, i));
        for (slong j = 0; j < count; j++) fmpz_set(AT(conditions, i, along + j), AT(kernel, i, j));
    }
    complete_basis(basis, conditions);
    system_restrict(s, basis);
    fmpz_mat_clear(conditions);
    fmpz_mat_clear(kernel);
    fmpz_mat_clear(basis);
    return count;
}

/* Keeps the terms of the given weight, and returns whether there were no others. */
static bool keep_weight(fmpz_mat_t form, const slong *weights, slong weight) {
    bool whole = true;
    for (slong i = 0; i < form->r; i++)
        for (slong j = 0; j < form->r; j++) {
            if (weights[i] + weights[j] == weight) continue;
            whole &= fmpz_is_zero(AT(form, i, j));
            fmpz_zero(AT(form, i, j));
        }
    return whole;
}

/* Only points of V at which the strict constraints hold matter, so those keep their terms of weight 0. */
static void take_initial_forms(NormalCone *cone, const slong *weights) {
    System *s = &cone->system;
    cone->is_own = NEW(bool, s->count + 1);
    for (Formula *part = s->formula.parts; part < s->formula.parts + s->formula.count; part++) {
        const slong weight =
            part->signs & SIGN_ZERO ? leading_entry(s->forms + part->form, weights).weight : 0;
        cone->is_own[part->form] = keep_weight(s->forms + part->form, weights, weight);
        if (weight == ZERO_FORM_WEIGHT) part->signs = SIGNS_ANY;
    }
}

bool normal_cone_init(NormalCone *cone, const System *s, const fmpz_mat_t rows, Weighting weighting) {
    fmpz_mat_t basis;
    fmpz_mat_init(basis, 0, 0);
    *cone = (NormalCone){.system = system_copy(s)};
    fmpz_mat_init(cone->along, 0, 0);
    subspace_basis(cone->along, rows, SPACE_AFFINE);
    const slong along = cone->along->c;
    complete_basis(basis, cone->along);
    system_restrict(&cone->system, basis);
    slong *weights = NEW(slong, s->n);
    for (slong j = along; j < s->n; j++) weights[j] = 1;
    raise_orders(&cone->system, weights);
    bool distinct = true;
    if (weighting != WEIGHTS_EQUAL) {
        const slong light = separate_orders(&cone->system, weights, along, weighting);
        distinct = light && along + light < s->n;
        for (slong j = along + light; j < s->n; j++) weights[j] = 2;
        raise_orders(&cone->system, weights);
    }
    take_initial_forms(cone, weights);
    matrix_reset(basis, s->n - along, s->n);
    for (slong j = along; j < s->n; j++) fmpz_one(AT(basis, j - along, j));
    system_exclude(&cone->system, basis);
    flint_free(weights);
    fmpz_mat_clear(basis);
    if (!distinct) normal_cone_clear(cone);
    return distinct;
}

void normal_cone_clear(NormalCone *cone) {
    system_clear(&cone->system);
    flint_free(cone->is_own);
    fmpz_mat_clear(cone->along);
}

Quadrics normal_cone_quadrics(const NormalCone *cone) {
    Quadrics quadrics = quadrics_of(&cone->system);
    for (slong q = 0; q < quadrics.count; q++)
        quadrics.items[q].is_cone &= cone->is_own[quadrics.items[q].form];
    return quadrics;
}
