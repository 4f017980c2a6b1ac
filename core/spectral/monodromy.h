/* How eigenbundles twist along the shore of a lake. The frames of a ring of squares round it, proved to be
 * land, carry an orientation along that ring. */
#pragma once

#include "spectral/isolation.h"

/* w1 of the bundles of the j and of the j - 1 greatest eigenvalues. */
typedef struct {
    bool upper, lower;
} Monodromy;

/* These fail if the lake cannot be isolated. */

/* For the lake of a node, which must miss the rim: w1 of the positive eigenbundle on its whole shore. The
 * index must be j on the land next to it. */
bool monodromy_total(bool *w1, const IsolationDomain *domain, slong node, slong j);

/* For a lake on which i+ = j - 1 throughout: the twists along its shore with each component of the land, at
 * the least node of that component. `twists` starts as zero. An entry counts only if i+ = j on that land, and
 * if the land or the lake misses the rim; `of_lake` counts whatever the index of the land. */
bool monodromy_by_component(Monodromy *w1s, const IsolationDomain *domain, slong node, slong j);
