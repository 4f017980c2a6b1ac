/* The points of a conjunction at which it is not regular.
 *
 * Let a point of the set lie on the vertices of the cones in T, and on no other. It is regular if those
 * vertices meet transversally in V_T, and if no combination sum w_i grad P_i of other closed constraints that
 * vanish there is zero along V_T, where w is not zero and gives each inequality its side or 0. D2 in
 * docs/theory/duality.md gives the local value there. */
#pragma once

#include "duality/nodal_point.h"

/* Every point that is not regular is a node, or lies in the span of the columns of a hull. If a parameter
 * occurs, that holds wherever it is no root of `exceptions`, and there are no nodes. */
typedef struct {
    fmpz_mat_struct *hulls;
    NodalPoint *nodes; /* distinct */
    slong hull_count, node_count, n;
    fmpz_poly_t exceptions;
} Locus;

typedef enum { NODES_MEASURED, NODES_IN_HULLS } NodePolicy;

/* It fails if the ideals split too much. The locus is to be cleared either way. */
bool locus_init(Locus *locus, const Quadrics *quadrics, NodePolicy policy);
void locus_clear(Locus *locus);
