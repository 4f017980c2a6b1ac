#include "reduce/product.h"

#include "base/partition.h"
#include "reduce/forms.h"

/* Appends, as rows, a basis of the linear forms on which a constraint depends. */
static void add_dependence(fmpz_mat_t rows, const System *s, const Formula *constraint) {
    bool *used = NEW(bool, s->count);
    fmpz_mat_struct *work = matrices_new(2, 0), *echelon = work + 1;
    slong *pivots = NEW(slong, s->n);
    formula_mark_forms(used, constraint);
    stack_rows(work, s, used, 0);
    const slong rank = matrix_echelon(echelon, NULL, pivots, work);
    matrix_make_primitive(echelon);
    fmpz_mat_t basis;
    fmpz_mat_window_init(basis, echelon, 0, 0, rank, echelon->c);
    matrix_append_rows(rows, basis);
    fmpz_mat_window_clear(basis);
    matrices_free(work, 2);
    flint_free(used);
    flint_free(pivots);
}

/* The groups are the connected components of the matroid of those linear forms. */
slong *independent_groups(const System *s) {
    const slong count = s->formula.count, k = s->n - (s->space == SPACE_AFFINE);
    slong *groups = partition_new(count), *owners = NULL, total = 0, *pivots = NEW(slong, k);
    bool entangled = count < 2;
    for (slong i = 0; !entangled && i < s->count; i++)
        entangled = matrix_rank_lower_bound(system_form(s, i)) == s->n;
    for (slong i = 1; entangled && i < count; i++) partition_join(groups, 0, i);
    fmpz_mat_struct *work = matrices_new(3, 0), *columns = work + 1, *echelon = work + 2;
    matrix_reset(work, 0, k);
    for (slong i = 0; !entangled && i < count; i++)
        for (add_dependence(work, s, s->formula.parts + i); total < work->r;) *PUSH(owners, total) = i;
    matrix_transpose_into(columns, work);
    for (slong row = matrix_echelon(echelon, NULL, pivots, columns) - 1; row >= 0; row--)
        for (slong j = 0; j < total; j++)
            if (!fmpz_is_zero(AT(echelon, row, j))) partition_join(groups, owners[pivots[row]], owners[j]);
    matrices_free(work, 3);
    flint_free(owners);
    flint_free(pivots);
    return groups;
}

System group_system(const System *s, slong *groups, slong group) {
    System factor = system_copy(s);
    for (slong i = 0; i < s->formula.count; i++)
        if (partition_find(groups, i) != group) formula_clear(factor.formula.parts + i);
    return factor;
}
