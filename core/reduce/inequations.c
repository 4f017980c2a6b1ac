/* "L1 != 0 or L2 != 0 or ...", for linear forms, says that L1^2 + L2^2 + ... > 0: one constraint in place of
 * a union. The set stays the same, so everything is kept. */
#include "reduce/forms.h"
#include "reduce/reduction.h"

static bool is_linear_inequation(const System *s, const Formula *f) {
    return f->kind == FORMULA_ATOM && f->signs == SIGNS_NE && form_is_linear(system_form(s, f->form)) &&
           is_fixed(s, f->form, 0);
}

static bool merge(System *s, Formula *f) {
    slong count = 0;
    for (slong i = 0; f->kind == FORMULA_OR && i < f->count; i++)
        count += is_linear_inequation(s, f->parts + i);
    if (count < 2) {
        bool changed = false;
        for (slong i = 0; i < f->count; i++) changed |= merge(s, f->parts + i);
        return changed;
    }
    fmpz_mat_struct *squares = system_add_form(s);
    fmpz *row = _fmpz_vec_init(s->n);
    for (Formula *part = f->parts; part < f->parts + f->count; part++) {
        if (!is_linear_inequation(s, part)) continue;
        form_linear_part(row, system_form(s, part->form));
        for (slong i = 0; i < s->n; i++) _fmpz_vec_scalar_addmul_fmpz(AT(squares, i, 0), row, s->n, row + i);
        *part = formula_atom(s->count - 1, SIGN_POSITIVE);
    }
    _fmpz_vec_clear(row, s->n);
    return true;
}

static bool apply(Problem *problem) {
    return problem->system.space == SPACE_AFFINE && merge(&problem->system, &problem->system.formula);
}

const Reduction LINEAR_INEQUATIONS = {"the complement of a subspace", ASK_ANYTHING, apply};
