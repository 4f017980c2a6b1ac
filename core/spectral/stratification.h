/* The unit weights of a conjunction of three constraints, as a graph of cells of constant inertia. They make
 * a triangle, and each equation doubles that, until three give the whole 2-sphere. */
#pragma once

#include "spectral/triangle.h"

enum { OCTANTS = 8 };

typedef struct {
    Inertia inertia;
    int dimension;
    bool on_boundary; /* the weight of an inequality is 0 on it */
    bool repeated;    /* it lies on a seam, whose cells another octant counts */
    slong octant, cell;
} StratificationNode;

/* One node is in the closure of the other, or both lie in one stretch of constant inertia on a seam. */
typedef struct {
    slong ends[2];
} StratificationLink;

/* Bit i of an octant's number is set if weight i is negative in it. */
typedef struct {
    Triangle *triangle; /* NULL if it has no weights; opposite octants share one */
    slong *nodes;       /* for each cell of the chart; -1 outside the triangle */
} StratificationOctant;

typedef struct {
    const fmpz_mat_struct *forms;
    StratificationOctant octants[OCTANTS];
    StratificationNode *nodes;
    StratificationLink *links;
    slong count, link_count;
} Stratification;

static inline int octant_sign(slong octant, slong i) { return parity_sign(octant >> i); }

/* Bit i of `equations` is set if form i = 0 is asked, rather than form i <= 0. The three forms must outlive
 * the terrain, which is to be cleared whatever the outcome. */
bool stratification_init(Stratification *strata, const fmpz_mat_struct *forms, slong equations, Error *error);
void stratification_clear(Stratification *strata);

/* A partition of the nodes, whose classes are the components of the part where low <= heights <= high. The
 * other nodes are alone. Each entry is the least node of its class. */
slong *stratification_components(const Stratification *strata, const slong *indices, slong low, slong high);

/* Encloses three weights that lie in a node. */
void stratification_sample(arb_ptr weights, const Stratification *strata, slong node, slong precision);
/* The node that holds three weights, none of them 0; or -1 if they are not in general position. */
slong stratification_locate(const Stratification *strata, const fmpz *weights);
