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
} FrontierRole;

static inline bool role_is_frontier(const FrontierRole *role) {
    return role->drawn || role->near[0] || role->near[1];
}

/* A role for each cell, to be freed with flint_free. The set lies in a space of dimension `top`. */
FrontierRole *frontier_roles(const Drawing *d, int top);
