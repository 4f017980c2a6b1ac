/* The inertia stratification of the unit weights Omega of three constraints, as a graph of cells of constant
 * inertia. Omega is a triangle, and each equation doubles it, until three give the whole 2-sphere. */
#pragma once

#include "spectral/triangle.h"

typedef struct {
    Inertia inertia;
    int dimension;
    bool on_boundary; /* the weight of an inequality is 0 on it */
    bool repeated;    /* it lies between two octants, and the other counts it */
    slong octant, cell;
} StratificationNode;

/* One node is in the closure of the other, or both lie in one run of constant inertia between two octants. */
typedef struct {
    slong ends[2];
} StratificationLink;

typedef struct {
    Triangle *triangle; /* NULL if it has no weights; opposite octants share one */
    slong *nodes;       /* for each cell of the triangle's plane; -1 outside the triangle */
} StratificationOctant;

typedef struct {
    const fmpz_mat_struct *forms;
    StratificationOctant octants[OCTANTS];
    StratificationNode *nodes;
    StratificationLink *links;
    slong count, link_count;
} Stratification;

/* Bit i of `equations` is set if form i = 0 is asked, rather than form i <= 0. The three forms must outlive
 * the stratification, which is to be cleared whatever the outcome. */
bool stratification_init(Stratification *strata, const fmpz_mat_struct *forms, slong equations, Error *error);
void stratification_clear(Stratification *strata);

/* A partition of the nodes, whose classes are the components of the part where low <= indices <= high. The
 * other nodes are alone. Each entry is the least node of its class. */
slong *stratification_components(const Stratification *strata, const slong *indices, slong low, slong high);

/* Encloses three weights that lie in a node. */
void stratification_sample(arb_ptr weights, const Stratification *strata, slong node, slong precision);
/* The node that holds three weights, none of them 0; or -1 if they are not in general position. */
slong stratification_locate(const Stratification *strata, const fmpz *weights);
