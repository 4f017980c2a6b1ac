#include "critical/critical.h"

#include <math.h>

#include "base/runtime.h"
#include "critical/cover.h"

/* The last of these draws its entries from over 10^8 numbers. */
enum { MOST_DRAWS = 9 };

/* A system that has one in m of the possible terms is let in with m times too many generic solutions, but
 * with no more than this many times. The heptagon linkage has 480 of 13,440. */
static const double MOST_SPARSITY = 8;

/* With the pieces known and no more than this to do, the count is likelier than any racer that is still
 * running. */
static const double FAVOURED_SECONDS = 100;

static double shape_seconds(const PolyShape *shape) { return size_of_shape(shape).seconds; }

/* A coordinate that names a product has a scale of its own, which shortens the steps of a path. So it is kept
 * only to save more than this. */
static const double PATH_SECONDS = 0.5;
static double shape_seconds_with_paths(const PolyShape *shape) {
    return fmax(shape_seconds(shape), PATH_SECONDS);
}

static bool is_variable(Parameter parameter) { return parameter && !parameter_number(parameter); }

static double sparsity_of(const System *s) {
    return fmin((double)(s->n * (s->n + 1)) / 2 / fmax(system_mean_terms(s), 1), MOST_SPARSITY);
}

double critical_expected_seconds(const System *s) {
    /* Each equation may take away a variable, and itself. */
    if (is_variable(s->parameter) || s->n - s->count > LIMIT_UNKNOWNS || s->count - s->n > LIMIT_FORMS)
        return INFINITY;
    PolyShape shape CLEARED_BY(poly_shape_clear) = poly_shape(s, shape_seconds);
    const ShapeSize size = size_of_shape(&shape);
    const double conjugates = (double)s->layers;
    if (size.most_solutions * conjugates > LIMIT_SOLUTIONS * sparsity_of(s)) return INFINITY;
    return size.seconds * conjugates * conjugates;
}

double critical_least_seconds(const System *s) {
    return critical_expected_seconds(s) / pow(sparsity_of(s), 3);
}

static bool refuse_parameter(Error *error) {
    return fail(error, "method \"critical\" takes neither a parameter nor eps, which chi needs for a union "
                       "of closed and open parts");
}

static bool refuse_size(Error *error) {
    return fail(
        error,
        "method \"critical\" takes at most %d constraints, %d faces, %d unknowns and about %d critical "
        "points on a face",
        LIMIT_FORMS - 1, LIMIT_FACES, LIMIT_UNKNOWNS, LIMIT_SOLUTIONS);
}

static void set_table(Critical *c) {
    poly_set_make_affine(&c->set);
    poly_table_init(&c->table, &c->set);
    c->systems.table = &c->table;
}

bool critical_init(Critical *c, const System *s, Question question, BarrierPolicy policy, Error *error) {
    if (is_variable(s->parameter)) return refuse_parameter(error);
    if (critical_expected_seconds(s) == INFINITY) return refuse_size(error);
    *c = (Critical){.question = question, .policy = policy};
    ShapeCost *cost = question == ASK_HOMOTOPY ? shape_seconds_with_paths : shape_seconds;
    if (!poly_set_init(&c->set, s, cost, error)) return false;
    set_table(c);
    return true;
}

/* The solver tells whether the systems are too large. */
bool critical_init_given(Critical *c, const PolySet *set, Error *error) {
    if (is_variable(set->parameter)) return refuse_parameter(error);
    if (set->count >= LIMIT_FORMS || set->variables >= LIMIT_UNKNOWNS) return refuse_size(error);
    *c = (Critical){.question = ASK_HOMOTOPY};
    poly_set_init_copy(&c->set, set);
    set_table(c);
    return true;
}

void critical_clear(Critical *c) {
    flint_free(c->points);
    pieces_clear(&c->pieces);
    lagranges_clear(&c->systems);
    poly_table_clear(&c->table);
    poly_set_clear(&c->set);
}

/* A face of a piece, and the system of its critical points. */
typedef struct {
    const CriticalPiece *piece;
    Lagrange *system;
} FaceSystem;

typedef struct {
    FaceSystem *items;
    slong count;
} FaceSystems;

static void face_systems_clear(FaceSystems *list) { flint_free(list->items); }

/* A transversal piece has no point on more than k sides. */
static bool add_faces(FaceSystems *list, Critical *c, const CriticalPiece *piece, Error *error) {
    const Objective objective = {.kind = piece_is_bounded(piece, &c->table) ? OBJECTIVE_LINEAR
                                                                            : OBJECTIVE_DISTANCE,
                                 .sigma = c->question & (ASK_CHI | ASK_HOMOTOPY) ? 1 : -1,
                                 .draw = c->draw,
                                 .seed = mpolys_hash(c->set.polys, c->set.count)};
    PieceFaces faces CLEARED_BY(piece_faces_clear) = {0};
    if (!piece_faces(&faces, piece, &c->table, c->table.k, error)) return false;
    for (slong i = 0; i < faces.count && mask_size(faces.items[i]) <= c->table.k; i++) {
        Lagrange *system =
            lagranges_get(&c->systems, lagrange_key(piece, &c->table, faces.items[i], objective));
        *PUSH(list->items, list->count) = (FaceSystem){.piece = piece, .system = system};
    }
    return true;
}

/* Returns whether the draw was good for this face. */
static bool add_points(Critical *c, const FaceSystem *face) {
    const Solutions *solutions = &face->system->solutions;
    for (slong s = 0; s < solutions->count; s++) {
        if (!lagrange_is_in_hull(face->system, s, face->piece)) continue;
        CriticalPoint *point = PUSH(c->points, c->count);
        *point = (CriticalPoint){.piece = face->piece, .system = face->system, .solution = s};
        if (c->question & (ASK_CHARACTERISTIC | ASK_HOMOTOPY) && !critical_point_classify(point))
            return false;
    }
    return solutions->status == SOLUTIONS_FINITE;
}

static bool find_pieces(Critical *c, Error *error) {
    if (c->question == ASK_HOMOTOPY) return cover_pieces(&c->pieces, &c->table, &c->systems, error);
    return transversal_pieces(&c->pieces, &c->table, &c->systems, c->question, c->policy, error);
}

bool critical_find(Critical *c, Error *error) {
    for (slong i = 0; i < c->systems.count; i++) c->systems.items[i]->relied_on = false;
    pieces_clear(&c->pieces);
    progress_begin("singular points", 0);
    if (!find_pieces(c, error)) return false;
    for (; c->draw < MOST_DRAWS; c->draw++) {
        FaceSystems faces CLEARED_BY(face_systems_clear) = {0};
        progress_begin("critical points", 0);
        for (slong i = 0; i < c->pieces.count; i++)
            if (!add_faces(&faces, c, c->pieces.items + i, error)) return false;
        c->seconds = lagranges_seconds(&c->systems);
        if (c->seconds < FAVOURED_SECONDS) progress_set_favour(RACER_FAVOURED);
        if (!lagranges_solve(&c->systems, error)) return false;
        bool good = true;
        c->count = 0;
        for (slong i = 0; good && i < faces.count; i++) good = add_points(c, faces.items + i);
        for (slong i = 0; good && i < faces.count; i++) faces.items[i].system->relied_on = true;
        if (good) return true;
    }
    return fail(error, "method \"critical\" found no function whose critical points are all simple");
}

slong critical_characteristic(const Critical *c) {
    slong sum = 0;
    for (const CriticalPoint *point = c->points; point < c->points + c->count; point++)
        sum += point->piece->coefficient * critical_point_weight(point) * parity_sign(point->index);
    return sum;
}

static bool lies_in_set(Lagrange *system, slong solution, const PolySet *set) {
    int signs[LIMIT_FORMS];
    if (!lagrange_is_genuine(system, solution)) return false;
    for (slong i = 0; i < set->count; i++) signs[i] = lagrange_sign(system, solution, i);
    return formula_truth(&set->formula, signs) > 0;
}

static void export_point(FieldPoint *point, Lagrange *system, slong solution, const PolySet *set) {
    const Algebraic *generator;
    const Element *unknowns = solutions_coordinates(&generator, &system->solutions, solution);
    poly_set_lift(point, set, generator, unknowns + system->first);
}

/* Of all the points, it takes one of a system with the fewest solutions, so that its degree is low. */
bool critical_sample(FieldPoint *point, Critical *c) {
    Lagrange *best = NULL;
    slong solution = 0;
    for (slong i = 0; i < c->systems.count; i++) {
        Lagrange *system = c->systems.items[i];
        for (slong s = 0; s < system->solutions.count; s++) {
            if (best && system->solutions.complex_count >= best->solutions.complex_count) break;
            if (!lies_in_set(system, s, &c->set)) continue;
            best = system;
            solution = s;
        }
    }
    if (best && point) export_point(point, best, solution, &c->set);
    return best != NULL;
}
