/* For each T, and each set J of constraints with non-zero weights, the singular points and their weights are
 * the real zeros of an ideal. Mostly its Groebner basis is {1}. */
#include "duality/singular.h"

#include "base/runtime.h"
#include "duality/hull.h"
#include "ideals/branches.h"
#include "ideals/finite.h"
#include "ideals/solutions.h"
#include "reduce/forms.h"

/* The highest degree of a relation for the parameter. An infinite branch may have none, and gets
 * a twentieth. */
enum { MOST_EXCEPTIONS = 400 };

typedef struct {
    Locus *locus;
    const Quadrics *quadrics;
    NodePolicy policy;
    unsigned on_vertex; /* T */
    fmpz_mat_t vertex,
        directions;              /* the equations of V_T, and as rows its basis: a point, and then vectors */
    unsigned support;            /* J */
    slong pivot;                 /* its weight is its side, or 1 */
    slong variable[MOST_CLOSED]; /* of the others' weights, each times its side; or -1 */
    SystemRing at;
} Stratum;

static int orientation(const Stratum *stratum, slong q) {
    return stratum->quadrics->items[q].side < 0 ? -1 : 1;
}

/* An inequality fixes the sign of the weights. A cone's own vertex is kept out of the ideal if it is not the
 * pivot. */
static void choose_weights(Stratum *stratum) {
    const Quadrics *quadrics = stratum->quadrics;
    int best = -1;
    for (slong q = 0; q < quadrics->count; q++) {
        const int merit = 2 * (quadrics->items[q].side != 0) + !quadrics->items[q].is_cone;
        if (!(stratum->support >> q & 1) || merit <= best) continue;
        best = merit;
        stratum->pivot = q;
    }
    slong weights = 0;
    for (slong q = 0; q < quadrics->count; q++)
        stratum->variable[q] = stratum->support >> q & 1 && q != stratum->pivot ? weights++ : -1;
    system_ring_init(&stratum->at, quadrics->system, weights);
}

static Ideal singular_ideal(const Stratum *stratum) {
    const Quadrics *quadrics = stratum->quadrics;
    const System *s = quadrics->system;
    const Ring *ring = &stratum->at.ring;
    Ideal ideal = {0};
    Mpoly *f = mpolys_new(3, ring), *term = f + 1, *weight = f + 2;
    for (slong i = 0; i < stratum->vertex->r; i++) {
        linear_polynomial(f, AT(stratum->vertex, i, 0), s->n, &stratum->at);
        ideal_add(&ideal, f, ring);
    }
    for (slong i = 1; i < stratum->directions->r; i++) {
        fmpz_mpoly_zero(f, ring);
        for (slong q = 0; q < quadrics->count; q++) {
            if (!(stratum->support >> q & 1)) continue;
            form_derivative(term, s, quadrics->items[q].form, AT(stratum->directions, i, 0), &stratum->at);
            if (q == stratum->pivot) fmpz_mpoly_one(weight, ring);
            else fmpz_mpoly_gen(weight, stratum->variable[q], ring);
            fmpz_mpoly_scalar_mul_si(weight, weight, orientation(stratum, q), ring);
            fmpz_mpoly_mul(term, term, weight, ring);
            fmpz_mpoly_add(f, f, term, ring);
        }
        ideal_add(&ideal, f, ring);
    }
    for (slong q = 0; q < quadrics->count; q++) {
        if (quadrics->items[q].side && !(stratum->support >> q & 1)) continue;
        form_polynomial(f, s, quadrics->items[q].form, &stratum->at);
        ideal_add(&ideal, f, ring);
    }
    mpolys_free(f, 3, ring);
    return ideal;
}

/* The weights, and the strict constraints. */
static Ideal nonzero_functions(const Stratum *stratum) {
    const System *s = stratum->quadrics->system;
    const Ring *ring = &stratum->at.ring;
    Ideal list = {0};
    Mpoly *f = mpolys_new(1, ring);
    for (slong v = 0; v < stratum->at.first; v++) {
        fmpz_mpoly_gen(f, v, ring);
        ideal_add(&list, f, ring);
    }
    for (const Formula *part = s->formula.parts; part < s->formula.parts + s->formula.count; part++) {
        if (part->signs & SIGN_ZERO) continue;
        form_polynomial(f, s, part->form, &stratum->at);
        ideal_add(&list, f, ring);
    }
    mpolys_free(f, 1, ring);
    return list;
}

/* Those points belong to the stratum of a larger T. */
static bool lies_on_other_vertex(const Stratum *stratum, const fmpz_mat_t hull) {
    for (slong q = 0; q < stratum->quadrics->count; q++)
        if (stratum->quadrics->items[q].is_cone && !(stratum->on_vertex >> q & 1) &&
            annuls_span(quadric_matrix(stratum->quadrics, q), hull))
            return true;
    return false;
}

static void add_hull(const Stratum *stratum, const fmpz_mat_t hull) {
    if (!lies_on_other_vertex(stratum, hull))
        fmpz_mat_init_set(PUSH(stratum->locus->hulls, stratum->locus->hull_count), hull);
}

/* A polynomial of degree up to two becomes a constraint on X0 and the ring's variables. */
static void add_relation(System *s, const Mpoly *f, int signs, const Ring *ring) {
    if (fmpz_mpoly_total_degree_si(f, ring) > 2) return;
    formula_add(&s->formula, formula_atom(s->count, signs));
    fmpz_mat_struct *form = system_add_form(s);
    ulong *exponents = NEW(ulong, s->n);
    for (slong t = 0; t < f->length; t++) {
        slong ends[2] = {0, 0}, degree = 0;
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        for (slong v = 0; v < s->n - 1; v++)
            for (ulong e = 0; e < exponents[v]; e++) ends[degree++] = v + 1;
        matrix_add_monomial(form, ends[0], ends[1], f->coeffs + t);
    }
    flint_free(exponents);
}

/* What a branch, the constraints and the signs of the weights say in degree up to two. */
static System branch_system(const Stratum *stratum, const Ideal *branch) {
    const System *s = stratum->quadrics->system;
    const Ring *ring = &stratum->at.ring;
    System known = system_new(SPACE_AFFINE, 1 + fmpz_mpoly_ctx_nvars(ring), PARAMETER_NONE, 1);
    Mpoly *f = mpolys_new(1, ring);
    for (slong i = 0; i < branch->count; i++) add_relation(&known, branch->polys + i, SIGN_ZERO, ring);
    for (const Formula *part = s->formula.parts; part < s->formula.parts + s->formula.count; part++) {
        form_polynomial(f, s, part->form, &stratum->at);
        add_relation(&known, f, part->signs, ring);
    }
    for (slong q = 0; q < stratum->quadrics->count; q++) {
        if (stratum->variable[q] < 0) continue;
        fmpz_mpoly_gen(f, stratum->variable[q], ring);
        add_relation(&known, f, stratum->quadrics->items[q].side ? SIGN_POSITIVE : SIGNS_NE, ring);
    }
    mpolys_free(f, 1, ring);
    return known;
}

/* The rows of X0 and the x, out of those of X0 and all the ring's variables. */
static void drop_weights(fmpz_mat_t part, const fmpz_mat_t rows, const Stratum *stratum) {
    matrix_reset(part, stratum->locus->n, rows->c);
    for (slong i = 0; i < part->r; i++)
        _fmpz_vec_set(AT(part, i, 0), AT(rows, i ? stratum->at.first + i : 0, 0), rows->c);
}

static void cover_branch(const Stratum *stratum, const Ideal *branch) {
    fmpz_mat_struct *basis = matrices_new(2, 0), *hull = basis + 1;
    if (real_hull(basis, branch_system(stratum, branch))) {
        drop_weights(hull, basis, stratum);
        add_hull(stratum, hull);
    }
    matrices_free(basis, 2);
}

/* The weights of the forms themselves. Returns whether each in the support is not zero, and has its side. */
static bool read_weights(Element *weights, const Stratum *stratum, FieldPoint *zero) {
    bool proper = true;
    for (slong q = 0; proper && q < stratum->quadrics->count; q++) {
        if (!(stratum->support >> q & 1)) continue;
        field_point_coordinate(weights + q, zero, q == stratum->pivot ? 0 : 1 + stratum->variable[q]);
        const int sign = element_sign(weights + q, &zero->generator);
        proper = stratum->quadrics->items[q].side ? sign > 0 : sign != 0;
        fmpq_poly_scalar_mul_si(weights + q, weights + q, orientation(stratum, q));
    }
    return proper;
}

static void cover_point(const Stratum *stratum, FieldPoint *zero) {
    const Quadrics *quadrics = stratum->quadrics;
    Element *weights = elements_new(quadrics->count);
    NodalPoint node = {0};
    field_point_init(&node.point);
    algebraic_set(&node.point.generator, &zero->generator);
    drop_weights(node.point.basis, zero->basis, stratum);
    const bool singular = read_weights(weights, stratum, zero) &&
                          system_holds_at(quadrics->system, &node.point) &&
                          !lies_on_other_vertex(stratum, node.point.basis);
    if (singular && stratum->policy == NODES_MEASURED && !stratum->on_vertex &&
        node_measure(&node, quadrics, weights, stratum->pivot)) {
        *PUSH(stratum->locus->nodes, stratum->locus->node_count) = node;
    } else {
        if (singular) add_hull(stratum, node.point.basis);
        field_point_clear(&node.point);
    }
    elements_free(weights, quadrics->count);
}

/* Whether the parameter takes finitely many values on the branch; those become exceptions. */
static bool add_exceptions(const Stratum *stratum, const Ideal *branch) {
    const Ring *ring = &stratum->at.ring;
    Mpoly *parameter = mpolys_new(1, ring);
    fmpz_poly_t relation;
    fmpz_poly_init(relation);
    fmpz_mpoly_gen(parameter, fmpz_mpoly_ctx_nvars(ring) - 1, ring);
    const slong most = ideal_is_finite(branch, ring) ? MOST_EXCEPTIONS : MOST_EXCEPTIONS / 20;
    const bool finite = ideal_relation(relation, parameter, branch, most, ring);
    if (finite) fmpz_poly_mul(stratum->locus->exceptions, stratum->locus->exceptions, relation);
    fmpz_poly_clear(relation);
    mpolys_free(parameter, 1, ring);
    return finite;
}

static bool is_zero_of(const Ideal *ideal, Solutions *solutions, slong index) {
    for (slong i = 0; i < ideal->count; i++)
        if (solutions_sign(solutions, index, ideal->polys + i)) return false;
    return true;
}

/* Covers the real zeros of the ideal on one branch, if they are few, but for those on an earlier one. */
static bool cover_zeros(const Stratum *stratum, const Ideal *ideal, const Branches *branches, slong own,
                        const bool *covered) {
    const Ring *ring = &stratum->at.ring;
    const Ideal *branch = branches->ideals + own;
    if (!ideal_is_finite(branch, ring)) return false;
    Solutions zeros CLEARED_BY(solutions_clear);
    solutions_init(&zeros, branch->polys, branch->count, ring, (SolutionsOptions){.most_unknowns = WORD_MAX});
    while (!solutions_certify(&zeros, CERTAINTY_PROVED, 0))
        if (zeros.status != SOLUTIONS_FINITE) return false;
    FieldPoint zero CLEARED_BY(field_point_clear);
    field_point_init(&zero);
    for (slong i = 0; i < zeros.count; i++) {
        bool is_wanted = is_zero_of(ideal, &zeros, i);
        for (slong other = 0; is_wanted && other < own; other++)
            is_wanted = !covered[other] || !is_zero_of(branches->ideals + other, &zeros, i);
        if (!is_wanted) continue;
        solutions_get_point(&zero, &zeros, i);
        cover_point(stratum, &zero);
    }
    return true;
}

static bool cover_support(Stratum *stratum) {
    choose_weights(stratum);
    const Ring *ring = &stratum->at.ring;
    const bool has_parameter = stratum->quadrics->system->layers > 1;
    Ideal ideal = singular_ideal(stratum), nonzero = nonzero_functions(stratum);
    Branches branches;
    const bool ok = branches_init(&branches, ideal_copy(&ideal, ring), &nonzero, ring);
    bool *covered = NEW(bool, branches.count);
    for (slong i = 0; ok && i < branches.count; i++) {
        const Ideal *branch = branches.ideals + i;
        covered[i] = has_parameter ? add_exceptions(stratum, branch)
                                   : cover_zeros(stratum, &ideal, &branches, i, covered);
        if (!covered[i]) cover_branch(stratum, branch);
    }
    flint_free(covered);
    branches_clear(&branches, ring);
    ideal_clear(&ideal, ring);
    ideal_clear(&nonzero, ring);
    system_ring_clear(&stratum->at);
    return ok;
}

/* By Caratheodory's theorem a relation with the right signs needs at most one gradient more than V_T has
 * dimensions (D4). */
static bool cover_vertex(Stratum *stratum, const fmpz_mat_t basis) {
    matrix_transpose_into(stratum->directions, basis);
    bool ok = true;
    for (stratum->support = 1; ok && stratum->support < 1U << stratum->quadrics->count; stratum->support++)
        if (!(stratum->support & stratum->on_vertex) && __builtin_popcount(stratum->support) <= basis->c)
            ok = cover_support(stratum);
    return ok;
}

static bool cover_stratum(Stratum *stratum) {
    const Quadrics *quadrics = stratum->quadrics;
    const slong n = stratum->locus->n;
    slong codimension = 0;
    matrix_reset(stratum->vertex, 0, n);
    for (slong q = 0; q < quadrics->count; q++) {
        if (!(stratum->on_vertex >> q & 1)) continue;
        matrix_append_rows(stratum->vertex, quadric_matrix(quadrics, q));
        codimension += fmpz_mat_rank(quadric_matrix(quadrics, q));
    }
    fmpz_mat_t basis;
    fmpz_mat_init(basis, 0, 0);
    bool ok = true;
    if (subspace_basis(basis, stratum->vertex, SPACE_AFFINE)) {
        if (basis->c == n - codimension) ok = cover_vertex(stratum, basis);
        else add_hull(stratum, basis);
    }
    fmpz_mat_clear(basis);
    return ok;
}

bool locus_init(Locus *locus, const Quadrics *quadrics, NodePolicy policy) {
    *locus = (Locus){.n = quadrics->system->n};
    fmpz_poly_init(locus->exceptions);
    fmpz_poly_one(locus->exceptions);
    Stratum stratum = {.locus = locus, .quadrics = quadrics, .policy = policy};
    fmpz_mat_init(stratum.vertex, 0, 0);
    fmpz_mat_init(stratum.directions, 0, 0);
    unsigned cones = 0;
    for (slong q = 0; q < quadrics->count; q++) cones |= (unsigned)quadrics->items[q].is_cone << q;
    progress_begin("seeking singular points", 0);
    bool ok = true;
    for (stratum.on_vertex = 0; ok && stratum.on_vertex <= cones; stratum.on_vertex++)
        if (!(stratum.on_vertex & ~cones)) ok = cover_stratum(&stratum);
    fmpz_mat_clear(stratum.vertex);
    fmpz_mat_clear(stratum.directions);
    return ok;
}

void locus_clear(Locus *locus) {
    for (slong i = 0; i < locus->node_count; i++) field_point_clear(&locus->nodes[i].point);
    flint_free(locus->nodes);
    matrices_free(locus->hulls, locus->hull_count);
    fmpz_poly_clear(locus->exceptions);
}
