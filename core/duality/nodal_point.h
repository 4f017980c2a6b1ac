/* An isolated singular point, with algebraic coordinates. */
#pragma once

#include "duality/quadrics.h"

typedef struct {
    FieldPoint point;
    slong excess; /* the true local value, less the one that transversality would give */
} NodalPoint;

/* Let the point lie in the set and on no vertex, and let sum weights[i] * grad P_i vanish there. The weight
 * of `pivot` is not zero, and those of inequalities have their sides or are zero. This sets the excess if the
 * point is a node: each inequality that vanishes has a weight, there is no other relation among the gradients
 * of the forms that vanish, and sum weights[i] * P_i is nondegenerate on their common kernel. */
bool node_measure(NodalPoint *node, const Quadrics *quadrics, const Element *weights, slong pivot);
