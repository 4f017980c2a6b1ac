#include "adjacency/cellulation.h"

#include "base/runtime.h"

slong cell_tile(const Cellulation *c, slong cell) {
    slong low = 0, high = c->floor.complex.count - 1;
    while (low < high) {
        const slong middle = (low + high + 1) / 2;
        if (c->first[middle] <= cell) low = middle;
        else high = middle - 1;
    }
    return low;
}

const Pillar *tile_pillar(const Cellulation *c, slong tile) {
    return c->pillars + ground_stratum(&c->position, c->floor.tiles[tile].ground);
}

static bool has_poles(const Cellulation *c) {
    return c->position.system->space != SPACE_AFFINE && position_has_vertical(&c->position);
}

/* The place over `face` in which a section over `tile` ends. The roots of a monic factor are continuous, so
 * its lower root stays the lower one. */
static slong section_limit(const Cellulation *c, slong tile, slong section, slong face) {
    const Pillar *from = tile_pillar(c, tile), *to = tile_pillar(c, face);
    const bool from_opposite = c->floor.tiles[tile].opposite, to_opposite = c->floor.tiles[face].opposite;
    const slong root = from->root_on[from_opposite ? from->sections - 1 - section : section];
    const slong limit = to->section_of[root ^ (from_opposite != to_opposite)];
    return 2 * (to_opposite ? to->sections - 1 - limit : limit) + 1;
}

typedef struct {
    IncidenceVisitor *visit;
    void *context;
} Walk;

/* A cell over `tile` has those over `face` from the limit of its floor to that of its ceiling. */
static void visit_pillars(const Cellulation *c, slong tile, slong face, Walk walk) {
    const slong sections = tile_pillar(c, tile)->sections;
    const Pillar *target = tile_pillar(c, face);
    slong low = 0;
    for (slong i = 0; i <= sections; i++) {
        const slong sector = c->first[tile] + 2 * i;
        const slong high =
            i == sections || target->whole ? 2 * target->sections : section_limit(c, tile, i, face);
        for (slong place = low; place <= high; place++)
            walk.visit(walk.context, sector, c->first[face] + place);
        if (i < sections) walk.visit(walk.context, sector + 1, c->first[face] + high);
        low = high;
    }
}

static void visit_tile(const Cellulation *c, slong tile, Walk walk) {
    const ComplexCell *base = c->floor.complex.cells + tile;
    const slong bottom = c->first[tile], top = c->first[tile + 1] - 1;
    for (slong i = 0; i < base->face_count; i++) visit_pillars(c, tile, base->faces[i], walk);
    for (slong section = bottom + 1; section < top; section += 2) {
        walk.visit(walk.context, section - 1, section);
        walk.visit(walk.context, section + 1, section);
    }
    if (!has_poles(c)) return;
    walk.visit(walk.context, bottom, c->count - 2);
    walk.visit(walk.context, top, c->count - 1);
}

void cellulation_each_incidence(const Cellulation *c, IncidenceVisitor *visit, void *context) {
    const Complex *floor = &c->floor.complex;
    for (int dimension = 0; dimension <= 2; dimension++)
        for (slong tile = 0; tile < floor->count; tile++)
            if (floor->cells[tile].dimension == dimension)
                visit_tile(c, tile, (Walk){.visit = visit, .context = context});
}

static void add_pillar(Cellulation *c, slong tile) {
    const Pillar *pillar = tile_pillar(c, tile);
    const ComplexCell *base = c->floor.complex.cells + tile;
    const bool vertical = position_has_vertical(&c->position), endless = vertical && !has_poles(c);
    const slong top = 2 * pillar->sections;
    for (slong place = 0; place <= top; place++)
        *PUSH(c->kinds, c->count) =
            (CellKind){.dimension = (unsigned char)(base->dimension + (vertical && place % 2 == 0)),
                       .member = pillar->member[c->floor.tiles[tile].opposite ? top - place : place],
                       .unbounded = base->unbounded || (endless && (!place || place == top))};
    c->first[tile + 1] = c->count;
}

bool cellulation_init(Cellulation *c, const System *s, Cutting cutting, Error *error) {
    *c = (Cellulation){0};
    Position *p = &c->position;
    if (!position_init(p, s, error)) return false;
    c->pillars = NEW(Pillar, ground_count(p));
    progress_begin("lifting", ground_count(p));
    for (slong i = 0; i < ground_count(p); i++) {
        if (ground_stratum(p, i) == i) pillar_init(c->pillars + i, p, i, cutting);
        progress_step();
    }
    floor_init(&c->floor, p);
    const Complex *floor = &c->floor.complex;
    c->first = NEW(slong, floor->count + 1);
    for (slong tile = 0; tile < floor->count; tile++) add_pillar(c, tile);
    /* No form but zero vanishes at the poles, so they go with the sectors that reach them. */
    const CellKind pole = {.member = c->kinds->member};
    for (int i = 0; has_poles(c) && i < 2; i++) *PUSH(c->kinds, c->count) = pole;
    return true;
}

void cellulation_clear(Cellulation *c) {
    for (slong i = 0; i < ground_count(&c->position); i++) pillar_clear(c->pillars + i);
    flint_free(c->pillars);
    flint_free(c->first);
    flint_free(c->kinds);
    floor_clear(&c->floor);
    position_clear(&c->position);
}

slong cell_antipode(const Cellulation *c, slong cell) {
    if (has_poles(c) && cell >= c->count - 2) return 2 * c->count - 3 - cell;
    const slong tile = cell_tile(c, cell);
    return c->first[(tile ^ 1) + 1] - 1 - (cell - c->first[tile]);
}
