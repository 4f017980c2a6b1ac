/* Affine space or a sphere, of up to three dimensions, cut into cells of which a set is a union. Projective
 * space is taken as its sphere. The complex is regular, but that a whole pillar stands for all the cells over
 * its tile: see docs/adjacency.md. */
#pragma once

#include "cells/floor.h"
#include "cells/pillar.h"

typedef struct {
    Position position;
    Floor floor;
    Pillar *pillars; /* for each cell of the ground; only the first of each stratum is filled in */
    /* The cells over tile i are numbered upwards from first[i], and end before first[i + 1]. A sphere with a
     * vertical variable has two more after them all: its lower and its upper pole. */
    slong *first;
    Complex complex;
    bool *member;
} Cellulation;

/* On the terms of position_init. */
bool cellulation_init(Cellulation *c, const System *s, Cutting cutting, Error *error);
void cellulation_clear(Cellulation *c);

/* The tile under a cell that is no pole. */
slong cell_tile(const Cellulation *c, slong cell);
const Pillar *tile_pillar(const Cellulation *c, slong tile);
/* On a sphere: the antipodal image of each cell. */
void cellulation_antipodes(slong *images, const Cellulation *c);
