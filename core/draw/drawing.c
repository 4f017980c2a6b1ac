#include "draw/drawing.h"

#include <math.h>

#include "base/partition.h"
#include "draw/arc.h"

typedef struct {
    Use *items;
    slong count;
} Uses;

/* The distinct factors of the first so many forms. */
static Uses distinct_factors(const Position *p, slong forms) {
    Uses uses = {0};
    for (const Factored *f = p->forms; f < p->forms + forms; f++)
        for (const Use *use = f->uses; use < f->uses + f->count; use++) {
            slong i = 0;
            while (i < uses.count && (uses.items[i].level != use->level || uses.items[i].index != use->index))
                i++;
            if (i == uses.count) *PUSH(uses.items, uses.count) = *use;
        }
    return uses;
}

static slong count_vanishing(const Cellulation *c, const Uses *factors, slong base_cell, slong place) {
    const Plane *plane = &c->position.plane;
    slong count = 0;
    for (Use *use = factors->items; use < factors->items + factors->count; use++) {
        if (use->level <= plane->level + 1) {
            count += !plane_sign(plane, c->base.cells[base_cell].chart_cell,
                                 &(Factored){.sign = 1, .uses = use, .count = 1});
        } else {
            const CellStack *stack = stack_over(c, base_cell);
            for (slong i = 0; i < stack_root_count(stack, use->index); i++)
                count += place == 2 * stack_roots(stack, use->index)[i].section + 1;
        }
    }
    return count;
}

/* The greatest sign of the forms of the box, which come after the first so many. */
static int side_of_box(const Cellulation *c, slong forms, slong base_cell) {
    const PolySet *s = c->position.set;
    int side = -1;
    for (slong i = forms; s->space == SPACE_AFFINE && i < s->count; i++)
        side = FLINT_MAX(side, position_sign(&c->position, c->base.cells[base_cell].chart_cell, i));
    return side;
}

typedef struct {
    Drawing *drawing;
    slong *numbers; /* of the cellulation's cells in the drawing; -1 outside the box */
    slong *parents; /* the components of the set, in the cellulation */
} Listing;

static void list_incidence(void *context, slong cell, slong face) {
    const Listing *listing = context;
    const Cellulation *c = &listing->drawing->cellulation;
    if (c->kinds[cell].member && c->kinds[face].member) partition_join(listing->parents, cell, face);
    if (listing->numbers[cell] < 0 || c->kinds[face].dimension != c->kinds[cell].dimension - 1) return;
    DrawnCell *drawn = listing->drawing->cells + listing->numbers[cell];
    if (drawn->dimension == 1) drawn->boundary[edge_rises_to(c, cell, face)] = listing->numbers[face];
    else *PUSH(drawn->boundary, drawn->boundary_count) = listing->numbers[face];
}

static void add_cell(Drawing *d, const Uses *factors, slong base_cell, slong cell) {
    const Cellulation *c = &d->cellulation;
    const CellKind kind = c->kinds[cell];
    DrawnCell *drawn = PUSH(d->cells, d->count);
    *drawn = (DrawnCell){.dimension = kind.dimension,
                         .member = kind.member,
                         .far = kind.unbounded,
                         .vanishing = count_vanishing(c, factors, base_cell, cell - c->first[base_cell]),
                         .source = cell};
    for (int end = 0; kind.dimension == 1 && end < 2; end++)
        *PUSH(drawn->boundary, drawn->boundary_count) = NO_VERTEX;
}

static void number_components(Drawing *d, slong *parents) {
    const Cellulation *c = &d->cellulation;
    slong *labels = NEW(slong, c->count);
    for (slong i = 0; i < c->count; i++)
        labels[i] = c->kinds[i].member && parents[i] == i ? d->components++ : -1;
    for (slong i = 0; i < d->count; i++)
        d->cells[i].component = labels[partition_find(parents, d->cells[i].source)];
    flint_free(labels);
}

static void list_cells(Drawing *d, slong forms) {
    Cellulation *c = &d->cellulation;
    const Uses factors = distinct_factors(&c->position, forms);
    Listing listing = {.drawing = d, .numbers = NEW(slong, c->count), .parents = partition_new(c->count)};
    for (slong base_cell = 0; base_cell < c->base.complex.count; base_cell++) {
        const int side = side_of_box(c, forms, base_cell);
        for (slong i = c->first[base_cell]; i < c->first[base_cell + 1]; i++) {
            listing.numbers[i] = side > 0 ? -1 : d->count;
            if (side <= 0) add_cell(d, &factors, base_cell, i);
            if (side == 0) d->cells[d->count - 1].far = true;
        }
    }
    cellulation_each_incidence(c, list_incidence, &listing);
    number_components(d, listing.parents);
    flint_free(factors.items);
    flint_free(listing.numbers);
    flint_free(listing.parents);
}

/* Takes over the polynomials, of which the first so many are the set's. */
static bool draw_set(Drawing *d, PolySet s, slong forms, const Window *window, Error *error) {
    *d = (Drawing){.window = *window, .set = s};
    if (!cellulation_init(&d->cellulation, &d->set, CUT_EVERYWHERE, error)) {
        poly_set_clear(&d->set);
        return false;
    }
    list_cells(d, forms);
    return true;
}

/* Raises `size` to the largest coordinate on the vertices and bounded edges of a plane set. */
static bool measure(double *size, const PolySet *s, Error *error) {
    Drawing coarse;
    PolySet copy;
    poly_set_init_copy(&copy, s);
    if (!draw_set(&coarse, copy, s->count, &(Window){.tolerance = 0}, error)) return false;
    for (slong i = 0; i < coarse.count; i++) {
        const DrawnCell *cell = coarse.cells + i;
        if (!cell->far) drawing_trace(&coarse, i);
        for (slong j = 0; j < 3 * cell->point_count; j++) *size = fmax(*size, fabs(cell->points[j]));
    }
    drawing_clear(&coarse);
    return true;
}

static bool add_box(PolySet *s, const Window *window, Error *error) {
    double size = 1;
    for (int i = 0; i < 2; i++) size = fmax(size, fmax(fabs(window->low[i]), fabs(window->high[i])));
    if (!measure(&size, s, error)) return false;
    if (!(size < 1e150)) return fail(error, "the set is too large to draw: it reaches beyond 1e150");
    fmpz_t square;
    fmpz_init(square);
    fmpz_set_d(square, 2 * size + 1);
    fmpz_mul(square, square, square);
    for (slong v = 0; v < 2; v++) {
        Mpoly *sides = poly_set_add(s);
        fmpz_mpoly_gen(sides, v, &s->ring);
        fmpz_mpoly_mul(sides, sides, sides, &s->ring);
        fmpz_mpoly_sub_fmpz(sides, sides, square, &s->ring);
    }
    fmpz_clear(square);
    return true;
}

bool drawing_init(Drawing *d, const PolySet *s, const Window *window, Error *error) {
    const bool affine = s->space == SPACE_AFFINE;
    if (s->variables != 3 && !(affine && s->variables == 2))
        return fail(error, "cells are drawn in the plane, on the 2-sphere and in 3-space only");
    PolySet cut;
    poly_set_init_copy(&cut, s);
    /* A great circle keeps every straight edge shorter than half a circle. */
    if (!affine) fmpz_mpoly_gen(poly_set_add(&cut), 2, &cut.ring);
    if (s->variables == 2 && !add_box(&cut, window, error)) {
        poly_set_clear(&cut);
        return false;
    }
    return draw_set(d, cut, s->count, window, error);
}

void drawing_clear(Drawing *d) {
    for (slong i = 0; i < d->count; i++) {
        flint_free(d->cells[i].boundary);
        flint_free(d->cells[i].points);
    }
    flint_free(d->cells);
    cellulation_clear(&d->cellulation);
    poly_set_clear(&d->set);
}
