/* For a level j, land is where i+ >= j, and a lake is a component of the rest. Squares of weights are cut
 * until a ring of dry ones parts one lake from every other. They are only dry by floating point, not yet by
 * proof. */
#pragma once

#include "spectral/quadtree.h"
#include "spectral/stratification.h"

typedef struct {
    const Stratification *strata;
    EigenframePencil pencil;
    slong *indices; /* i+ on each node */
} IsolationDomain;

/* Of the terrain's forms times `sign`. */
IsolationDomain isolation_domain_new(const Stratification *strata, int sign);
void isolation_domain_clear(IsolationDomain *domain);

/* The basin is the union of the leaves that are not dry, and that hang together with the lake. */
typedef struct {
    const IsolationDomain *domain;
    Quadtree tree;
    EigenframeBox seed;      /* holds a point of the lake */
    EigenframeBox *excluded; /* a point of each other lake; and the rim, if this lake misses it */
    slong excluded_count;
    QuadtreeLeaves neighbourhood;
    slong *distances; /* for each square: positive in the basin, and otherwise 0 */
} Isolation;

/* For the lake of a node. */
Isolation isolation_new(const IsolationDomain *domain, slong node, slong j);
void isolation_clear(Isolation *isolation);

/* These cut squares until the basin meets no forbidden place; the second, until all its leaves are gapped
 * too. They fail if floating point cannot tell land from lake, or if it takes too many squares. */
bool isolation_refine(Isolation *isolation);
bool isolation_refine_with_gaps(Isolation *isolation);
