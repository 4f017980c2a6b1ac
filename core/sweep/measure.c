#include "sweep/measure.h"

#include "floating/dense.h"
#include "floating/verified_inertia.h"
#include "sweep/balance.h"
#include "sweep/perturb.h"

/* S3d: passes to the span of the cone. Returns false if nothing is left, as when a strict inequality vanishes
 * on all of it. */
static bool give_interior(Cone *cone) {
    for (uint64_t flat; cone->n && (flat = cone_flat_normals(cone)); cone_restrict(cone, flat))
        if (flat & cone->strict) return false;
    return cone->n > 0;
}

/* Drops the definite forms that always hold. Returns false if one never does. */
static bool drop_definite(Cone *cone) {
    for (slong i = cone->count - 1; i >= 0; i--) {
        if (matrix_is_plainly_indefinite(cone->forms + i)) continue;
        const Inertia inertia = matrix_inertia(cone->forms + i);
        if (inertia.positive < cone->n && inertia.negative < cone->n) continue;
        if (inertia.positive || cone->signs[i] == SIGN_ZERO) return false;
        cone_drop_form(cone, i);
    }
    return true;
}

/* S4a: on the sphere {P <= 0} and {P < 0} retract to the spheres of eigenspaces. */
static Measured single_form(const Cone *cone) {
    const slong n = cone->n;
    const Inertia inertia = matrix_inertia(cone->forms);
    Measured measured = {.chi = sublevel_euler(n, inertia.positive), .transversal = !inertia.zero};
    if (cone->signs[0] == SIGN_NEGATIVE) measured.chi = sublevel_euler(n, n - inertia.negative);
    if (cone->signs[0] == SIGN_ZERO)
        measured.chi += sublevel_euler(n, inertia.negative) - sublevel_euler(n, 0);
    return measured;
}

/* Puts a generic negative definite form first, from which the count within a cone starts. */
static void add_starting_form(Cone *cone) {
    const slong *shifts = cone->shifts;
    slong highest = 0;
    uint64_t seed = 0;
    for (slong i = 0; i < cone->n; i++) highest = FLINT_MAX(highest, shifts[i]);
    fmpz_mat_struct *form = cone_add_form(cone, cone->signs[0]);
    generic_form(form, 2 * (double)cone->n, shifts, 2 * highest, &seed);
    fmpz_mat_swap(form, cone->forms);
    cone->signs[0] = SIGNS_LE;
}

static bool count_directly(Measured *measured, const Cone *cone, Budget *budget) {
    *measured = (Measured){.transversal = true};
    bool ok = true;
    for (uint64_t mask = 0; ok && mask < UINT64_C(1) << cone->normals->r; mask++) {
        Face face;
        if (!face_init(&face, cone, mask)) continue;
        FaceBasis basis;
        face_basis_init(&basis, &face);
        face_adopt(&face, &basis);
        Rounded rounded;
        Measured share = {0};
        rounded_init(&rounded, &face, basis.shifts, 0);
        ok = morse_share(&share, &rounded, ORDER_GIVEN, budget);
        measured->chi += share.chi;
        measured->transversal &= share.transversal;
        rounded_clear(&rounded);
        face_basis_clear(&basis);
        face_clear(&face);
    }
    return ok;
}

static bool sweep_balanced(Measured *measured, Cone *cone, ShiftRule *rule, Budget *budget) {
    cone_balance(cone, rule);
    if (cone->normals->r) add_starting_form(cone);
    /* An odd manifold needs the survey alone, which is quicker than a count. */
    const bool counts = cone->count == 2 || !cone_is_odd_manifold(cone);
    if (counts && count_directly(measured, cone, budget)) return true;
    return !budget->exhausted && perturbed_euler(measured, cone, budget);
}

static bool rules_differ(const Cone *cone) {
    const slong n = cone->n;
    slong *shifts = NEW(slong, 2 * n), lowest = WORD_MAX, highest = WORD_MIN;
    dense_equilibrate(shifts, cone->forms, cone->count, n);
    dense_balance(shifts + n, cone->forms, cone->count, n);
    for (slong i = 0; i < n; i++) {
        lowest = FLINT_MIN(lowest, shifts[i] - shifts[n + i]);
        highest = FLINT_MAX(highest, shifts[i] - shifts[n + i]);
    }
    flint_free(shifts);
    return highest - lowest > 4;
}

/* A tiny coefficient is most often a near miss, which the first rule ignores. It may also be the scale of the
 * whole set, which the second finds. */
static bool sweep_cone(Measured *measured, Cone *cone, Budget *budget) {
    if (!rules_differ(cone)) return sweep_balanced(measured, cone, dense_equilibrate, budget);
    Cone copy CLEARED_BY(cone_clear);
    cone_init_copy(&copy, cone);
    Budget half = {.seconds = budget->seconds / 2, .share = budget->share};
    budget->seconds -= half.seconds;
    const bool ok = sweep_balanced(measured, &copy, dense_equilibrate, &half);
    budget->seconds += half.seconds;
    return ok || sweep_balanced(measured, cone, dense_balance, budget);
}

bool cone_measure(Measured *measured, Cone *cone, Budget *budget) {
    const bool had_normals = cone->normals->r > 0;
    bool ok = true;
    if (!give_interior(cone) || !drop_definite(cone)) *measured = (Measured){.chi = 0, .transversal = true};
    else if (!cone->count)
        *measured = (Measured){.chi = cone->normals->r ? 1 : sublevel_euler(cone->n, 0), .transversal = true};
    else if (cone->count == 1 && !cone->normals->r) *measured = single_form(cone);
    else ok = sweep_cone(measured, cone, budget);
    measured->transversal &= !had_normals;
    return ok;
}

bool cone_is_transversal(Cone *cone, Budget *budget) {
    if (cone->normals->r) return false;
    if (!cone->n || !drop_definite(cone) || !cone->count) return true;
    if (cone->count == 1) return single_form(cone).transversal;
    cone_balance(cone, dense_equilibrate);
    return !(survey_node_signs(cone, budget) & SIGN_ZERO);
}

static bool all_plainly_invertible(const Cone *cone) {
    Inertia inertia;
    bool invertible = true;
    for (slong i = 0; invertible && i < cone->count; i++)
        invertible = matrix_inertia_verified(&inertia, cone->forms + i);
    return invertible;
}

/* S27: whatever is proved in doubles holds for the true forms, so no exact step may decide anything else. */
bool cone_measure_near(Measured *measured, Cone *cone, Budget *budget) {
    if (cone->normals->r) return false;
    if (!cone->n || !cone->count) return cone_measure(measured, cone, budget);
    const bool invertible = all_plainly_invertible(cone);
    if (cone->count == 1) return invertible && cone_measure(measured, cone, budget);
    Cone copy CLEARED_BY(cone_clear);
    cone_init_copy(&copy, cone);
    cone_balance(&copy, dense_equilibrate);
    const bool ok = (invertible && count_directly(measured, &copy, budget)) ||
                    (survey_node_signs(&copy, budget) == 0 && cone_measure(measured, cone, budget));
    measured->transversal = true;
    return ok;
}
