#include "sweep/sweep.h"

#include <math.h>

#include "algebra/runtime.h"
#include "floating/verified_inertia.h"
#include "sets/terms.h"
#include "sweep/cone.h"
#include "sweep/morse.h"

/* A failure may be an accident of the forms' order or scales. */
enum { ATTEMPTS = 3 };

typedef struct {
    Budget *budget;
    uint64_t attempt;
    bool needs_transversality; /* else only the count matters */
} Attempt;

static bool is_linear(const System *s, slong form) {
    return s->space == SPACE_AFFINE && form_is_linear(system_form(s, form));
}

/* With `half_space`, the last normal is that of X0 >= 0. */
static void cone_of(Cone *cone, const System *s, const Conjunction *term, bool half_space) {
    slong counts[2] = {0, 0};
    for (slong i = 0; i < s->count; i++) counts[is_linear(s, i)] += conjunction_sign(term, i) != 0;
    cone_init(cone, s->n, counts[0], counts[1] + half_space);
    if (half_space) fmpz_set_si(AT(cone->normals, counts[1], 0), -1);
    for (slong i = s->count - 1; i >= 0; i--) {
        const int sign = conjunction_sign(term, i);
        if (sign && !is_linear(s, i))
            fmpz_mat_scalar_mul_si(cone->forms + --counts[0], system_form(s, i), sign);
        if (!sign || !is_linear(s, i)) continue;
        fmpz *normal = AT(cone->normals, --counts[1], 0);
        form_linear_part(normal, system_form(s, i));
        _fmpz_vec_scalar_mul_si(normal, normal, s->n, sign);
    }
}

static void rotate_forms(Cone *cone, uint64_t turns) {
    for (uint64_t turn = 0; turn < turns; turn++)
        for (slong i = 1; i < cone->count; i++) fmpz_mat_swap(cone->forms + i - 1, cone->forms + i);
}

/* Drops negative definite forms, which always hold, and puts an invertible form first. Returns false if a
 * positive definite form leaves nothing. */
static bool sort_forms(Cone *cone, Inertia *first) {
    slong kept = 0;
    bool inhabited = cone->n > 0;
    *first = (Inertia){0, cone->n, 0};
    for (slong i = 0; inhabited && i < cone->count; i++) {
        if (kept && !first->zero && matrix_is_plainly_indefinite(cone->forms + i)) {
            fmpz_mat_swap(cone->forms + kept, cone->forms + i), kept++;
            continue;
        }
        const Inertia inertia = matrix_inertia(cone->forms + i);
        inhabited = inertia.positive < cone->n;
        if (inertia.negative == cone->n) continue;
        fmpz_mat_swap(cone->forms + kept, cone->forms + i);
        if (!kept || (first->zero && !inertia.zero))
            fmpz_mat_swap(cone->forms, cone->forms + kept), *first = inertia;
        kept++;
    }
    while (cone->count > kept) fmpz_mat_clear(cone->forms + --cone->count);
    return inhabited;
}

/* On the whole sphere: the cone has no normals. */
static bool sphere_euler(slong *chi, Cone *cone, const Attempt *plan) {
    Inertia first;
    slong removed = 0;
    *chi = 0;
    if (!sort_forms(cone, &first)) return true;
    if (first.zero && plan->needs_transversality) return false;
    if (cone->count > 1 && !morse_count(&removed, &(Face){cone->n, cone->count, cone->forms, NULL, 0},
                                        plan->attempt, plan->budget))
        return false;
    *chi = 1 - parity_sign(cone->n - first.positive) - removed;
    return true;
}

/* With `avoid_last`, the result is 0 if the last normal vanishes on the whole cone. */
static bool any_cone_euler(slong *chi, Cone *cone, bool avoid_last, const Attempt *plan) {
    Inertia first;
    *chi = 0;
    for (uint64_t flat; cone->n && (flat = cone_flat_normals(cone)); cone_restrict(cone, flat))
        if (avoid_last && flat >> (cone->normals->r - 1)) return true;
        else if (plan->needs_transversality) return false; /* a cone without an interior is not transversal */
    if (!cone->normals->r) return sphere_euler(chi, cone, plan);
    return !sort_forms(cone, &first) || cone_euler(chi, cone, plan->attempt, plan->budget);
}

static void move_to_equator(Cone *cone) {
    if (cone->normals->r > 1) {
        cone_restrict(cone, UINT64_C(1) << (cone->normals->r - 1));
        return;
    }
    for (slong i = 0; i < cone->count; i++) matrix_drop_first(cone->forms + i, cone->forms + i, 1);
    matrix_reset(cone->normals, 0, --cone->n);
}

/* The closed half X0 >= 0 has the homotopy type of the affine set once it is transversal. Without other
 * linear constraints, the antipodal map gives it as the mean of the sphere and the equator. */
static bool term_euler(slong *chi, const System *s, const Conjunction *term, bool ordinary, Attempt plan) {
    const bool affine = s->space == SPACE_AFFINE;
    slong whole = 0, equator = 0;
    Cone cone;
    cone_of(&cone, s, term, affine);
    rotate_forms(&cone, plan.attempt);
    const bool symmetric = cone.normals->r <= 1;
    bool ok = symmetric ? sphere_euler(&whole, &cone, &plan) : any_cone_euler(&whole, &cone, ordinary, &plan);
    cone_clear(&cone);
    if (ok && affine && (symmetric || !ordinary)) {
        plan.needs_transversality = ordinary;
        cone_of(&cone, s, term, true);
        rotate_forms(&cone, plan.attempt);
        move_to_equator(&cone);
        ok = any_cone_euler(&equator, &cone, false, &plan);
        cone_clear(&cone);
    }
    *chi = (affine && symmetric ? (whole + equator) / 2 : whole) - (ordinary ? 0 : equator);
    return ok;
}

static bool fits(const System *s) {
    slong linear = 0;
    for (slong i = 0; i < s->count; i++) linear += is_linear(s, i);
    return s->parameter == PARAMETER_NONE && linear <= MAX_SWEEP_LINEAR &&
           s->count - linear < MAX_SWEEP_FORMS;
}

bool sweep_euler(slong *chi, const System *s, bool ordinary, Budget *budget, Error *error) {
    if (!fits(s))
        return fail(
            error,
            "method \"sweep\" takes at most %d quadratic and %d linear constraints, and no parameter or eps",
            MAX_SWEEP_FORMS - 1, MAX_SWEEP_LINEAR);
    Combination terms = {0};
    bool ok = combination_expand(&terms, &s->formula, ordinary, error);
    /* A transversal conjunction has the same homotopy type whichever of its inequalities are strict. */
    Attempt plan = {budget, 0, ordinary && !formula_is_closed(&s->formula)};
    progress_begin("sweeping boxes", 0);
    *chi = 0;
    for (slong t = 0; ok && t < terms.count; t++) {
        slong value = 0;
        ok = false;
        for (plan.attempt = 0; !ok && plan.attempt < ATTEMPTS && !budget->exhausted; plan.attempt++)
            ok = term_euler(&value, s, terms.items + t, ordinary, plan);
        *chi += terms.items[t].coefficient * value;
        if (!ok)
            fail(error, "method \"sweep\" cannot certify this system: it is degenerate, or too near one that "
                        "is; use \"auto\" or \"pencil\"");
    }
    combination_clear(&terms);
    return ok;
}

bool sweep_transversal(const System *s, Budget *budget) {
    Combination terms = {0};
    Error ignored;
    bool ok = fits(s) && combination_expand(&terms, &s->formula, true, &ignored);
    progress_begin("proving transversality", 0);
    for (slong t = 0; ok && t < terms.count; t++) {
        Cone cone;
        Inertia first;
        cone_of(&cone, s, terms.items + t, false);
        if (sort_forms(&cone, &first) && (cone.count > 1 || first.zero))
            ok = morse_transversal(cone.forms, cone.count, budget);
        cone_clear(&cone);
    }
    combination_clear(&terms);
    return ok;
}

double sweep_expected_seconds(const System *s) {
    if (!fits(s)) return INFINITY;
    double searches = s->space == SPACE_AFFINE ? 2 : 1;
    slong quadrics = 0;
    for (slong i = 0; i < s->count; i++) {
        const int signs = system_required_signs(s, i);
        quadrics += !is_linear(s, i);
        searches *= (is_linear(s, i) ? 2 : 1) * (signs == SIGNS_LE || signs == SIGNS_GE ? 1 : 2);
    }
    /* Eigenvalues cross on a scale of n^(-1/2) in each direction. */
    const double boxes = (double)quadrics * pow(3 * sqrt((double)s->n), (double)(quadrics - 1));
    return searches * (1 + boxes) * sweep_box_seconds(s->n, quadrics);
}
