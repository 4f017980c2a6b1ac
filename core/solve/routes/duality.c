/* docs/theory/duality.md: chi is the integral of the local value (D1). That of the product in D2 is corrected
 * on the singular locus: at nodes by their excess, and along a subspace V by
 *
 *     integral over V of the local value = chi(S in V) - chi(the model near V, without V).
 *
 * V is then excluded from the set. Where the model is not regular, smaller subspaces are taken out first. */
#include "solve/routes/duality.h"

#include <math.h>

#include "duality/hull.h"
#include "duality/normal_cone.h"
#include "duality/singular.h"
#include "floating/verified_inertia.h"
#include "reduce/bounded.h"
#include "reduce/reduce.h"
#include "sets/constraints.h"
#include "solve/route.h"
#include "solve/solve.h"

enum { MOST_SUBSPACES = 200 };

bool suits_duality(const System *s) {
    for (slong i = 0; i < s->formula.count; i++)
        if (s->formula.parts[i].kind != FORMULA_ATOM || s->formula.parts[i].signs == SIGNS_NE) return false;
    return count_closed(s) < MOST_CLOSED;
}

static slong vertex_coefficient(const Quadrics *quadrics, slong q) {
    const Inertia inertia = matrix_inertia(quadric_matrix(quadrics, q));
    const int side = quadrics->items[q].side;
    return (side >= 0 ? parity_sign(inertia.positive) : 0) + (side <= 0 ? parity_sign(inertia.negative) : 0);
}

/* The term of the product in which the quadrics of a mask give their vertices (D2). */
static bool add_term(Answer *sum, Job *job, const Quadrics *quadrics, unsigned on_vertex, slong scale) {
    for (slong q = 0; q < quadrics->count; q++)
        if (on_vertex >> q & 1 && !quadrics->items[q].is_cone) return true;
    System term = system_copy(quadrics->system);
    fmpz_mat_t vertices;
    fmpz_mat_init(vertices, 0, term.n);
    scale *= parity_sign(term.n - 1);
    for (slong q = 0; q < quadrics->count; q++) {
        int *signs = &term.formula.parts[quadrics->items[q].part].signs;
        if (on_vertex >> q & 1) {
            scale *= vertex_coefficient(quadrics, q);
            matrix_append_rows(vertices, quadric_matrix(quadrics, q));
        } else if (quadrics->items[q].side) {
            *signs &= SIGNS_NE;
        } else {
            scale = -scale;
        }
    }
    const bool ok = !scale || add_section(sum, job, &term, vertices, ASK_BOREL_MOORE, scale);
    fmpz_mat_clear(vertices);
    system_clear(&term);
    return ok;
}

static bool add_vertex_terms(Answer *sum, Job *job, const Quadrics *quadrics, slong scale) {
    bool ok = true;
    for (unsigned on_vertex = 1; ok && on_vertex < 1U << quadrics->count; on_vertex++)
        ok = add_term(sum, job, quadrics, on_vertex, scale);
    return ok;
}

bool add_regular_integral(Answer *sum, Job *job, const Quadrics *quadrics, slong scale) {
    return add_vertex_terms(sum, job, quadrics, scale) && add_term(sum, job, quadrics, 0, scale);
}

/* The subspaces are all found, and their models proved regular, before any piece is computed. */
typedef struct {
    System before; /* the set without the earlier subspaces */
    fmpz_mat_t rows;
    bool has_model; /* otherwise it is a point, whose link gives its local value */
    NormalCone model;
} Excision;

typedef struct {
    System rest;
    Locus locus;
    Excision *excisions;
    slong count;
} Surgery;

static bool excise(Surgery *surgery, const fmpz_mat_t hull);

/* Replaces the hulls of a model's singular points by their projections to V, in the set's coordinates.
 * Returns whether all of those are smaller than V. */
static bool project_hulls(Locus *locus, const NormalCone *model) {
    bool smaller = true;
    for (fmpz_mat_struct *hull = locus->hulls; hull && hull < locus->hulls + locus->hull_count; hull++) {
        fmpz_mat_t top;
        fmpz_mat_init(top, model->along->c, hull->c);
        for (slong i = 0; i < top->r; i++) _fmpz_vec_set(AT(top, i, 0), AT(hull, i, 0), hull->c);
        smaller &= fmpz_mat_rank(top) < top->r;
        matrix_multiply(hull, model->along, top);
        fmpz_mat_clear(top);
    }
    return smaller;
}

static bool may_meet(const System *s, const fmpz_mat_t rows) {
    Problem section = problem_new(system_copy(s), ASK_CHI);
    fmpz_mat_t basis;
    fmpz_mat_init(basis, 0, 0);
    problem_impose(&section, rows, BASIS_ECHELON);
    const bool meets = real_hull(basis, section.system);
    fmpz_mat_clear(basis);
    return meets;
}

static bool excise_all(Surgery *surgery, const Locus *locus) {
    bool ok = true;
    for (slong rank = 1; rank <= locus->n; rank++)
        for (slong i = 0; ok && i < locus->hull_count; i++)
            if (fmpz_mat_rank(locus->hulls + i) == rank) ok = excise(surgery, locus->hulls + i);
    return ok;
}

/* Whether the model is regular over all of V but smaller subspaces (the hypothesis of D7). Those are excised,
 * and `result` is the model of what is left. */
static bool make_model_regular(NormalCone *result, Surgery *surgery, const fmpz_mat_t rows,
                               Weighting weighting) {
    NormalCone model;
    if (!normal_cone_init(&model, &surgery->rest, rows, weighting)) return false;
    const Quadrics quadrics = normal_cone_quadrics(&model);
    Locus locus;
    bool ok = locus_init(&locus, &quadrics, NODES_IN_HULLS);
    slong kept = 0;
    for (slong i = 0; i < locus.hull_count; i++) {
        fmpz_mat_t equations;
        fmpz_mat_init(equations, 0, 0);
        span_equations(equations, locus.hulls + i);
        if (ok && may_meet(&model.system, equations)) locus.hulls[kept++] = locus.hulls[i];
        else fmpz_mat_clear(locus.hulls + i);
        fmpz_mat_clear(equations);
    }
    locus.hull_count = kept;
    ok = ok && project_hulls(&locus, &model) && excise_all(surgery, &locus) &&
         normal_cone_init(result, &surgery->rest, rows, weighting);
    /* The new strict constraints must not have changed the coordinates in which the rest was
     * proved regular. */
    for (slong i = 0; ok && i < model.system.count - 1; i++) {
        ok = fmpz_mat_equal(model.system.forms + i, result->system.forms + i) &&
             model.is_own[i] == result->is_own[i];
        if (!ok) normal_cone_clear(result);
    }
    locus_clear(&locus);
    normal_cone_clear(&model);
    return ok;
}

static bool excise(Surgery *surgery, const fmpz_mat_t hull) {
    Excision cut = {0};
    fmpz_mat_init(cut.rows, 0, 0);
    span_equations(cut.rows, hull);
    bool ok = cut.rows->r && surgery->count < MOST_SUBSPACES;
    const bool meets = ok && may_meet(&surgery->rest, cut.rows);
    for (int weighting = WEIGHTS_BY_ORDER; meets && !cut.has_model && weighting <= WEIGHTS_EQUAL; weighting++)
        cut.has_model = make_model_regular(&cut.model, surgery, cut.rows, (Weighting)weighting);
    ok = ok && (!meets || cut.has_model || cut.rows->r == cut.rows->c - 1);
    if (ok && meets) {
        cut.before = system_copy(&surgery->rest);
        system_exclude(&surgery->rest, cut.rows);
        *PUSH(surgery->excisions, surgery->count) = cut;
    } else {
        fmpz_mat_clear(cut.rows);
    }
    return ok;
}

/* Takes over an affine system that suits duality. The surgery is to be cleared whatever the outcome. */
static bool surgery_init(Surgery *surgery, System s) {
    *surgery = (Surgery){.rest = s};
    const Quadrics quadrics = quadrics_of(&surgery->rest);
    Locus *locus = &surgery->locus;
    if (!locus_init(locus, &quadrics, NODES_MEASURED)) return false;
    if (s.layers == 1) return excise_all(surgery, locus);
    /* An infinitesimal is no root of the exceptions, and a fixed number must not be one. */
    const Algebraic *number = parameter_number(s.parameter);
    return !locus->hull_count && !(number && algebraic_is_root(number, locus->exceptions));
}

static void surgery_clear(Surgery *surgery) {
    for (slong i = 0; i < surgery->count; i++) {
        system_clear(&surgery->excisions[i].before);
        fmpz_mat_clear(surgery->excisions[i].rows);
        if (surgery->excisions[i].has_model) normal_cone_clear(&surgery->excisions[i].model);
    }
    flint_free(surgery->excisions);
    locus_clear(&surgery->locus);
    system_clear(&surgery->rest);
}

/* The local value at a point of the set is 1 - chi(link), and the link lies on the sphere |x|^2 = eps about
 * it. Only the constraints that vanish at the point matter. The reductions keep the origin, and the germ
 * there up to a factor R^d. */
static bool add_by_link(Answer *sum, Job *job, const Excision *cut) {
    Problem germ = problem_new(system_copy(&cut->before), ASK_BOREL_MOORE);
    System *s = &germ.system;
    fmpz_mat_t point, basis;
    fmpz_mat_init(point, 0, 0);
    fmpz_mat_init(basis, s->n, s->n);
    matrix_kernel(point, cut->rows);
    fmpz_mat_one(basis);
    for (slong i = 0; i < s->n; i++) fmpz_mul_si(AT(basis, i, 0), AT(point, i, 0), fmpz_sgn(AT(point, 0, 0)));
    system_restrict(s, basis);
    for (Formula *part = s->formula.parts; part < s->formula.parts + s->formula.count; part++)
        if (!fmpz_is_zero(AT(s->forms + part->form, 0, 0))) part->signs = SIGNS_ANY;
    static const Reduction *const REDUCTIONS[] = {&LINEAR_EQUATIONS, &SPAN_OF_EQUATIONS, &COMMON_KERNEL,
                                                  &LINEAR_GRAPH, NULL};
    reduce_by_list(&germ, REDUCTIONS);
    job_note(job, "the link of a singular point");
    steps_add_constant(&sum->chi, germ.scale);
    const bool ok =
        add_piece(sum, job, system_with_eps_sphere(s, SPHERE_SMALL, SIGN_ZERO), ASK_BOREL_MOORE, -germ.scale);
    fmpz_mat_clear(point);
    fmpz_mat_clear(basis);
    problem_clear(&germ);
    return ok;
}

/* The integral of the local value over the subspaces, and the excess of the nodes outside them (D5, D7). */
static bool add_singular_part(Answer *sum, Job *job, Surgery *surgery) {
    for (NodalPoint *node = surgery->locus.nodes;
         node && node < surgery->locus.nodes + surgery->locus.node_count; node++) {
        if (!system_holds_at(&surgery->rest, &node->point)) continue;
        job_note(job, "nodes");
        steps_add_constant(&sum->chi, node->excess);
    }
    bool ok = true;
    for (slong i = 0; ok && i < surgery->count; i++) {
        const Excision *cut = surgery->excisions + i;
        if (!cut->has_model) {
            ok = add_by_link(sum, job, cut);
            continue;
        }
        const Quadrics quadrics = normal_cone_quadrics(&cut->model);
        job_note(job, "the normal cone of a singular subspace");
        ok = add_section(sum, job, &cut->before, cut->rows, ASK_CHI, 1) &&
             add_regular_integral(sum, job, &quadrics, -1);
    }
    return ok;
}

static bool duality_applies(const Problem *problem) {
    const System *s = &problem->system;
    return suits_duality(s) && (s->parameter != PARAMETER_REAL || s->layers == 1);
}

static double duality_seconds(const Survey *survey) {
    if (survey->compact) return INFINITY;
    const double engines = fmin(pencil_seconds(survey, 0), direct_seconds(survey->system, ASK_BOREL_MOORE));
    return ldexp(3e-4, (int)count_closed(survey->system)) + 2 * engines;
}

/* On the sphere a strict constraint keeps the origin out of the cone, which so has the set's
 * homotopy type. */
static bool run_duality(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (s->space != SPACE_AFFINE && formula_is_closed(&s->formula)) return decline(job, "the set is compact");
    Surgery surgery CLEARED_BY(surgery_clear);
    job_note(job, "duality");
    bool ok = surgery_init(&surgery, system_in_affine_space(s, WHOLE_CONE)) ||
              decline(job, "the singular points of the set are beyond duality");
    const Quadrics quadrics = quadrics_of(&surgery.rest);
    ok = ok && add_singular_part(sum, job, &surgery) && add_regular_integral(sum, job, &quadrics, 1);
    return ok;
}

const Route DUALITY_ROUTE = {.name = "duality",
                             .questions = ASK_CHI,
                             .kind = ROUTE_MAY_DECLINE,
                             .methods = BY_PENCIL,
                             .applies = duality_applies,
                             .seconds = duality_seconds,
                             .run = run_duality};

static bool has_odd_dimension(const Problem *problem) {
    const System *s = &problem->system;
    return count_equations(s) == s->formula.count && (s->n - 1 - s->count) % 2 && s->count > 2 &&
           duality_applies(problem);
}

static double odd_dimension_seconds(const Survey *survey) {
    const System *s = survey->system;
    if (!survey->bounded && s->space == SPACE_AFFINE) return INFINITY;
    return 1e-4 * pow(survey->dense ? (double)s->n : 3, (double)s->count);
}

/* On a compact set of equations whose expected dimension is odd, the main term of the product is -chi_bm of
 * the set without the subspaces. As chi_bm is chi, twice chi is the sum of all the rest (D8). */
static bool run_odd_dimension(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (s->space == SPACE_AFFINE && !proved_bounded(s)) return decline(job, "the set is not proved bounded");
    Surgery surgery CLEARED_BY(surgery_clear);
    Answer twice = {0};
    job_note(job, "duality in odd dimension");
    bool ok = surgery_init(&surgery, system_in_affine_space(s, UNIT_SPHERE)) ||
              decline(job, "the singular points of the set are beyond duality");
    for (slong i = 0; ok && i < surgery.count; i++)
        ok = add_section(&twice, job, &surgery.excisions[i].before, surgery.excisions[i].rows,
                         ASK_BOREL_MOORE, 1);
    const Quadrics quadrics = quadrics_of(&surgery.rest);
    ok = ok && add_singular_part(&twice, job, &surgery) && add_vertex_terms(&twice, job, &quadrics, 1) &&
         steps_halve(&twice.chi, job->error);
    steps_add(&sum->chi, &twice.chi, 1);
    return ok;
}

const Route ODD_DIMENSION_ROUTE = {.name = "odd dimension",
                                   .questions = ASK_CHARACTERISTIC,
                                   .kind = ROUTE_MAY_DECLINE,
                                   .applies = has_odd_dimension,
                                   .seconds = odd_dimension_seconds,
                                   .run = run_odd_dimension};
