#include "critical/poly_table.h"

/* Twice the matrix of f, which has degree at most 2. */
static void set_form(fmpz_mat_t form, const Mpoly *f, const PolyTable *table) {
    matrix_reset(form, table->k + 1, table->k + 1);
    for (slong t = 0; t < f->length; t++) {
        slong factors[2] = {0, 0}, count = 0;
        for (slong v = 0; v < table->k; v++)
            for (slong e = fmpz_mpoly_get_term_var_exp_si(f, t, v, table->ring); e > 0; e--)
                factors[count++] = v + 1;
        matrix_add_monomial(form, factors[0], factors[1], f->coeffs + t);
    }
}

static void append(PolyTable *table, const Mpoly *f, slong degree) {
    const slong i = table->count++;
    fmpz_mpoly_init(table->polys + i, table->ring);
    fmpz_mpoly_set(table->polys + i, f, table->ring);
    fmpz_mat_init(table->forms + i, 0, 0);
    table->degrees[i] = degree;
    if (degree > 2 || mpoly_level(f, table->ring) >= table->k) return;
    set_form(table->forms + i, f, table);
    if (degree == 1) table->linear |= mask_of(i);
    else table->quadratic |= mask_of(i);
}

void poly_table_init(PolyTable *table, const PolySet *set) {
    *table = (PolyTable){
        .set = set, .ring = &set->ring, .number = parameter_number(set->parameter), .k = set->variables};
    for (slong i = 0; i < set->count; i++) append(table, set->polys + i, poly_set_degree(set, i));
}

void poly_table_pop(PolyTable *table) {
    const slong i = --table->count;
    fmpz_mpoly_clear(table->polys + i, table->ring);
    fmpz_mat_clear(table->forms + i);
    table->linear &= ~mask_of(i);
    table->quadratic &= ~mask_of(i);
}

void poly_table_clear(PolyTable *table) {
    while (table->count) poly_table_pop(table);
}

slong poly_table_add(PolyTable *table, const Mpoly *f) {
    for (slong i = 0; i < table->count; i++)
        if (fmpz_mpoly_equal(table->polys + i, f, table->ring)) return i;
    if (table->count == LIMIT_FORMS) return -1;
    append(table, f, poly_set_degree_of(table->set, f));
    return table->count - 1;
}

void poly_table_directions(fmpz_mat_t basis, const PolyTable *table, uint64_t mask) {
    mask &= table->linear;
    matrix_reset(basis, mask_size(mask), table->k);
    for (slong i = 0, row = 0; i < table->count; i++)
        if (mask_has(mask, i)) _fmpz_vec_set(AT(basis, row++, 0), AT(table->forms + i, 0, 1), table->k);
    matrix_kernel(basis, basis);
}
