/* Which cells a picture must show, so that it has the topology of the set. The largest cells are filled or
 * left blank. A smaller one is drawn when those around it would lead the eye to the wrong membership. */
#pragma once

#include "draw/drawing.h"

typedef struct {
    bool drawn;
    bool touched; /* it lies in the closure of a larger member */
    /* By membership: it lies in the closure of a larger drawn cell. */
    bool near[2];
    /* Of the cells of one dimension more around it: the members, and the drawn ones by membership. */
    slong members, drawn_around[2];
    slong borders; /* those of the drawn ones that are touched */
} Standing;

static inline bool standing_is_frontier(const Standing *standing) {
    return standing->drawn || standing->near[0] || standing->near[1];
}

/* A standing for each cell, to be freed with flint_free. The set lies in a space of dimension `top`. */
Standing *frontier_standings(const Drawing *d, int top);
