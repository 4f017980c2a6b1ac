/* Tiling a box of three weights by parts on which the curve det M(w) = 0 is one arc, or nothing (T1 in
 * docs/theory/curve.md). */
#pragma once

#include "sweep/divide.h"

/* Bit k of a corner's number is set if it lies at the high end of axis k. The curve misses the corners. It
 * crosses an edge once if the indices at its ends differ, and otherwise not at all. */
typedef struct {
    double low[3], high[3];
    slong fixed;
    slong indices[4]; /* the number of positive eigenvalues, by corner */
    double *kernel;   /* for TRACE_KERNEL and an arc: within 44 degrees of the kernel line all along it */
} Leaf;

/* The weight that is axis 0 or 1. */
static inline slong leaf_axis(const Leaf *leaf, int k) { return k + (k >= leaf->fixed); }

typedef struct {
    Leaf *items;
    slong count;
} Leaves;

/* Frees the kernels of those from `count` on, and drops them. */
void leaves_truncate(Leaves *leaves, slong count);

/* Appends leaves and children that tile the box, on which the frame is placed. `models` is for its models. */
void leaves_tile(Leaves *leaves, Children *children, Model *models, Frame *frame, const Box *box);
