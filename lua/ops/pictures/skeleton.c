/* The curves and points of a set's picture, from its exact cells, for plot/skeleton.lua. */
#include "base/partition.h"
#include "draw/frontier.h"
#include "ops/ops.h"
#include "ops/pictures/locators.h"

/* Tracing costs time: beyond so many edges the constraints' curves are left out, and a part of a set in
 * space is located by a selection of its cells. */
enum { MOST_GUIDES = 3000, MOST_LANDMARKS = 60 };

typedef struct {
    Drawing drawing;
    FrontierRole *roles;
    int top;
    Text *out;
} Skeleton;

static void write_flag(Text *out, const char *key, bool value) {
    write_string(out, key);
    write_boolean(out, value);
}

static void write_path(Skeleton *s, slong index) {
    drawing_trace(&s->drawing, index);
    const DrawnCell *cell = s->drawing.cells + index;
    write_tag(s->out, TAG_LIST);
    for (slong p = 0; p < cell->point_count; p++) {
        write_tag(s->out, TAG_LIST);
        for (slong axis = 0; axis < 3; axis++) write_float(s->out, cell->points[3 * p + axis]);
        write_tag(s->out, TAG_END);
    }
    write_tag(s->out, TAG_END);
}

/* For each edge, the components of the one or two member faces around it, counted from 1. */
static slong *edge_sides(const Drawing *d) {
    slong *sides = NEW(slong, 2 * d->count);
    for (slong i = 0; i < d->count; i++) {
        const DrawnCell *face = d->cells + i;
        for (slong b = 0; face->dimension == 2 && face->member && b < face->boundary_count; b++) {
            slong *pair = sides + 2 * face->boundary[b];
            pair[pair[0] != 0] = face->component + 1;
        }
    }
    return sides;
}

/* On a sphere that lies in 3-space, one form vanishes everywhere. */
static bool is_guide(const Skeleton *s, const DrawnCell *cell) {
    const slong always = s->drawing.set.n == 4;
    return s->top == 2 && cell->dimension == 1 && !cell->far && cell->vanishing > always;
}

static void write_edge(Skeleton *s, slong index, const char *kind, const slong *sides) {
    const DrawnCell *edge = s->drawing.cells + index;
    write_tag(s->out, TAG_RECORD);
    write_string(s->out, "kind");
    write_string(s->out, kind);
    if (edge->member) write_field(s->out, "component", edge->component + 1);
    /* An end at infinity is a vertex of its own. */
    write_field(s->out, "from", edge->boundary[0] == NO_VERTEX ? -1 - 2 * index : edge->boundary[0]);
    write_field(s->out, "to", edge->boundary[1] == NO_VERTEX ? -2 - 2 * index : edge->boundary[1]);
    open_list(s->out, "bounds");
    for (int side = 0; side < 2 && s->top == 2 && sides[0] != sides[1]; side++)
        if (sides[side]) write_integer(s->out, sides[side]);
    write_tag(s->out, TAG_END);
    write_string(s->out, "path");
    write_path(s, index);
    write_tag(s->out, TAG_END);
}

static void write_edges(Skeleton *s) {
    const Drawing *d = &s->drawing;
    slong *sides = edge_sides(d), guides = 0;
    for (slong i = 0; i < d->count; i++) guides += is_guide(s, d->cells + i);
    open_list(s->out, "edges");
    for (slong i = 0; i < d->count; i++) {
        const DrawnCell *edge = d->cells + i;
        if (edge->dimension != 1) continue;
        const char *kind = !edge->member ? "excluded" : s->roles[i].touched ? "edge" : "curve";
        if (s->roles[i].drawn) write_edge(s, i, kind, sides + 2 * i);
        else if (guides <= MOST_GUIDES && is_guide(s, edge)) write_edge(s, i, "guide", sides + 2 * i);
        else if (s->top == 2 && sides[2 * i] != sides[2 * i + 1]) write_edge(s, i, "box", sides + 2 * i);
    }
    write_tag(s->out, TAG_END);
    flint_free(sides);
}

static void write_dots(Skeleton *s) {
    open_list(s->out, "dots");
    for (slong i = 0; i < s->drawing.count; i++) {
        const DrawnCell *vertex = s->drawing.cells + i;
        if (vertex->dimension != 0 || !s->roles[i].drawn) continue;
        write_tag(s->out, TAG_RECORD);
        write_flag(s->out, "member", vertex->member);
        if (vertex->member) write_field(s->out, "component", vertex->component + 1);
        write_string(s->out, "path");
        write_path(s, i);
        write_tag(s->out, TAG_END);
    }
    write_tag(s->out, TAG_END);
}

/* Joins each chosen cell to the chosen ones on its boundary. */
static slong *connected_pieces(const Drawing *d, const bool *chosen) {
    slong *pieces = partition_new(d->count);
    for (slong i = 0; i < d->count; i++) {
        for (slong b = 0; chosen[i] && b < d->cells[i].boundary_count; b++) {
            const slong side = d->cells[i].boundary[b];
            if (side != NO_VERTEX && chosen[side]) partition_join(pieces, i, side);
        }
    }
    return pieces;
}

/* Collects the vertices and edges in a cell's closure that `seen` does not yet give this mark. */
static void collect_closure(slong *found, slong *count, const Drawing *d, slong index, slong *seen,
                            slong mark) {
    if (index == NO_VERTEX || seen[index] == mark) return;
    seen[index] = mark;
    if (d->cells[index].dimension <= 1) found[(*count)++] = index;
    for (slong b = 0; b < d->cells[index].boundary_count; b++)
        collect_closure(found, count, d, d->cells[index].boundary[b], seen, mark);
}

/* The connected pieces of the chosen cells, each with paths in its closure. */
static void write_pieces(Skeleton *s, const char *key, const bool *chosen) {
    const Drawing *d = &s->drawing;
    slong *pieces = connected_pieces(d, chosen), *seen = NEW(slong, d->count), *found = NEW(slong, d->count);
    open_list(s->out, key);
    for (slong first = 0; first < d->count; first++) {
        if (!chosen[first] || partition_find(pieces, first) != first) continue;
        slong count = 0, dimension = 0;
        bool bounded = true;
        for (slong i = first; i < d->count; i++) {
            if (!chosen[i] || partition_find(pieces, i) != first) continue;
            bounded &= !d->cells[i].far;
            dimension = FLINT_MAX(dimension, d->cells[i].dimension);
            collect_closure(found, &count, d, i, seen, first + 1);
        }
        write_tag(s->out, TAG_RECORD);
        write_flag(s->out, "bounded", bounded);
        write_field(s->out, "dimension", dimension);
        open_list(s->out, "paths");
        const slong stride = dimension > 1 ? 1 + count / MOST_LANDMARKS : 1;
        /* The outside of a set in space is no cavity, and needs no paths. */
        for (slong i = 0; i < count && (bounded || dimension < 3); i += stride) write_path(s, found[i]);
        write_tag(s->out, TAG_END);
        write_tag(s->out, TAG_END);
    }
    write_tag(s->out, TAG_END);
    flint_free(pieces);
    flint_free(seen);
    flint_free(found);
}

static void write_skeleton(Skeleton *s) {
    const Drawing *d = &s->drawing;
    bool *chosen = NEW(bool, d->count), bounded = true;
    slong dimension = -1;
    for (slong i = 0; i < d->count; i++) {
        if (!d->cells[i].member) continue;
        dimension = FLINT_MAX(dimension, d->cells[i].dimension);
        bounded &= !d->cells[i].far;
    }
    write_tag(s->out, TAG_RECORD);
    write_field(s->out, "components", d->components);
    write_field(s->out, "dimension", dimension);
    write_flag(s->out, "bounded", bounded);
    write_edges(s);
    write_dots(s);
    for (slong i = 0; i < d->count; i++) chosen[i] = role_is_frontier(s->roles + i);
    write_pieces(s, "parts", chosen);
    for (slong i = 0; i < d->count; i++) chosen[i] = s->top == 3 && !d->cells[i].member;
    write_pieces(s, "outside", chosen);
    if (d->components > 1 && dimension > 1 && d->set.variables == 3 && d->set.space != SPACE_PROJECTIVE) {
        FaceLocator locator CLEARED_BY(locator_clear) = locator_new(&s->drawing);
        write_string(s->out, "locator");
        write_locator(s->out, &locator);
    }
    write_tag(s->out, TAG_END);
    flint_free(chosen);
}

/* (system, frame, the dimension of its space, reach, tolerance): the paths are within the tolerance
 * where no coordinate exceeds the reach. */
static bool draw_skeleton(Call *call) {
    PolySet set;
    Skeleton s = {.out = &call->out};
    if (!read_framed_set(call, &set)) return false;
    s.top = (int)read_integer(&call->in);
    const double reach = read_float(&call->in);
    const Window window = {{-reach, -reach, -reach}, {reach, reach, reach}, read_float(&call->in)};
    const bool ok = drawing_init(&s.drawing, &set, &window, &call->error);
    poly_set_clear(&set);
    if (!ok) return false;
    s.roles = frontier_roles(&s.drawing, s.top);
    write_skeleton(&s);
    flint_free(s.roles);
    drawing_clear(&s.drawing);
    return true;
}

const Operation SKELETON_OPERATIONS[] = {{"skeleton", draw_skeleton, 0}, {0}};
