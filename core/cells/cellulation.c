#include "cells/cellulation.h"

#include "algebra/runtime.h"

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

/* Attaches to each cell over `tile` those over `face` from the limit of its floor to that of its ceiling. */
static void attach_pillars(Cellulation *c, slong tile, slong face) {
    const slong sections = tile_pillar(c, tile)->sections;
    const Pillar *target = tile_pillar(c, face);
    slong low = 0;
    for (slong i = 0; i <= sections; i++) {
        const slong high =
            i == sections || target->whole ? 2 * target->sections : section_limit(c, tile, i, face);
        for (slong place = low; place <= high; place++)
            complex_attach(&c->complex, c->first[tile] + 2 * i, c->first[face] + place);
        if (i < sections) complex_attach(&c->complex, c->first[tile] + 2 * i + 1, c->first[face] + high);
        low = high;
    }
}

static slong add_cell(Cellulation *c, int dimension, bool member) {
    slong count = c->complex.count;
    *PUSH(c->member, count) = member;
    return complex_add(&c->complex, dimension);
}

static void add_pillar(Cellulation *c, slong tile) {
    const Pillar *pillar = tile_pillar(c, tile);
    const ComplexCell *base = c->floor.complex.cells + tile;
    const bool vertical = position_has_vertical(&c->position),
               affine = c->position.system->space == SPACE_AFFINE;
    const slong top = 2 * pillar->sections;
    for (slong place = 0; place <= top; place++) {
        const bool member = pillar->member[c->floor.tiles[tile].opposite ? top - place : place];
        const slong cell = add_cell(c, base->dimension + (vertical && place % 2 == 0), member);
        c->complex.cells[cell].unbounded =
            base->unbounded || (affine && vertical && (!place || place == top));
        if (place % 2) continue;
        if (place > 0) complex_attach(&c->complex, cell, cell - 1);
        if (place < top) complex_attach(&c->complex, cell, cell + 1);
    }
    c->first[tile + 1] = c->complex.count;
}

/* No form vanishes at the poles but the zero form, so they go with the sectors that reach them. */
static void add_poles(Cellulation *c) {
    const slong lower = add_cell(c, 0, c->member[0]), upper = add_cell(c, 0, c->member[0]);
    for (slong tile = 0; tile < c->floor.complex.count; tile++) {
        complex_attach(&c->complex, c->first[tile], lower);
        complex_attach(&c->complex, c->first[tile + 1] - 1, upper);
    }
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
    for (slong tile = 0; tile < floor->count; tile++)
        for (slong j = 0; j < floor->cells[tile].face_count; j++)
            attach_pillars(c, tile, floor->cells[tile].faces[j]);
    if (has_poles(c)) add_poles(c);
    return true;
}

void cellulation_clear(Cellulation *c) {
    for (slong i = 0; i < ground_count(&c->position); i++) pillar_clear(c->pillars + i);
    flint_free(c->pillars);
    flint_free(c->first);
    flint_free(c->member);
    complex_clear(&c->complex);
    floor_clear(&c->floor);
    position_clear(&c->position);
}

void cellulation_antipodes(slong *images, const Cellulation *c) {
    for (slong tile = 0; tile < c->floor.complex.count; tile++)
        for (slong cell = c->first[tile]; cell < c->first[tile + 1]; cell++)
            images[cell] = c->first[(tile ^ 1) + 1] - 1 - (cell - c->first[tile]);
    if (!has_poles(c)) return;
    images[c->complex.count - 2] = c->complex.count - 1;
    images[c->complex.count - 1] = c->complex.count - 2;
}
