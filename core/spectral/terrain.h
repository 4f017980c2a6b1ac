/* The unit weights of a conjunction of three constraints, as a graph of cells of constant inertia. They make
 * a triangle, and each equation doubles that, until three give the whole 2-sphere. */
#pragma once

#include "spectral/chart.h"

enum { OCTANTS = 8 };

typedef struct {
    Inertia inertia;
    int dimension;
    bool on_rim;   /* the weight of an inequality is 0 on it */
    bool repeated; /* it lies on a seam, whose cells another octant counts */
    slong octant, cell;
} Node;

/* One node is in the closure of the other, or both lie in one stretch of constant inertia on a seam. */
typedef struct {
    slong ends[2];
} Link;

/* Bit i of an octant's number is set if weight i is negative in it. */
typedef struct {
    Chart *chart; /* NULL if it has no weights; opposite octants share one */
    slong *nodes; /* for each cell of the chart; -1 outside the triangle */
} Octant;

typedef struct {
    const fmpz_mat_struct *forms;
    Octant octants[OCTANTS];
    Node *nodes;
    Link *links;
    slong count, link_count;
} Terrain;

static inline int octant_sign(slong octant, slong i) { return parity_sign(octant >> i); }

/* Bit i of `equations` is set if form i = 0 is asked, rather than form i <= 0. The three forms must outlive
 * the terrain, which is to be cleared whatever the outcome. */
bool terrain_init(Terrain *terrain, const fmpz_mat_struct *forms, slong equations, Error *error);
void terrain_clear(Terrain *terrain);

/* A partition of the nodes, whose classes are the components of the part where low <= heights <= high. The
 * other nodes are alone. Each entry is the least node of its class. */
slong *terrain_components(const Terrain *terrain, const slong *heights, slong low, slong high);

/* Encloses three weights that lie in a node. */
void terrain_sample(arb_ptr weights, const Terrain *terrain, slong node, slong precision);
/* The node that holds three weights, none of them 0; or -1 if they are not in general position. */
slong terrain_locate(const Terrain *terrain, const fmpz *weights);
