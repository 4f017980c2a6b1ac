/* For a level j, land is where i+ >= j, and a lake is a component of the rest. Squares of weights are cut
 * until a ring of dry ones parts one lake from every other. They are only dry by floating point, not yet by
 * proof. */
#pragma once

#include "spectral/squares.h"
#include "spectral/terrain.h"

typedef struct {
    const Terrain *terrain;
    Balanced pencil;
    slong *indices; /* i+ on each node */
} Survey;

/* Of the terrain's forms times `sign`. */
Survey survey_new(const Terrain *terrain, int sign);
void survey_clear(Survey *survey);

/* The basin is the union of the leaves that are not dry, and that hang together with the lake. */
typedef struct {
    const Survey *survey;
    Squares squares;
    Extent spring;     /* holds a point of the lake */
    Extent *forbidden; /* a point of each other lake; and the rim, if this lake misses it */
    slong forbidden_count;
    Leaves basin;
    slong *distances; /* for each square: positive in the basin, and otherwise 0 */
} Flood;

/* For the lake of a node. */
Flood flood_new(const Survey *survey, slong node, slong j);
void flood_clear(Flood *flood);

/* These cut squares until the basin meets no forbidden place; the second, until all its leaves are gapped
 * too. They fail if floating point cannot tell land from lake, or if it takes too many squares. */
bool flood_isolate(Flood *flood);
bool flood_isolate_with_gaps(Flood *flood);
