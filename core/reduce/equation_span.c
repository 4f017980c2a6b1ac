/* Adding a multiple of an equation to a form changes no sign on the set. Where the equations span a form's
 * quadratic part, that makes it linear or constant. Keeps everything. */
#include "reduce/forms.h"
#include "reduce/reduction.h"

/* The place of the first non-zero entry from row and column `first` on, or -1. */
static slong first_entry(const fmpz_mat_t form, slong first) {
    for (slong i = first; i < form->r; i++)
        for (slong j = i; j < form->r; j++)
            if (!fmpz_is_zero(AT(form, i, j))) return i * form->r + j;
    return -1;
}

static bool apply(Problem *problem) {
    System *s = &problem->system;
    const slong n = s->n, first = s->space == SPACE_AFFINE;
    bool changed = false;
    if (!count_equations(s) || s->layers > 1 || s->count < 2) return false;
    System reduced CLEARED_BY(system_clear) = system_copy(s);
    for (slong e = 0; e < s->count; e++) {
        const slong place = is_equation(s, e) ? first_entry(reduced.forms + e, first) : -1;
        for (slong i = 0; place >= 0 && i < s->count; i++)
            if (i > e || !is_equation(s, i)) {
                form_cancel(reduced.forms + i, AT(reduced.forms + i, place / n, place % n), reduced.forms + e,
                            AT(reduced.forms + e, place / n, place % n));
                matrix_make_primitive(reduced.forms + i);
            }
    }
    for (slong i = 0; i < s->count; i++) {
        if (first_entry(reduced.forms + i, first) >= 0 || first_entry(s->forms + i, first) < 0) continue;
        fmpz_mat_swap(s->forms + i, reduced.forms + i);
        changed = true;
    }
    return changed;
}

const Reduction SPAN_OF_EQUATIONS = {"constraints in the span of the equations", ASK_ANYTHING, apply};
