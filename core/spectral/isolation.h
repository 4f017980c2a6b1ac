/* An isolating neighbourhood of one component C of the closed sublevel set {i+ < j} of a pencil of three
 * forms: a union of squares of weights that holds C, meets no other component, and is surrounded by squares
 * on which i+ >= j. Floating point only proposes that last property here; monodromy.c proves it, and the
 * others follow (B10). */
#pragma once

#include "spectral/quadtree.h"
#include "spectral/stratification.h"

/* What all isolations of one pencil share. */
typedef struct {
    const Stratification *strata;
    EigenframePencil pencil;
    slong *indices; /* i+ on each node */
} IsolationDomain;

/* Of the stratification's forms times `sign`. */
IsolationDomain isolation_domain_new(const Stratification *strata, int sign);
void isolation_domain_clear(IsolationDomain *domain);

typedef struct {
    const IsolationDomain *domain;
    Quadtree tree;
    EigenframeBox seed;      /* holds a point of C */
    EigenframeBox *excluded; /* a point of each other component; and the boundary of Omega, if C misses it */
    slong excluded_count;
    QuadtreeLeaves neighbourhood; /* the leaves that the seed reaches without crossing one where i+ >= j */
    slong *distances;             /* for each square: positive in the neighbourhood, and otherwise 0 */
} Isolation;

/* For the component of a node. */
Isolation isolation_new(const IsolationDomain *domain, slong node, slong j);
void isolation_clear(Isolation *isolation);

/* These cut squares until the neighbourhood meets nothing excluded; the second, until on each of its leaves a
 * constant parts eigenvalue j - 1 from eigenvalue j too. They fail if that takes too many squares, or too
 * small ones. */
bool isolation_refine(Isolation *isolation);
bool isolation_refine_with_gaps(Isolation *isolation);
