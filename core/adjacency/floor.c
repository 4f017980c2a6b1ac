#include "adjacency/floor.h"

static slong add_tile(Floor *floor, Tile tile, int dimension) {
    slong count = floor->complex.count;
    *PUSH(floor->tiles, count) = tile;
    return complex_add(&floor->complex, dimension);
}

static slong add_pair(Floor *floor, TileKind kind, slong ground, int dimension) {
    const slong cell = add_tile(floor, (Tile){.kind = kind, .ground = ground}, dimension);
    add_tile(floor, (Tile){.kind = kind, .ground = ground, .opposite = true}, dimension);
    return cell;
}

static void attach_pair(Floor *floor, slong cell, slong face) {
    complex_attach(&floor->complex, cell, face);
    complex_attach(&floor->complex, cell ^ 1, face ^ 1);
}

/* The equator is two meridians, x = 1 and x = -1, between the poles y = 1 and y = -1. As w = 0 is not
 * critical, the first has the places of the last column; the second is its image, and meets the first column
 * reversed. */
static void add_equator(Floor *floor, const Plane *plane) {
    const slong places = plane->end_count[1], meridian = floor->complex.count;
    for (slong place = 0; place < places; place++)
        add_pair(floor, TILE_EQUATOR, plane->ends[1][place], place % 2 == 0);
    const slong north = add_pair(floor, TILE_POLE, plane->ends[1][places - 1], 0);
    for (slong place = 0; place < places; place++) {
        const slong reach = place % 2 == 0;
        for (slong near = FLINT_MAX(place - reach, 0); near <= FLINT_MIN(place + reach, places - 1); near++) {
            const slong face = meridian + 2 * near;
            if (near != place) attach_pair(floor, meridian + 2 * place, face);
            attach_pair(floor, 2 * plane->ends[1][place], face);
            attach_pair(floor, 2 * plane->ends[0][places - 1 - place], face ^ 1);
        }
    }
    attach_pair(floor, meridian, north ^ 1);
    attach_pair(floor, meridian + 2 * (places - 1), north);
    for (slong i = 0; i < plane->complex.count; i++) {
        if (plane->sites[i].above.factor == NO_FACTOR) attach_pair(floor, 2 * i, north);
        if (plane->sites[i].below.factor == NO_FACTOR) attach_pair(floor, 2 * i, north ^ 1);
    }
}

void floor_init(Floor *floor, const Position *p) {
    const bool affine = p->system->space == SPACE_AFFINE;
    *floor = (Floor){0};
    for (slong i = 0; i < ground_count(p); i++) {
        if (affine) add_tile(floor, (Tile){.kind = TILE_CHART, .ground = i}, ground_dimension(p, i));
        else add_pair(floor, TILE_CHART, i, ground_dimension(p, i));
    }
    if (!position_has_plane(p)) return;
    for (slong i = 0; i < ground_count(p); i++) {
        const ComplexCell *cell = p->plane.complex.cells + i;
        if (affine) floor->complex.cells[i].unbounded = cell->unbounded;
        for (slong j = 0; j < cell->face_count; j++) {
            if (affine) complex_attach(&floor->complex, i, cell->faces[j]);
            else attach_pair(floor, 2 * i, 2 * cell->faces[j]);
        }
    }
    if (!affine) add_equator(floor, &p->plane);
}

void floor_clear(Floor *floor) {
    complex_clear(&floor->complex);
    flint_free(floor->tiles);
}
