#include "points/zeros.h"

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

slong zeros_dimension(const System *s) {
    System affine CLEARED_BY(system_clear) = system_in_affine_space(s, UNIT_SPHERE);
    system_normalise(&affine);
    SystemRing c CLEARED_BY(system_ring_clear);
    system_ring_init(&c, &affine, 0);
    Ideal ideal = equations_ideal(&affine, &c);
    ideal_groebner(&ideal, &c.ring);
    const slong dimension = ideal_is_whole(&ideal, &c.ring) ? -1 : leading_dimension(&ideal, &c.ring);
    ideal_clear(&ideal, &c.ring);
    return dimension;
}
