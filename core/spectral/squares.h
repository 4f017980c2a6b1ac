/* A quadtree on the faces of the cube of weights. */
#pragma once

#include "spectral/eigenframe.h"

typedef struct {
    Extent extent;
    slong children; /* the first of four; 0 for a leaf */
    Outlook outlook;
} Square;

/* The first `roots` squares are the octants' parts of the faces. */
typedef struct {
    const Balanced *pencil;
    slong level; /* the j of each outlook */
    Square *items;
    slong count, roots;
} Squares;

typedef struct {
    slong *items, count;
} Leaves;

/* Adds the three squares of the octant with these signs. All octants come before the first cut. */
void squares_add_octant(Squares *squares, const int *signs);
/* Cuts a leaf in four, unless its side is 1. */
bool squares_cut(Squares *squares, slong leaf);
/* The leaves that meet a closed box. The list is the caller's to free. */
Leaves squares_meeting(const Squares *squares, const Extent *box);

/* The dimension of the intersection, or -1. */
int extent_intersect(Extent *common, const Extent *a, const Extent *b);
