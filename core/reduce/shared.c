#include "reduce/shared.h"

/* A column for each form, with the lower triangle of its quadratic part. */
static slong span_quadratic_parts(fmpz_mat_t echelon, fmpz_t denominator, slong *pivots, const System *s) {
    fmpz_mat_t parts;
    fmpz_mat_init(parts, s->n * (s->n - 1) / 2, s->count);
    for (slong f = 0; f < s->count; f++)
        for (slong i = 1, row = 0; i < s->n; i++)
            for (slong j = 1; j <= i; j++) fmpz_set(AT(parts, row++, f), AT(s->forms + f, i, j));
    const slong rank = matrix_echelon(echelon, denominator, pivots, parts);
    fmpz_mat_clear(parts);
    return rank;
}

slong shared_quadratic_parts(const System *s) {
    if (s->space != SPACE_AFFINE || s->layers > 1) return 0;
    /* Values at random points have at most the rank of the quadratic parts, and very probably that. */
    slong quadrics = 0;
    for (slong f = 0; f < s->count; f++) quadrics += !form_is_linear(s->forms + f);
    if (quadrics < 2) return 0;
    fmpz_mat_t values;
    fmpz_mat_init(values, FLINT_MIN(quadrics, s->n * s->n), s->count);
    uint64_t seed = 4;
    for (slong row = 0; row < values->r; row++)
        for (slong i = 1; i < s->n; i++)
            for (slong j = 1; j <= i; j++) {
                const slong weight = random_signed(&seed, 1000);
                for (slong f = 0; f < s->count; f++)
                    fmpz_addmul_si(AT(values, row, f), AT(s->forms + f, i, j), weight);
            }
    const slong rank = matrix_rank_lower_bound(values);
    fmpz_mat_clear(values);
    return rank < quadrics ? rank : 0;
}

/* Each new variable is half of its quadratic part. */
System name_quadratic_parts(const System *s) {
    fmpz_mat_t echelon;
    fmpz_t denominator;
    fmpz_mat_init(echelon, 0, 0);
    fmpz_init(denominator);
    slong *pivots = NEW(slong, s->count);
    const slong rank = span_quadratic_parts(echelon, denominator, pivots, s);
    System graph = system_new(SPACE_AFFINE, s->n + rank, s->parameter, 1);
    graph.formula = formula_copy(&s->formula);
    for (slong f = 0; f < s->count; f++) {
        fmpz_mat_struct *form = system_add_form(&graph);
        fmpz_set(AT(form, 0, 0), AT(s->forms + f, 0, 0));
        for (slong j = 1; j < s->n; j++) matrix_add_monomial(form, 0, j, AT(s->forms + f, 0, j));
        fmpz_mat_scalar_mul_fmpz(form, form, denominator);
        for (slong r = 0; r < rank; r++) matrix_add_monomial(form, 0, s->n + r, AT(echelon, r, f));
    }
    fmpz_set_si(denominator, -1);
    for (slong r = 0; r < rank; r++) {
        fmpz_mat_struct *form = system_add_form(&graph);
        for (slong i = 1; i < s->n; i++)
            _fmpz_vec_set(AT(form, i, 1), AT(s->forms + pivots[r], i, 1), s->n - 1);
        matrix_add_monomial(form, 0, s->n + r, denominator);
        formula_add(&graph.formula, formula_atom(graph.count - 1, SIGN_ZERO));
    }
    flint_free(pivots);
    fmpz_clear(denominator);
    fmpz_mat_clear(echelon);
    return graph;
}
