/* The order of the curves at a critical value of x and just right of it, from their order left of it. Only
 * the curves whose leading coefficient, discriminant or resultant vanishes there cost any arithmetic. */
#pragma once

#include "adjacency/plane.h"

/* A section of one column. */
typedef struct {
    const Hit *hits; /* owned by the Crossings */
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
} Indices;

typedef struct {
    Strands left, middle, right;
    bool vertical; /* a curve holds the whole middle column */

    Plane *plane;
    Indices *involved;  /* for each factor in x, the curves that it is critical for */
    Indices degenerate; /* the curves that the parameter makes critical everywhere */
    Hit *simple;        /* a simple root of each curve */
    Fibre fibres[3];    /* behind the strands */
} Crossings;

/* Starts with an even column as `right`. */
void crossings_init(Crossings *crossings, Plane *plane, slong column);
/* Goes on to the next critical value, which is the odd `column`: `right` becomes `left`. */
void crossings_advance(Crossings *crossings, slong column);
void crossings_clear(Crossings *crossings);
