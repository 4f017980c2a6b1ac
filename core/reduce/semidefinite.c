/* A semidefinite form takes fewer signs, and vanishes only on its kernel, which linear equations define.
 * Keeps everything. */
#include "floating/verified_inertia.h"
#include "reduce/reduction.h"

static int possible_signs(const System *s, const fmpz_mat_t form) {
    if (matrix_is_plainly_indefinite(form)) return SIGNS_ANY;
    const Inertia inertia = matrix_inertia(form);
    slong zeros_at_infinity = 0;
    if (inertia.positive && inertia.negative) return SIGNS_ANY;
    if (inertia.zero && s->space == SPACE_AFFINE) {
        fmpz_mat_t top;
        fmpz_mat_init(top, 0, 0);
        matrix_drop_first(top, form, 1);
        zeros_at_infinity = matrix_inertia(top).zero;
        fmpz_mat_clear(top);
    }
    return (inertia.positive ? SIGN_POSITIVE : SIGN_NEGATIVE) |
           (inertia.zero > zeros_at_infinity ? SIGN_ZERO : 0);
}

typedef struct {
    slong form;
    int possible;
    bool changed;
} Narrowing;

static void narrow_atom(void *context, Formula *atom) {
    Narrowing *narrowing = context;
    const int allowed = atom->signs & narrowing->possible;
    if (atom->form != narrowing->form || (allowed && allowed != narrowing->possible)) return;
    atom->signs = allowed ? SIGNS_ANY : 0;
    narrowing->changed = true;
}

static bool apply(Problem *problem) {
    System *s = &problem->system;
    for (slong i = 0; s->layers == 1 && i < s->count; i++) {
        Narrowing narrowing = {i, possible_signs(s, s->forms + i), false};
        if (narrowing.possible == SIGNS_ANY) continue;
        formula_each_atom(&s->formula, narrow_atom, &narrowing);
        if (narrowing.changed) return true;
        if ((system_required_signs(s, i) & narrowing.possible) != SIGN_ZERO) continue;
        problem_impose(problem, s->forms + i, BASIS_ECHELON);
        return true;
    }
    return false;
}

const Reduction SEMIDEFINITE_FORMS = {"semidefinite constraints", ASK_ANYTHING, apply};
