#include "sweep/morse.h"

#include "floating/pair.h"
#include "floating/verified_inertia.h"
#include "sweep/search.h"

static slong count_signs(const Cone *cone, int signs) {
    slong count = 0;
    for (slong i = 0; i < cone->count; i++) count += cone->signs[i] == signs;
    return count;
}

bool cone_is_odd_manifold(const Cone *cone) {
    return !cone->normals->r && count_signs(cone, SIGN_ZERO) == cone->count &&
           (cone->n - cone->count) % 2 == 0;
}

/* chi{signs[0] P_1 <= 0, signs[1] P_2 <= 0}, a sign 0 leaving its form out. With both it is the paper's
 * integral over the open arc of weights. */
static bool add_arc(slong *chi, slong coefficient, const FormPair *pair, const int *signs) {
    const slong n = pair->n;
    slong *positive = NEW(slong, n + 1), value = 0;
    const slong pieces = pair_arc(positive, pair, signs[0] ? signs[0] : 1, signs[1] ? signs[1] : 1);
    if (pieces && !(signs[0] && signs[1]))
        value = sublevel_euler(n, signs[0] ? positive[0] : signs[1] ? positive[pieces - 1] : 0);
    for (slong i = 0; signs[0] && signs[1] && i < pieces; i++) {
        value += sublevel_euler(n, positive[i]);
        if (i) value -= sublevel_euler(n, FLINT_MIN(positive[i - 1], positive[i]));
    }
    *chi += coefficient * value;
    flint_free(positive);
    return pieces > 0;
}

/* S4b: simple roots and invertible ends make two forms transversal, so strict inequalities may be closed.
 * [P = 0] is [P <= 0] + [-P <= 0] - 1. */
static bool pair_euler(Measured *measured, const Rounded *rounded) {
    const Cone *cone = rounded->face->cone;
    const slong n = cone->n;
    FormPair pair CLEARED_BY(pair_clear);
    bool ok = pair_init_rounded(&pair, rounded->matrices, rounded->matrices + n * n, n);
    *measured = (Measured){.transversal = true};
    for (int first = cone->signs[0] == SIGN_ZERO ? -1 : 1; ok && first <= 1; first++)
        for (int second = cone->signs[1] == SIGN_ZERO ? -1 : 1; ok && second <= 1; second++)
            ok = add_arc(&measured->chi, parity_sign(!first + !second), &pair, (const int[]){first, second});
    return ok;
}

static slong form_at(const Cone *cone, MorseOrder order, slong place) {
    return order == ORDER_GIVEN ? place : cone->count - 1 - place;
}

/* The searches of one step. The inequalities in `earlier` are each tight or slack. */
static bool count_step(slong *removed, const Rounded *rounded, FormRole *roles, uint64_t earlier,
                       Budget *budget) {
    bool ok = true;
    for (uint64_t tight = 0; ok && tight <= earlier; tight++) {
        if (tight & ~earlier) continue;
        for (slong i = 0; i < rounded->face->cone->count; i++)
            if (earlier >> i & 1) roles[i] = tight >> i & 1 ? ROLE_TIGHT : ROLE_SLACK;
        const Query query = rounded_query(rounded, roles);
        ok = search_count(removed, &query, budget);
    }
    return ok;
}

/* S7: starts from {first <= 0}, and adds the equations and then the inequalities. Success proves that no
 * singular point weights any form but the first. */
static bool count_removed(slong *removed, const Rounded *rounded, slong first, MorseOrder order,
                          Budget *budget) {
    const Cone *cone = rounded->face->cone;
    FormRole roles[MAX_SWEEP_FORMS];
    for (slong i = 0; i < MAX_SWEEP_FORMS; i++) roles[i] = i == first ? ROLE_PIVOT : ROLE_NONE;
    bool ok = true;
    for (slong place = 0; ok && place < cone->count; place++) {
        const slong j = form_at(cone, order, place);
        if (j == first || cone->signs[j] != SIGN_ZERO) continue;
        roles[j] = ROLE_ADDED;
        ok = count_step(removed, rounded, roles, 0, budget);
        roles[j] = ROLE_TIGHT;
    }
    uint64_t earlier = 0;
    for (slong place = 0, pivot = first; ok && place < cone->count; place++) {
        const slong j = form_at(cone, order, place);
        if (j == first || cone->signs[j] == SIGN_ZERO) continue;
        roles[j] = ROLE_ADDED;
        ok = count_step(removed, rounded, roles, earlier, budget);
        /* The first form of a cone with normals is negative everywhere. */
        if (cone->normals->r && pivot == first) roles[pivot] = ROLE_NONE;
        else earlier |= UINT64_C(1) << pivot;
        pivot = j;
        roles[pivot] = ROLE_PIVOT;
    }
    return ok;
}

/* An inequality if there is one, and invertible if possible. */
static slong choose_first(Inertia *inertia, const Rounded *rounded, MorseOrder order) {
    const Cone *cone = rounded->face->cone;
    const bool only_equations = count_signs(cone, SIGN_ZERO) == cone->count;
    slong first = 0;
    for (slong place = 0; place < cone->count; place++) {
        const slong i = form_at(cone, order, place);
        if (cone->signs[i] == SIGN_ZERO && !only_equations) continue;
        if (rounded_inertia_verified(inertia, rounded->matrices + i * cone->n * cone->n, cone->n)) return i;
        first = i;
    }
    *inertia = matrix_inertia(cone->forms + first);
    return first;
}

/* A singular first form is harmless in S7b. Strict inequalities (S7a) and equations alone (S7c) need more. */
static bool sphere_euler(Measured *measured, const Rounded *rounded, MorseOrder order, Budget *budget) {
    const Cone *cone = rounded->face->cone;
    if (cone->count == 2 && cone->n >= PAIR_SIZE && pair_euler(measured, rounded)) return true;
    Inertia inertia;
    const slong first = choose_first(&inertia, rounded, order);
    const bool only_equations = cone->signs[first] == SIGN_ZERO;
    if (inertia.zero && (only_equations || count_signs(cone, SIGN_NEGATIVE))) return false;
    slong removed = 0;
    if (!count_removed(&removed, rounded, first, order, budget)) return false;
    *measured =
        (Measured){.chi = sublevel_euler(cone->n, inertia.positive) - removed, .transversal = !inertia.zero};
    if (only_equations) measured->chi *= cone_is_odd_manifold(cone) ? 0 : 2;
    return true;
}

/* S7a. With normals the first form is invertible on every face, so success proves transversality, and strict
 * inequalities may be closed. The cone itself meets the sphere in a disc. */
bool morse_share(Measured *share, const Rounded *rounded, MorseOrder order, Budget *budget) {
    const Face *face = rounded->face;
    if (!face->cone->normals->r) return sphere_euler(share, rounded, order, budget);
    slong removed = 0;
    const bool ok = count_removed(&removed, rounded, 0, order, budget);
    *share = (Measured){.chi = (face->multipliers == 0) - removed, .transversal = true};
    return ok;
}
