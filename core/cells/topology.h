/* The shape of a set in up to three dimensions, for any formula: affine space, a sphere or projective space,
 * with n <= 4. The parameter may be anything but a real one. */
#pragma once

#include "algebra/algebraic.h"
#include "sets/system.h"

typedef struct {
    slong betti[4];  /* modulo 2; betti[0] counts the components */
    slong euler;     /* the ordinary one */
    slong dimension; /* -1 for the empty set */
} CellTopology;

bool cells_apply(const System *s);
bool cells_topology(CellTopology *topology, const System *s, Error *error);

/* Sets `point`, which starts as {0}, to the n coordinates of a point of the set, or leaves it so if the set
 * is empty. An affine point starts with X0 = 1; any other is a vector whose first non-zero entry is 1, and is
 * not scaled to the sphere. The point is rational if the set has interior. With an infinitesimal parameter it
 * is a point of the set for one small rational value. It costs less than cells_topology. */
bool cells_sample(Algebraics *point, const System *s, Error *error);
