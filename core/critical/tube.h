/* Proved arcs on a manifold: M3 and M4 in docs/theory/morse.md. A point of the manifold is given by balls
 * that hold it. */
#pragma once

#include "critical/manifold.h"

/* The manifold as seen from a place near it, for steps of about `reach` in x. Lengths are measured in
 * `units`. Any such data is sound, since the rows are exact combinations of the true ones. */
typedef struct {
    const Manifold *manifold;
    mag_t reach;
    arb_ptr centre, units;
    /* About the centre: combinations of the equations, with orthonormal gradients; and the height less such
     * a combination, with a gradient along the manifold. */
    arb_mat_t rows;
    arb_mat_t axes; /* orthonormal rows: the normals N of those equations, and then any tangents */
} TubeFrame;

void tube_frame_init(TubeFrame *frame, const Manifold *m);
void tube_frame_clear(TubeFrame *frame);
/* Moves to the middle of some balls, and finds the normals. It fails where those look dependent. */
bool tube_frame_place(TubeFrame *frame, arb_srcptr point);
void tube_frame_find_tangents(TubeFrame *frame);

static inline arb_ptr tube_frame_height(const TubeFrame *frame) {
    return arb_mat_entry(frame->rows, frame->manifold->equations, 0);
}

/* These place the frame as they need. Each fails if its steps are too long. */

/* Replaces a guess by a point of the manifold nearby, at which the frame is left. */
bool tube_find_point(arb_ptr point, TubeFrame *frame);
/* M3: whether an arc joins two points, below the ceiling unless that is NULL. */
bool tube_joins(TubeFrame *frame, arb_srcptr from, arb_srcptr to, const arb_t ceiling);
/* M4, for a critical point of index 1: whether an arc through it, from about minus the step to plus it, stays
 * below its height on opposite sides. Its two ends are stored one after the other. */
bool tube_crosses_saddle(arb_ptr ends, TubeFrame *frame, arb_srcptr saddle, arb_srcptr step);
