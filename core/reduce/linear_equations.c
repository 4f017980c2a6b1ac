/* Linear equations cut out an affine subspace, which holds the whole set. Keeps everything. */
#include "reduce/forms.h"
#include "reduce/reduction.h"

static bool apply(Problem *problem) {
    const System *s = &problem->system;
    if (s->space != SPACE_AFFINE) return false;
    slong *chosen = NEW(slong, s->formula.count);
    slong count = 0;
    for (slong i = 0; i < s->formula.count; i++) {
        const Formula *part = s->formula.parts + i;
        if (part->kind == FORMULA_ATOM && part->signs == SIGN_ZERO &&
            form_is_linear(system_form(s, part->form)) && is_fixed(s, part->form, 0))
            chosen[count++] = part->form;
    }
    fmpz_mat_t rows;
    fmpz_mat_init(rows, count, s->n);
    for (slong i = 0; i < count; i++) form_linear_part(AT(rows, i, 0), system_form(s, chosen[i]));
    if (count) problem_impose(problem, rows, BASIS_ECHELON);
    fmpz_mat_clear(rows);
    flint_free(chosen);
    return count > 0;
}

const Reduction LINEAR_EQUATIONS = {"linear equations", ASK_ANYTHING, apply};
