/* The shape of a set in up to three dimensions, for any formula: affine space, a sphere or projective space,
 * and any degree. The parameter may be eps or a number, but neither real nor a compound. */
#pragma once

#include "sets/poly_set.h"

typedef struct {
    slong betti[4];  /* modulo 2; betti[0] counts the components */
    slong euler;     /* the ordinary one */
    slong dimension; /* -1 for the empty set */
} CellTopology;

bool cells_apply(const System *s);
bool cells_topology(CellTopology *topology, const System *s, Error *error);
bool poly_set_topology(CellTopology *topology, const PolySet *set, Error *error);
