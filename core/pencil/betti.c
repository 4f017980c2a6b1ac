#include "pencil/betti.h"

#include "floating/definite.h"
#include "pencil/affine.h"
#include "pencil/three_forms.h"
#include "pencil/two_forms.h"
#include "pencil/wedges.h"

static bool too_many_forms(Error *why) {
    return fail(why, "the pencil gives Betti numbers for at most three forms");
}

static bool homogeneous_betti(BettiBounds *b, const System *s, Space space, Error *why) {
    Homology h;
    if (!s->n) h = homology_new(space, 0);
    else if (system_span(s) <= 2) h = two_forms_homology(s, space);
    else if (s->count > 3) return too_many_forms(why);
    else if (!three_forms_homology(&h, s, space, why)) return false;
    *b = h.betti;
    return true;
}

static bool has_definite_combination(const System *s) {
    int *signs = NEW(int, s->count);
    fmpz_mat_struct *borrowed = NEW(fmpz_mat_struct, s->count);
    slong count = 0;
    for (slong i = 0; i < s->count; i++) {
        const int allowed = system_required_signs(s, i) & SIGNS_NE;
        if (allowed == SIGNS_NE) continue;
        borrowed[count] = s->forms[i];
        signs[count++] = (allowed == SIGN_NEGATIVE) - (allowed == SIGN_POSITIVE);
    }
    const bool found = count && definite_combination_exists(borrowed, signs, count, s->n);
    flint_free(borrowed);
    flint_free(signs);
    return found;
}

/* Then an affine set is the projective set of its homogenisation. */
static bool misses_infinity(const System *affine) {
    System top = system_at_infinity(affine);
    system_normalise(&top);
    bool empty = !top.n || has_definite_combination(&top);
    BettiBounds b;
    Error ignored;
    if (!empty && homogeneous_betti(&b, &top, SPACE_PROJECTIVE, &ignored)) {
        empty = b.high[0] == 0;
        betti_bounds_clear(&b);
    }
    system_clear(&top);
    return empty;
}

static bool affine_betti(BettiBounds *b, const System *s, Error *why) {
    if (s->count == 1) {
        *b = betti_bounds_new(s->n);
        one_quadric_betti(b, s);
        return true;
    }
    const bool two_forms = system_span(s) <= 2;
    if (!two_forms && s->count > 3)
        return fail(why, "the pencil gives Betti numbers for at most three forms");
    if (misses_infinity(s)) return homogeneous_betti(b, s, SPACE_PROJECTIVE, why);
    if (!two_forms) return fail(why, "with three forms the pencil needs a set that has no point at infinity");
    *b = betti_bounds_new(s->n);
    if (two_quadrics_betti(b, s, why)) return true;
    betti_bounds_clear(b);
    return false;
}

bool pencil_betti(BettiBounds *b, const System *s, Error *why) {
    *b = (BettiBounds){0};
    if (s->parameter != PARAMETER_NONE)
        return fail(why, "the pencil gives Betti numbers only for rational coefficients");
    return s->space == SPACE_AFFINE ? affine_betti(b, s, why) : homogeneous_betti(b, s, s->space, why);
}
