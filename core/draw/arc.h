/* The vertices and edges of a cellulation in doubles: of the plane, the 2-sphere or space, cut everywhere.
 * Points have three of the system's coordinates, and unit length on the sphere. */
#pragma once

#include "adjacency/cellulation.h"

void vertex_position(double *position, Cellulation *c, slong vertex);
/* The critical value of x that an odd column is. */
double column_abscissa(Plane *plane, slong column);

/* Whether a vertex of an edge is at the upper end of its parameter. */
bool edge_rises_to(const Cellulation *c, slong edge, slong vertex);
/* Whether a bounded edge is a segment, or the shorter arc of a great circle. */
bool edge_is_straight(const Cellulation *c, slong edge);

/* An edge off the equator, with the first of x, y and z that varies along it as its parameter. */
typedef struct {
    Cellulation *cellulation;
    slong base_cell, place;
    double low, high; /* just inside the ends, or infinite; low > high if no double lies between them */
} EdgeArc;

/* `ends` holds the lower and the upper vertex, or -1 for a missing one. */
EdgeArc arc_of(Cellulation *c, slong edge, const slong *ends);
/* The point at a finite parameter from low to high, or very near it. It fails where the doubles are too
 * coarse. */
bool arc_position(double *position, const EdgeArc *arc, double parameter);
