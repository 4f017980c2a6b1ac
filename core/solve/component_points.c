#include "solve/component_points.h"

#include "adjacency/component_samples.h"
#include "adjacency/position.h"
#include "base/runtime.h"
#include "critical/morse_graph.h"
#include "reduce/shorten.h"
#include "sets/lifting.h"
#include "solve/proof.h"
#include "solve/routes/morse.h"
#include "solve/sample.h"

/* The smallest ball in which a sample is sought has the radius 2^-MOST_BITS. */
enum { MOST_BITS = 4096 };

void component_points_clear(ComponentPoints *points) {
    for (slong i = 0; i < points->count; i++) witness_clear(points->items + i);
    flint_free(points->items);
    *points = (ComponentPoints){0};
}

/* Takes over a point that has a coordinate before the set's variables. */
static void add_point(ComponentPoints *points, Witness *point, const PolySet *set) {
    Witness *added = PUSH(points->items, points->count);
    witness_init(added);
    witness_swap(added, point);
    witness_drop_names(added, set);
}

static bool points_by_cells(ComponentPoints *points, Job *job, const PolySet *set) {
    FieldPoints samples CLEARED_BY(field_points_clear) = {0};
    if (!cells_component_samples(&samples, set, job->error)) return false;
    job_use(job, METHOD_DIRECT);
    for (slong i = 0; i < samples.count; i++) {
        Witness w CLEARED_BY(witness_clear);
        witness_init(&w);
        field_point_set(&w.point, samples.items + i);
        add_point(points, &w, set);
    }
    return true;
}

/* |2^bits x - c|^2 < k, where c is a nearest integer point. The critical point lies well inside. */
static void require_ball(PolySet *set, CriticalPoint *point, slong bits) {
    const Ring *ring = &set->ring;
    arb_ptr x = _arb_vec_init(set->variables);
    Mpoly *offset = mpolys_new(1, ring);
    fmpz_t number;
    fmpz_init(number);
    critical_point_balls(x, point, bits + 16);
    formula_require(&set->formula, formula_atom(set->count, SIGN_NEGATIVE));
    Mpoly *ball = poly_set_add(set);
    fmpz_mpoly_set_si(ball, -set->variables, ring);
    for (slong v = 0; v < set->variables; v++) {
        fmpz_mpoly_gen(offset, v, ring);
        fmpz_one_2exp(number, (ulong)bits);
        fmpz_mpoly_scalar_mul_fmpz(offset, offset, number, ring);
        arb_mul_2exp_si(x + v, x + v, bits);
        arf_get_fmpz(number, arb_midref(x + v), ARF_RND_NEAR);
        fmpz_mpoly_sub_fmpz(offset, offset, number, ring);
        fmpz_mpoly_mul(offset, offset, offset, ring);
        fmpz_mpoly_add(ball, ball, offset, ring);
    }
    mpoly_remove_content(ball, ring);
    fmpz_clear(number);
    mpolys_free(offset, 1, ring);
    _arb_vec_clear(x, set->variables);
}

/* A sample of the set, within the vertex's member and a ball round the vertex. */
static void sample_near(Answer *answer, const Critical *c, CriticalPoint *vertex, slong bits) {
    PolySet near CLEARED_BY(poly_set_clear);
    poly_set_init_given(&near, SPACE_AFFINE, c->set.parameter, c->set.variables, NULL, 0, &(Formula){0});
    formula_add(&near.formula, formula_copy(&c->set.formula));
    for (slong i = 0; i < c->table.count; i++) {
        fmpz_mpoly_set(poly_set_add(&near), c->table.polys + i, &near.ring);
        formula_require(&near.formula, formula_atom(i, vertex->piece->signs[i]));
    }
    require_ball(&near, vertex, bits);
    formula_simplify(&near.formula);
    System lifted CLEARED_BY(system_clear);
    JobReport report = {0};
    Error ignored;
    if (system_of_poly_set(&lifted, &near, &ignored))
        solve_lifted_sample(answer, &(Job){.report = &report, .error = &ignored}, &near, &lifted);
}

static void affine_witness_balls(arb_ptr x, void *context, slong precision) {
    Witness *w = context;
    const slong n = w->point.basis->r;
    precision += FLINT_ABS(fmpz_mat_max_bits(w->point.basis));
    arb_ptr homogeneous = _arb_vec_init(n);
    witness_get_balls(homogeneous, w, precision);
    _arb_vec_scalar_div(x, homogeneous + 1, n - 1, homogeneous, precision);
    _arb_vec_clear(homogeneous, n);
}

/* A minimum has a high degree, and may lie on a wall that was closed. A sample nearby has neither fault, and
 * a path proves that it lies in the same component. */
static bool add_component(ComponentPoints *points, const MorseGraph *graph, slong vertex,
                          const PolySet *set) {
    CriticalPoint *minimum = graph->critical->points + vertex;
    for (slong bits = 0; bits <= MOST_BITS; bits += 1 + bits / 2) {
        Answer answer CLEARED_BY(answer_clear) = answer_new(ASK_POINT);
        sample_near(&answer, graph->critical, minimum, bits);
        if (!answer.point || morse_graph_locate(graph, minimum->piece, affine_witness_balls, answer.point,
                                                PATH_SHORT) != vertex)
            continue;
        add_point(points, answer.point, set);
        return true;
    }
    return false;
}

static bool add_components(ComponentPoints *points, Critical *c, const PolySet *set) {
    MorseGraph graph CLEARED_BY(morse_graph_clear);
    bool ok =
        morse_graph_init(&graph, c) && (set->space != SPACE_PROJECTIVE || morse_graph_join_antipodes(&graph));
    for (slong i = 0; ok && i < c->count; i++)
        ok = !morse_graph_names_component(&graph, i) || add_component(points, &graph, i, set);
    return ok;
}

static bool points_by_morse_theory(ComponentPoints *points, Job *job, const PolySet *set) {
    Critical c;
    if (!critical_init_given(&c, set, job->error)) return false;
    limit_morse_work(&c, job);
    c.draw = DRAW_NEAR_ORIGIN;
    bool proved = false;
    for (int round = 0; !proved && round < MOST_RECOUNTS && critical_find(&c, job->error); round++) {
        fail(job->error, NO_PATH_FOUND);
        if (!lagranges_certify(&c.systems, proof_begin(job, NULL, NULL))) continue;
        proof_end(job, lagranges_certainty(&c.systems));
        proved = add_components(points, &c, set);
        if (!proved) component_points_clear(points);
        c.draw++;
    }
    if (proved) job_use(job, METHOD_CRITICAL);
    critical_clear(&c);
    progress_set_favour(RACER_ORDINARY);
    return proved;
}

/* An affine set of quadrics is taken in short coordinates. */
static bool points_by_shortened_set(ComponentPoints *points, Job *job, const PolySet *set) {
    System s CLEARED_BY(system_clear);
    if (!system_of_poly_set(&s, set, job->error) || s.n > set->n)
        return points_by_morse_theory(points, job, set);
    PolySet shortened CLEARED_BY(poly_set_clear);
    fmpz_mat_t frame;
    system_normalise(&s);
    shortening_frame(frame, &s);
    poly_set_init_copy(&shortened, set);
    poly_set_change_frame(&shortened, frame);
    const bool ok = points_by_morse_theory(points, job, &shortened);
    for (slong i = 0; i < points->count; i++) witness_lift(points->items + i, frame);
    fmpz_mat_clear(frame);
    return ok;
}

/* Cells are the quicker in the plane, and the slower in space. On a sphere their samples are less simple. */
bool solve_component_points(ComponentPoints *points, Job *job, const PolySet *set) {
    const slong dimension = poly_set_dimension(set);
    const bool may_decompose = job->method != METHOD_CRITICAL && dimension <= LIMIT_CELL_DIMENSION;
    if (job->method == METHOD_DIRECT || (may_decompose && set->n <= 3 && set->space == SPACE_AFFINE))
        return points_by_cells(points, job, set);
    return points_by_shortened_set(points, job, set) || (may_decompose && points_by_cells(points, job, set));
}
