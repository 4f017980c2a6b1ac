/* A direction in which every form is linear can be eliminated.
 *
 * If an equation changes along it, the set is the graph of a function. That keeps everything.
 * Otherwise, in a conjunction, Fourier and Motzkin's pairs of bounds define the projection. Its fibres are
 * intervals with a continuous section, so it keeps the homotopy type. It is used if it adds no constraint.
 * For chi_bm the bounds must be all closed or all strict. A closed fibre counts 1 if it is bounded and 0 if
 * not, and an open one counts -1. */
#include "reduce/forms.h"
#include "reduce/reduction.h"

/* Rewrites the forms so that none changes along a direction in which they have these slopes. */
typedef bool Elimination(Problem *problem, const fmpz *slopes);

static bool substitute(Problem *problem, const fmpz *slopes) {
    System *s = &problem->system;
    /* The equations that name products stand last. One of those keeps the others definitions. */
    slong e = s->count - 1;
    while (e >= 0 && (fmpz_is_zero(slopes + e) || !is_equation(s, e))) e--;
    if (e < 0) return false;
    for (slong i = 0; i < s->count; i++)
        if (i != e) form_cancel(s->forms + i, slopes + i, s->forms + e, slopes + e);
    fmpz_mat_zero(s->forms + e);
    return true;
}

static void add_pair(System *s, const fmpz *slopes, Formula upper, Formula lower) {
    fmpz_mat_struct *form = system_add_form(s);
    fmpz_mat_set(form, s->forms + upper.form);
    form_cancel(form, slopes + upper.form, s->forms + lower.form, slopes + lower.form);
    formula_add(&s->formula, formula_atom(s->count - 1, upper.signs & (lower.signs | SIGNS_NE)));
}

static bool project(Problem *problem, const fmpz *slopes) {
    System *s = &problem->system;
    if (!formula_is_conjunction(&s->formula)) return false;
    const slong count = s->formula.count;
    int *bounds = NEW(int, count); /* 1 for an upper bound, -1 for a lower one */
    slong uppers = 0, lowers = 0, strict = 0;
    bool possible = true;
    for (slong i = 0; i < count; i++) {
        const int side = s->formula.parts[i].signs & SIGNS_NE;
        bounds[i] = fmpz_sgn(slopes + s->formula.parts[i].form) * (side == SIGN_NEGATIVE ? 1 : -1);
        possible &= !bounds[i] || side == SIGN_NEGATIVE || side == SIGN_POSITIVE;
        uppers += bounds[i] > 0;
        lowers += bounds[i] < 0;
        strict += bounds[i] && !(s->formula.parts[i].signs & SIGN_ZERO);
    }
    const bool integrates = problem->question == ASK_BOREL_MOORE;
    possible &= uppers * lowers <= uppers + lowers &&
                (!integrates || (uppers + lowers && strict % (uppers + lowers) == 0));
    for (slong upper = 0; possible && lowers && upper < count; upper++)
        for (slong lower = 0; bounds[upper] > 0 && lower < count; lower++)
            if (bounds[lower] < 0) add_pair(s, slopes, s->formula.parts[upper], s->formula.parts[lower]);
    for (slong i = 0; possible && i < count; i++)
        if (bounds[i]) s->formula.parts[i].signs = SIGNS_ANY;
    if (possible && integrates && strict) problem->scale = -problem->scale;
    if (possible && integrates && !strict && !(uppers && lowers)) system_make_empty(s);
    flint_free(bounds);
    return possible;
}

/* The common kernel of the quadratic parts, without X0. */
static void linear_directions(fmpz_mat_t directions, const System *s) {
    System top = system_at_infinity(s);
    slong *indices = NEW(slong, s->n);
    if (matrices_essential(indices, top.forms, top.count, top.n) < top.n) {
        stack_rows(directions, s, NULL, 1);
        matrix_kernel(directions, directions);
    }
    system_clear(&top);
    flint_free(indices);
}

/* Drops the last coordinate that changes along direction v. */
static void drop_direction(Problem *problem, const fmpz_mat_t directions, slong v) {
    const slong n = problem->system.n;
    slong dropped = n - 1, *kept = NEW(slong, n);
    while (fmpz_is_zero(AT(directions, dropped - 1, v))) dropped--;
    for (slong j = 0; j < n - 1; j++) kept[j] = j + (j >= dropped);
    problem_keep_coordinates(problem, NULL, kept, n - 1);
    flint_free(kept);
}

static bool eliminate(Problem *problem, Elimination *elimination) {
    System *s = &problem->system;
    if (s->space != SPACE_AFFINE || s->layers > 1) return false;
    const slong count = s->count;
    fmpz_mat_t directions;
    fmpz_mat_init(directions, 0, 0);
    linear_directions(directions, s);
    fmpz *slopes = _fmpz_vec_init(count + 1);
    bool done = false;
    for (slong v = 0; !done && v < directions->c; v++) {
        _fmpz_vec_zero(slopes, count);
        for (slong j = 1; j < s->n; j++)
            for (slong i = 0; i < count; i++)
                fmpz_addmul(slopes + i, AT(s->forms + i, 0, j), AT(directions, j - 1, v));
        done = elimination(problem, slopes);
        if (done) drop_direction(problem, directions, v);
    }
    _fmpz_vec_clear(slopes, count + 1);
    fmpz_mat_clear(directions);
    return done;
}

static bool apply_graph(Problem *problem) {
    return count_equations(&problem->system) && eliminate(problem, substitute);
}

static bool apply_projection(Problem *problem) { return eliminate(problem, project); }

const Reduction LINEAR_GRAPH = {"variables that occur linearly", ASK_ANYTHING & ~ASK_POINT, apply_graph};
const Reduction LINEAR_PROJECTION = {"variables that occur linearly", KEEPS_HOMOTOPY | ASK_BOREL_MOORE,
                                     apply_projection};
