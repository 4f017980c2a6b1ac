/* The inertia of a pencil of two forms along a path of weights. */
#pragma once

#include "pencil/segment.h"

/* From one piece to the next, i+ and i- are monotone. On a circle the first follows the last. */
typedef struct {
    SegmentPiece *pieces;
    slong count;
    slong regular_size; /* of the pencil's regular part */
} WeightPathInertia;

/* An arc ends at `towards`. A half circle goes on from there to minus `from`, and a circle all the way. */
typedef enum { WEIGHT_POINT, WEIGHT_ARC, WEIGHT_HALF_CIRCLE, WEIGHT_CIRCLE } WeightPathKind;
typedef struct {
    WeightPathKind kind;
    const fmpz_mat_struct *from, *towards;
} WeightPath;

WeightPathInertia weight_path_inertia(const WeightPath *path);
void weight_path_inertia_clear(WeightPathInertia *along);

/* Along one path: the inertia of the forms, and that of the forms without their first coordinate. Both get a
 * piece for each root of either determinant, and one for each interval between those. */
void weight_path_aligned(WeightPathInertia *whole, WeightPathInertia *top, const WeightPath *path);

/* Whether the form is invertible there, or its derivative along the path is definite on its kernel: at an
 * end, positive definite inwards. Then no point that satisfies the constraints is singular by that weight. */
bool weight_path_is_transversal(const WeightPathInertia *along, WeightPathKind kind, slong piece);
