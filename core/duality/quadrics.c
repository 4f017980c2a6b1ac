#include "duality/quadrics.h"

#include "reduce/forms.h"
#include "reduce/half_spaces.h"

static bool is_closed_atom(const Formula *part) {
    return part->signs & SIGN_ZERO && part->signs != SIGNS_ANY;
}

slong count_closed(const System *s) {
    slong count = 0;
    for (slong i = 0; i < s->formula.count; i++) count += is_closed_atom(s->formula.parts + i);
    return count;
}

static bool has_vertex(const fmpz_mat_t form) {
    if (matrix_rank_lower_bound(form) == form->r) return false;
    fmpz_mat_t basis;
    fmpz_mat_init(basis, 0, 0);
    const bool found = subspace_basis(basis, form, SPACE_AFFINE);
    fmpz_mat_clear(basis);
    return found;
}

Quadrics quadrics_of(const System *s) {
    Quadrics quadrics = {.system = s};
    for (slong i = 0; i < s->formula.count; i++) {
        const Formula *part = s->formula.parts + i;
        if (is_closed_atom(part))
            quadrics.items[quadrics.count++] =
                (Quadric){.part = i,
                          .form = part->form,
                          .side = inequality_side(part),
                          .is_cone = is_fixed(s, part->form, 0) && has_vertex(system_form(s, part->form))};
    }
    return quadrics;
}
