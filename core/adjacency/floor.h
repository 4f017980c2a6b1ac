/* The complex on which the pillars stand: the ground itself in affine space, and on a sphere the ground, its
 * antipodal image and the equator w = 0 between them. */
#pragma once

#include "adjacency/position.h"

typedef enum { TILE_CHART, TILE_EQUATOR, TILE_POLE } TileKind;

/* A cell of the floor has the pillar of a cell of the ground. On the equator that is the one that ends in it
 * as x tends to plus infinity, and at the pole (0, 0, 1) the topmost of those. */
typedef struct {
    TileKind kind;
    slong ground;
    bool opposite; /* it is the antipodal image of such a cell, and its pillar is upside down */
} Tile;

/* On a sphere, cells 2 i and 2 i + 1 are antipodal. */
typedef struct {
    Complex complex;
    Tile *tiles;
} Floor;

void floor_init(Floor *floor, const Position *p);
void floor_clear(Floor *floor);
