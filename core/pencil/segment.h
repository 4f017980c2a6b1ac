/* The exact inertia of a + t b for t from 0 to infinity, however singular the two forms are. */
#pragma once

#include "algebra/inertia.h"
#include "numbers/algebraic.h"

/* A weight, or an open interval of weights. */
typedef struct {
    Inertia inertia;
    slong order; /* to which the determinant of the pencil's regular part vanishes there */
} SegmentPiece;

/* The pieces are 0, then intervals and roots in turn, then infinity: root i is piece 2 i + 2. */
typedef struct {
    Algebraics roots;
    SegmentPiece *pieces;
    slong regular_size; /* of the pencil's regular part */
} Segment;

static inline slong segment_pieces(const Segment *segment) { return 2 * segment->roots.count + 3; }

/* Of the forms without their first `dropped` coordinates. */
Segment segment_new(const fmpz_mat_t a, const fmpz_mat_t b, slong dropped);
void segment_clear(Segment *segment);
/* Gives each of two segments the roots of the other too. */
void segments_align(Segment *x, Segment *y);

/* The inertia of pair[0] + root * pair[1], given a lower bound on its corank. */
Inertia pair_inertia_at(const fmpz_mat_struct *pair, const Algebraic *root, slong least_corank);
