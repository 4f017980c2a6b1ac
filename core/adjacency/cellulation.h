/* Affine space or a sphere, of up to three dimensions, cut into cells of which a set is a union. Projective
 * space is taken as its sphere. The complex is regular, but that a whole pillar stands for all the cells over
 * its tile: see docs/adjacency.md. */
#pragma once

#include "adjacency/floor.h"
#include "adjacency/pillar.h"

typedef struct {
    unsigned char dimension;
    bool member, unbounded;
} CellKind;

typedef struct {
    Position position;
    Floor floor;
    Pillar *pillars; /* for each cell of the ground; only the first of each stratum is filled in */
    /* The cells over tile i are numbered upwards from first[i], and end before first[i + 1]. A sphere with a
     * vertical variable has two more after them all: its lower and its upper pole. */
    slong *first;
    slong count;
    CellKind *kinds;
} Cellulation;

/* On the terms of position_init. */
bool cellulation_init(Cellulation *c, const System *s, Cutting cutting, Error *error);
void cellulation_clear(Cellulation *c);

/* Visits each cell with each other cell in its closure, once. All the faces of a cell come before it is a
 * face itself. The pairs are too many to keep when only sums are wanted. */
typedef void IncidenceVisitor(void *context, slong cell, slong face);
void cellulation_each_incidence(const Cellulation *c, IncidenceVisitor *visit, void *context);

/* The tile under a cell that is no pole. */
slong cell_tile(const Cellulation *c, slong cell);
const Pillar *tile_pillar(const Cellulation *c, slong tile);
/* On a sphere: the antipodal image of a cell. */
slong cell_antipode(const Cellulation *c, slong cell);
