/* The routes to the homotopy type of affine sets that the rays from one centre cut simply. */
#include <math.h>

#include "reduce/forms.h"
#include "reduce/half_spaces.h"
#include "solve/route.h"
#include "solve/solve.h"

typedef enum {
    CENTRE_OF_QUADRICS, /* their gradients vanish there */
    CENTRE_ON_PLANES,   /* and so do the linear forms */
} Centre;

static bool is_linear(const System *s, slong f) { return form_is_linear(s->forms + f); }

/* A copy with its origin at such a centre. */
static bool centre_system(System *centred, const System *s, Centre centre) {
    const slong n = s->n;
    if (s->space != SPACE_AFFINE || s->layers > 1) return false;
    fmpz_mat_struct *work = matrices_new(3, 0), *rows = work, *solutions = work + 1, *basis = work + 2;
    matrix_reset(rows, s->count * n, n);
    for (slong f = 0; f < s->count; f++) {
        if (is_linear(s, f) && centre == CENTRE_ON_PLANES) form_linear_part(AT(rows, f * n, 0), s->forms + f);
        for (slong i = 1; !is_linear(s, f) && i < n; i++)
            _fmpz_vec_set(AT(rows, f * n + i, 0), AT(s->forms + f, i, 0), n);
    }
    const bool found = matrix_rank_lower_bound(rows) < n && subspace_basis(solutions, rows, SPACE_AFFINE);
    if (found) {
        matrix_reset(basis, n, n);
        for (slong i = 0; i < n; i++) {
            fmpz_set(AT(basis, i, i), AT(solutions, 0, 0));
            fmpz_set(AT(basis, i, 0), AT(solutions, i, 0));
        }
        *centred = system_copy(s);
        system_restrict(centred, basis);
    }
    matrices_free(work, 3);
    return found;
}

typedef struct {
    const System *centred;
    bool all_hold;
} CentreTest;

static void test_atom(void *context, Formula *atom) {
    CentreTest *test = context;
    const int sign = fmpz_sgn(AT(test->centred->forms + atom->form, 0, 0));
    test->all_hold &= atom->signs != SIGNS_NE && (atom->signs & sign_bit(sign));
}

static bool is_star_about(const System *s, Centre centre) {
    System centred;
    if (!centre_system(&centred, s, centre)) return false;
    CentreTest test = {.centred = &centred, .all_hold = true};
    formula_each_atom(&centred.formula, test_atom, &test);
    system_clear(&centred);
    return test.all_hold;
}

static bool has_linear_form(const System *s) {
    for (slong f = 0; f < s->count; f++)
        if (is_linear(s, f)) return true;
    return false;
}

/* A cone that holds its apex is contractible whatever its atoms do there. */
static bool is_cone(const System *centred) {
    for (slong f = 0; f < centred->count; f++)
        if (!fmpz_is_zero(AT(centred->forms + f, 0, 0))) return false;
    return true;
}

static bool is_cone_with_apex(const System *s) {
    System centred;
    if (!holds_at_origin(s) || !centre_system(&centred, s, CENTRE_ON_PLANES)) return false;
    const bool cone = is_cone(&centred);
    system_clear(&centred);
    return cone;
}

/* Let some point satisfy every atom, none of them "!=", and be a critical point of every form that is not
 * linear. Each atom then holds on a segment of each ray from it, so the set is contractible. */
static bool run_star(Answer *known, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (!is_cone_with_apex(s) && !is_star_about(s, CENTRE_OF_QUADRICS) &&
        !(has_linear_form(s) && is_star_about(s, CENTRE_ON_PLANES)))
        return false;
    job_note(job, "star-shaped");
    answer_learn_betti(known, betti_of_point());
    return true;
}

const Route STAR_ROUTE = {.name = "star", .questions = ASK_HOMOTOPY, .kind = ROUTE_BRIEF, .run = run_star};

/* A cone inside an open half-space through its apex is a line times a parallel section. */
static bool parallel_section(System *section, const System *cone) {
    for (slong i = 0; i < cone->formula.count; i++) {
        const Formula *part = cone->formula.parts + i;
        if (!is_half_space(cone, part) || part->signs & SIGN_ZERO) continue;
        Problem problem = problem_new(system_copy(cone), ASK_HOMOTOPY);
        fmpz_mat_t row;
        fmpz_mat_init(row, 1, cone->n);
        form_linear_part(AT(row, 0, 0), cone->forms + part->form);
        fmpz_set_si(AT(row, 0, 0), inequality_side(part));
        problem_impose(&problem, row, BASIS_ECHELON);
        *section = system_copy(&problem.system);
        fmpz_mat_clear(row);
        problem_clear(&problem);
        return true;
    }
    return false;
}

/* The equation Q(x) + c = 0 cancels the others' constants, and leaves the rays on which c Q < 0. That
 * condition is dropped where the others imply it. */
static System solve_for_radius(System *centred, slong equation) {
    const fmpz *constant = AT(centred->forms + equation, 0, 0);
    for (slong f = 0; f < centred->count; f++)
        if (f != equation)
            form_cancel(centred->forms + f, AT(centred->forms + f, 0, 0), centred->forms + equation,
                        constant);
    System rays = system_at_infinity(centred);
    Formula *atom = rays.formula.parts;
    while (atom->kind != FORMULA_ATOM || atom->form != equation) atom++;
    atom->signs = fmpz_sgn(constant) > 0 ? SIGNS_GE : SIGNS_LE;
    atom->signs = quick_emptiness(&rays) == VERDICT_EMPTY ? SIGNS_ANY : SIGNS_ANY ^ atom->signs;
    return rays;
}

static bool occurs_once(const System *s, slong form) {
    bool *used = NEW(bool, s->count);
    for (slong i = 0; i < s->formula.count; i++)
        if (s->formula.parts[i].kind != FORMULA_ATOM) formula_mark_forms(used, s->formula.parts + i);
    const bool once = !used[form];
    flint_free(used);
    return once;
}

/* A cone without its apex is a line times its part on a sphere. If the quadrics are concentric, an equation
 * that fails at the centre meets each ray at most once. */
static bool spherical_section(System *section, System *centred) {
    if (has_linear_form(centred)) return false;
    if (is_cone(centred) && !holds_at_origin(centred)) {
        *section = system_at_infinity(centred);
        return true;
    }
    for (slong f = 0; f < centred->count; f++) {
        if (!is_equation(centred, f) || fmpz_is_zero(AT(centred->forms + f, 0, 0)) ||
            !occurs_once(centred, f))
            continue;
        *section = solve_for_radius(centred, f);
        return true;
    }
    return false;
}

static double radial_seconds(const Survey *survey) {
    return survey->system->space == SPACE_AFFINE ? 1e-3 : INFINITY;
}

static bool run_radial(Answer *known, Job *job, const Problem *problem) {
    System centred, section;
    if (!centre_system(&centred, &problem->system, CENTRE_ON_PLANES)) return false;
    const bool found =
        (is_cone(&centred) && parallel_section(&section, &centred)) || spherical_section(&section, &centred);
    system_clear(&centred);
    job_note(job, "a section across the rays from a centre");
    return found && solve_instead(known, job, problem_new(section, ASK_HOMOTOPY));
}

const Route RADIAL_ROUTE = {.name = "radial",
                            .questions = ASK_HOMOTOPY,
                            .kind = ROUTE_MAY_DECLINE,
                            .seconds = radial_seconds,
                            .run = run_radial};
