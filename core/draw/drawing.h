/* The cells of a set in the plane, on the 2-sphere or in space, as data for a picture. The incidences are
 * exact; only the coordinates are rounded. */
#pragma once

#include "adjacency/cellulation.h"

/* Polylines follow their curves to about `tolerance` inside the box, and coarsely outside it. With a
 * tolerance of 0 they are coarse everywhere. */
typedef struct {
    double low[3], high[3], tolerance;
} Window;

enum { NO_VERTEX = -1 };

typedef struct {
    int dimension;
    bool member;
    slong component; /* of the set, from 0; -1 unless it is a member */
    bool far;        /* in the plane it lies on the big box; in space it is unbounded */
    slong vanishing; /* how many distinct irreducible factors of the forms vanish on it */
    /* The cells of one dimension less in its closure. An edge has two, in the order of its points; where it
     * goes to infinity in space, that one is NO_VERTEX. */
    slong *boundary, boundary_count;
    double *points; /* 3 doubles each, in the set's coordinates; set by drawing_trace */
    slong point_count;
    slong source; /* its number in the cellulation */
} DrawnCell;

/* The plane is cut to a big box, which holds the window and every bounded cell. Projective space is drawn as
 * its sphere. It must not move. */
typedef struct {
    DrawnCell *cells;
    slong count, components;
    Window window;
    PolySet set; /* with the box among its polynomials */
    Cellulation cellulation;
} Drawing;

/* It needs no clearing after a failure. */
bool drawing_init(Drawing *d, const PolySet *s, const Window *window, Error *error);
void drawing_clear(Drawing *d);

/* Gives a vertex its point, or an edge a polyline that starts and ends with the very points of its vertices.
 * An unbounded edge is followed beyond the window. Other cells have no points. Repeated calls
 * cost nothing. */
void drawing_trace(Drawing *d, slong cell);
