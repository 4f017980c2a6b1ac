/* The order of the curves at a critical value of x and just right of it, from their order left of it. Only
 * the curves whose leading coefficient, discriminant or resultant vanishes there cost any arithmetic. */
#pragma once

#include "adjacency/plane.h"

/* A section of one column. */
typedef struct {
    const Hit *hits; /* owned by the StrandSweep */
    slong hit_count;
    const Coordinate *height; /* in an odd column, where it was computed */
    slong limit; /* in an even one: the strand of the odd column in which it ends; see limits.h */
} Strand;

typedef struct {
    Strand *items;
    slong count;
    int *above; /* the sign of each factor above them all */
} Strands;

typedef struct {
    slong *items, count;
} StrandIndices;

typedef struct {
    Strands left, middle, right;
    bool vertical; /* a curve holds the whole middle column */

    Plane *plane;
    StrandIndices *involved;  /* for each factor in x, the curves that it is critical for */
    StrandIndices degenerate; /* the curves that the parameter makes critical everywhere */
    Hit *simple;              /* a simple root of each curve */
    Fibre fibres[3];          /* behind the strands */
} StrandSweep;

/* Starts with an even column as `right`. */
void strand_sweep_init(StrandSweep *order, Plane *plane, slong column);
/* Goes on to the next critical value, which is the odd `column`: `right` becomes `left`. */
void strand_sweep_advance(StrandSweep *order, slong column);
void strand_sweep_clear(StrandSweep *order);
