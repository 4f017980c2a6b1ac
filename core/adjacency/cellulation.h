/* Affine space or a sphere, of up to three dimensions, cut into cells of which a set is a union. Projective
 * space is taken as its sphere. The complex is regular, but that a whole stack stands for all the cells over
 * its base cell: see A5 in docs/theory/adjacency.md. */
#pragma once

#include "adjacency/base_complex.h"
#include "adjacency/stack.h"

typedef struct {
    unsigned char dimension;
    bool member, unbounded;
} CellKind;

typedef struct {
    Position position;
    BaseComplex base;
    CellStack *stacks; /* for each cell of the chart; only the first of each stratum is filled in */
    /* The cells over base cell i are numbered upwards from first[i], and end before first[i + 1]. A sphere
     * with a vertical variable has two more after them all: its lower and its upper pole. */
    slong *first;
    slong count;
    CellKind *kinds;
} Cellulation;

/* On the terms of position_init. */
bool cellulation_init(Cellulation *c, const PolySet *s, Cutting cutting, Error *error);
void cellulation_clear(Cellulation *c);

/* Visits each cell with each other cell in its closure, once. All the faces of a cell come before it is a
 * face itself. The pairs are too many to keep when only sums are wanted. It may move the cursor of
 * the plane. */
typedef void IncidenceVisitor(void *context, slong cell, slong face);
void cellulation_each_incidence(Cellulation *c, IncidenceVisitor *visit, void *context);

/* The base cell under a cell that is no pole. */
slong cell_below(const Cellulation *c, slong cell);
const CellStack *stack_over(const Cellulation *c, slong base_cell);
/* On a sphere: the antipodal image of a cell. */
slong cell_antipode(const Cellulation *c, slong cell);
