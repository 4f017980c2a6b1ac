#include "spectral/triangle.h"

#include "adjacency/walls.h"
#include "base/runtime.h"
#include "pencil/point_inertia.h"
#include "pencil/strata.h"

void triangle_weights(Mpoly *weights, slong octant, const Ring *ring) {
    fmpz_mpoly_one(weights, ring);
    for (slong i = 1; i < 3; i++) {
        fmpz_mpoly_gen(weights + i, fmpz_mpoly_ctx_nvars(ring) - 3 + i, ring);
        fmpz_mpoly_sub(weights, weights, weights + i, ring);
    }
    for (slong i = 0; i < 3; i++)
        fmpz_mpoly_scalar_mul_si(weights + i, weights + i, octant_sign(octant, i), ring);
}

bool triangle_holds(const Triangle *triangle, slong cell) {
    for (slong i = 0; i < 3; i++)
        if (plane_sign(&triangle->plane, cell, triangle->corners + i) < 0) return false;
    return true;
}

bool triangle_on_side(const Triangle *triangle, slong cell, slong i) {
    return plane_sign(&triangle->plane, cell, triangle->corners + i) == 0;
}

/* P5: on an edge this is the corank; at a vertex it is a lower bound. */
static slong corank_by_curves(const Plane *plane, const Strata *strata, slong cell) {
    slong corank = strata->corank;
    for (slong i = 0; i < strata->factored->count; i++) {
        const Factored factor = {.sign = 1, .uses = strata->factored->uses + i, .count = 1};
        if (!plane_sign(plane, cell, &factor)) corank = FLINT_MAX(corank, strata->factor_coranks[i]);
    }
    return corank;
}

static Inertia inertia_at_sample(Plane *plane, const Strata *strata, slong cell, slong least_corank) {
    const MatrixSum sum = {strata->matrices, strata->weights, strata->width};
    return point_inertia(&sum, &plane_visit(plane, cell)->point, least_corank);
}

/* Gives the cells of generic rank their inertia, from one sample in each region. The others get the least i+
 * and the least i- of the faces around them, which bound their own (P5). */
static void fill_from_faces(Inertia *inertias, Plane *plane, const Strata *strata, const bool *wanted) {
    const Complex *complex = &plane->complex;
    bool *generic = NEW(bool, complex->count);
    slong *regions = NEW(slong, complex->count);
    for (slong c = 0; c < complex->count; c++) {
        generic[c] = plane_sign(plane, c, strata->factored) != 0;
        inertias[c] = (Inertia){strata->size, strata->size, 0};
    }
    const slong count = complex_components(regions, complex, generic);
    Inertia *known = NEW(Inertia, count);
    bool *is_known = NEW(bool, count);
    for (slong c = 0; c < complex->count; c++) {
        const ComplexCell *face = complex->cells + c;
        bool needed = false;
        for (slong i = 0; face->dimension == 2 && i < face->face_count; i++) needed |= wanted[face->faces[i]];
        if (!needed) continue;
        if (!is_known[regions[c]]) known[regions[c]] = inertia_at_sample(plane, strata, c, strata->corank);
        is_known[regions[c]] = true;
        inertias[c] = known[regions[c]];
        for (slong i = 0; i < face->face_count; i++) {
            Inertia *bound = inertias + face->faces[i];
            bound->positive = FLINT_MIN(bound->positive, inertias[c].positive);
            bound->negative = FLINT_MIN(bound->negative, inertias[c].negative);
            bound->zero = strata->size - bound->positive - bound->negative;
        }
    }
    flint_free(generic);
    flint_free(regions);
    flint_free(known);
    flint_free(is_known);
}

static void add_block(Triangle *triangle, const Strata *strata, const Block *block, const bool *wanted) {
    Plane *plane = &triangle->plane;
    Inertia *inertias = NEW(Inertia, plane->complex.count);
    fill_from_faces(inertias, plane, strata, wanted);
    for (slong c = 0; c < plane->complex.count; c++) {
        if (!wanted[c]) continue;
        Inertia inertia = inertias[c];
        const slong corank = corank_by_curves(plane, strata, c);
        const bool corank_is_known = corank == strata->corank || plane->complex.cells[c].dimension > 0;
        if (inertia.zero < strata->size && !(corank_is_known && inertia.zero == corank))
            inertia = inertia_at_sample(plane, strata, c, FLINT_MAX(corank, inertia.zero));
        inertia_add_block(triangle->inertias + c, inertia, block);
    }
    flint_free(inertias);
}

static void fill_inertias(Triangle *triangle, const Blocks *blocks, const Strata *strata) {
    const fmpq zero = {.num = 0, .den = 1}, one = {.num = 1, .den = 1}; /* small, so they own nothing */
    plane_sweep(&triangle->plane, &zero, &one);
    const slong count = triangle->plane.complex.count;
    bool *wanted = NEW(bool, count);
    for (slong c = 0; c < count; c++) wanted[c] = triangle_holds(triangle, c);
    triangle->inertias = NEW(Inertia, count);
    progress_begin("inertia on the cells", blocks->count);
    for (slong i = 0; i < blocks->count; i++) {
        add_block(triangle, strata + i, blocks->items + i, wanted);
        progress_step();
    }
    flint_free(wanted);
}

static void clear_decomposition(Triangle *triangle) {
    for (slong i = 0; i < 3; i++) factored_clear(triangle->corners + i);
    cad_clear(&triangle->cad);
}

bool triangle_init(Triangle *triangle, const Blocks *blocks, slong octant, Error *error) {
    *triangle = (Triangle){0};
    if (!cad_init(&triangle->cad, PARAMETER_NONE, CAD_WITHOUT_EPS, 2, error)) return false;
    const Ring *ring = &triangle->cad.ring;
    Mpoly *weights = mpolys_new(3, ring);
    Strata *strata = NEW(Strata, blocks->count);
    bool ok = true;
    triangle_weights(weights, 0, ring);
    for (slong i = 0; ok && i < 3; i++)
        ok = cad_add(&triangle->cad, triangle->corners + i, weights + i, error);
    triangle_weights(weights, octant, ring);
    slong ready = 0;
    for (; ok && ready < blocks->count; ready++)
        ok = strata_init(strata + ready, blocks->items[ready].matrices, weights, 3, ring, error) &&
             strata_enter_plane(strata + ready, &triangle->cad, error);
    ok = ok && plane_init(&triangle->plane, &triangle->cad, 0, error);
    if (ok) fill_inertias(triangle, blocks, strata);
    for (slong i = 0; i < ready; i++) strata_clear(strata + i, ring);
    flint_free(strata);
    mpolys_free(weights, 3, ring);
    if (!ok) clear_decomposition(triangle);
    return ok;
}

void triangle_clear(Triangle *triangle) {
    flint_free(triangle->inertias);
    plane_clear(&triangle->plane);
    clear_decomposition(triangle);
}

void triangle_sample(arb_ptr sample, Triangle *triangle, slong cell, slong precision) {
    const Ring *ring = &triangle->cad.ring;
    Mpoly *weights = mpolys_new(3, ring);
    triangle_weights(weights, 0, ring);
    Point *point = &plane_visit(&triangle->plane, cell)->point;
    for (slong i = 0; i < 3; i++) point_evaluate(sample + i, weights + i, point, precision);
    mpolys_free(weights, 3, ring);
}

/* How many of a fibre's sections lie below a number; -1 if one is at it. */
static slong sections_below(Fibre *fibre, Cell *base, const fmpq_t value) {
    const Ring *ring = base->point.ring;
    Mpoly *difference = mpolys_new(1, ring);
    fmpz_mpoly_gen(difference, base->point.count, ring);
    fmpz_mpoly_scalar_mul_fmpz(difference, difference, fmpq_denref(value), ring);
    fmpz_mpoly_sub_fmpz(difference, difference, fmpq_numref(value), ring);
    slong low = 0, high = fibre->sections.count;
    while (low < high) {
        const slong middle = (low + high) / 2;
        point_push(&base->point, &fibre->sections.items[middle].at);
        const int side = point_sign(difference, &base->point);
        point_pop(&base->point);
        if (side < 0) low = middle + 1;
        else high = middle;
        if (!side) low = high = -1;
    }
    mpolys_free(difference, 1, ring);
    return low;
}

static bool meets_column(const Plane *plane, slong cell, slong column) {
    return plane->sites[cell].column <= column && column <= plane->sites[cell].last_column;
}

/* The cell next to `cell` in an even column, other than `previous`. Faces and edges alternate there. */
static slong next_in_column(const Plane *plane, slong column, slong cell, slong previous) {
    for (slong c = 0; c < plane->complex.count; c++) {
        const ComplexCell *face = plane->complex.cells + c;
        if (face->dimension < 2 || !meets_column(plane, c, column)) continue;
        for (slong i = 0; i < face->face_count; i++) {
            const slong edge = face->faces[i];
            if (c == cell && edge != previous && meets_column(plane, edge, column)) return edge;
            if (edge == cell && c != previous) return c;
        }
    }
    return -1;
}

slong triangle_locate(Triangle *triangle, const fmpq_t x, const fmpq_t y) {
    Plane *plane = &triangle->plane;
    Cell origin;
    cell_init(&origin, &triangle->cad);
    const slong column = 2 * sections_below(&plane->columns, &origin, x);
    cell_clear(&origin);
    if (column < 0) return -1;
    Cell *base = plane_visit_abscissa(plane, column, x);
    Fibre fibre;
    fibre_init(&fibre, base);
    const slong curves = sections_below(&fibre, base, y);
    fibre_clear(&fibre, base);
    if (curves < 0) return -1;
    slong cell = 0, previous = -1;
    while (plane->complex.cells[cell].dimension < 2 || !meets_column(plane, cell, column) ||
           plane->sites[cell].below.factor != NO_FACTOR)
        cell++;
    for (slong step = 0; step < 2 * curves; step++) {
        const slong next = next_in_column(plane, column, cell, previous);
        previous = cell;
        cell = next;
    }
    return cell;
}
