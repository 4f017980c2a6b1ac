#include "points/zeros.h"

#include "ideals/finite.h"
#include "ideals/groebner.h"
#include "sets/derived.h"
#include "sets/polynomials.h"

/* Whether `chosen` and that many more variables meet every support. */
static bool can_cover(const uint64_t *supports, slong count, uint64_t chosen, slong more) {
    const uint64_t *shortest = NULL;
    for (slong i = 0; i < count; i++)
        if (!(supports[i] & chosen) &&
            (!shortest || __builtin_popcountll(supports[i]) < __builtin_popcountll(*shortest)))
            shortest = supports + i;
    if (!shortest) return true;
    for (uint64_t rest = *shortest; rest && more; rest &= rest - 1)
        if (can_cover(supports, count, chosen | (rest & (~rest + 1)), more - 1)) return true;
    return false;
}

/* An ideal has the dimension of its leading monomials, and some of them can only have more zeros. Those are
 * the coordinate subspaces on which each monomial has a variable that vanishes. */
static slong leading_dimension(const Ideal *ideal, const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    uint64_t *supports = NEW(uint64_t, ideal->count);
    for (slong i = 0; i < ideal->count; i++)
        for (slong v = 0; v < variables; v++)
            if (fmpz_mpoly_get_term_var_exp_ui(ideal->polys + i, 0, v, ring)) supports[i] |= UINT64_C(1) << v;
    slong codimension = 0;
    while (!can_cover(supports, ideal->count, 0, codimension)) codimension++;
    flint_free(supports);
    return variables - codimension;
}

static slong affine_dimension(Witness *w, const System *s) {
    SystemRing c;
    Orbits orbits = {0};
    system_ring_init(&c, s, 0);
    Ideal ideal = equations_ideal(s, &c);
    ideal_groebner(&ideal, &c.ring);
    slong dimension = ideal_is_whole(&ideal, &c.ring) ? -1 : leading_dimension(&ideal, &c.ring);
    if (dimension == 0 && orbits_add(&orbits, &ideal, &c.ring)) {
        FieldPoint *point;
        for (slong i = 0; (point = orbits_point(&orbits, i)) && !system_holds_at(s, point);) i++;
        if (point) field_point_set(&w->point, point);
        dimension = point ? 0 : -1;
    }
    orbits_clear(&orbits);
    ideal_clear(&ideal, &c.ring);
    system_ring_clear(&c);
    return dimension;
}

slong zeros_dimension(Witness *w, const System *s) {
    if (s->space == SPACE_AFFINE) return affine_dimension(w, s);
    System unit CLEARED_BY(system_clear) = system_in_affine_space(s, UNIT_SPHERE);
    system_normalise(&unit);
    const slong dimension = affine_dimension(w, &unit);
    if (w->point.basis->r) {
        fmpz_mat_t forget_x0;
        fmpz_mat_init(forget_x0, s->n, unit.n);
        for (slong j = 0; j < s->n; j++) fmpz_one(AT(forget_x0, j, j + 1));
        witness_lift(w, forget_x0);
        fmpz_mat_clear(forget_x0);
    }
    return dimension;
}
