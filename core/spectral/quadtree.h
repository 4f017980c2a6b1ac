/* A quadtree on the faces of the cube of weights. */
#pragma once

#include "spectral/eigenframe.h"

typedef struct {
    EigenframeBox box;
    slong children; /* the first of four; 0 for a leaf */
    EigenframeGuess guess;
} QuadtreeSquare;

/* The first `roots` squares are the octants' parts of the faces. */
typedef struct {
    const EigenframePencil *pencil;
    slong level; /* the j of each guess */
    QuadtreeSquare *items;
    slong count, roots;
} Quadtree;

typedef struct {
    slong *items, count;
} QuadtreeLeaves;

/* Adds the three squares of an octant (triangle.h). All octants come before the first cut. */
void quadtree_add_octant(Quadtree *tree, slong octant);
/* Cuts a leaf in four, unless its side is 1. */
bool quadtree_cut(Quadtree *tree, slong leaf);
/* The leaves that meet a closed box. The list is the caller's to free. */
QuadtreeLeaves quadtree_meeting(const Quadtree *tree, const EigenframeBox *box);

/* The dimension of the intersection, or -1. */
int boxes_intersect(EigenframeBox *common, const EigenframeBox *a, const EigenframeBox *b);
