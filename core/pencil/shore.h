/* How eigenbundles twist along the shore of a lake. For a level j, land is where i+ >= j, and a lake is a
 * component of the rest. Squares of weights are cut until a ring of them, proved to be land, parts the lake
 * from every other. Their frames then carry an orientation round that ring. */
#pragma once

#include "pencil/eigenframe.h"
#include "pencil/terrain.h"

typedef struct {
    const Terrain *terrain;
    Balanced pencil;
    slong *indices; /* i+ on each node */
} Survey;

/* Of the terrain's forms times `sign`. */
Survey survey_new(const Terrain *terrain, int sign);
void survey_clear(Survey *survey);

/* w1 of the bundles of the j and of the j - 1 greatest eigenvalues. */
typedef struct {
    bool of_land, of_lake;
} Twist;

/* These fail if floating point cannot tell the land from the lake, or if it takes too many squares. */

/* For the lake of a node, which must miss the rim: w1 of the positive eigenbundle on its whole shore. The
 * index must be j on the land next to it. */
bool shore_total_twist(bool *twist, const Survey *survey, slong node, slong j);

/* For a lake on which i+ = j - 1 throughout: the twists along its shore with each component of the land, at
 * the least node of that component. `twists` starts as zero. An entry counts only if i+ = j on that land, and
 * if the land or the lake misses the rim; `of_lake` counts whatever the index of the land. */
bool shore_twists(Twist *twists, const Survey *survey, slong node, slong j);
