/* The page of three forms whose determinant vanishes on a smooth curve, from the way that this curve divides
 * the weights Omega. T1 to T5 are the lemmas of docs/theory/curve.md. */
#pragma once

#include "spectral/layers.h"

/* A component of Omega less the curve. */
typedef struct {
    slong index;
    bool on_boundary;
} CurveRegion;

/* A component of the curve: an oval, or an arc with its ends on the boundary. The index is greater by 1 in
 * the upper of its two regions. */
typedef struct {
    slong lower, upper;
    bool is_arc;
    bool is_twisted; /* for an oval: w1 of the kernel line along it, if that was asked for */
} CurveBranch;

/* The regions and the branches are the vertices and the edges of a tree. */
typedef struct {
    CurveRegion *regions;
    CurveBranch *branches;
    slong region_count, branch_count;
} Curve;

void curve_clear(Curve *curve);

typedef enum { CURVE_TREE, CURVE_TWISTS } CurveDetail;

/* It succeeds only if the curve is smooth, has corank 1, misses the corners of Omega, and is transversal to
 * its sides. The curve starts as {0}, and is to be cleared whatever the outcome. */
typedef bool CurveTracer(Curve *curve, const LayersQuery *query, CurveDetail detail);

/* In the place of layers_page. Either index gives the same page, and the constraints are transversal (T2). */
bool curve_page(Page *page, const LayersQuery *query, CurveTracer *tracer, Error *error);
