/* The multipliers and the index of a critical point, from balls. */
#pragma once

#include "critical/lagrange.h"

typedef struct {
    const CriticalPiece *piece;
    Lagrange *system; /* its key names the face */
    slong solution;
    /* The rest is set by critical_point_classify. */
    slong index;
    uint64_t positive; /* the sides of the face, but for equations, whose multipliers are positive */
} CriticalPoint;

/* For a point of the hull. Returns whether it is proved to lie on its face, and to be simple. */
bool critical_point_classify(CriticalPoint *point);
/* Its weight in K2: 1 at a Kuhn-Tucker point of a closed piece. */
int critical_point_weight(const CriticalPoint *point);
/* Whether an inequality vanishes there; and whether its piece has no wall, and is proved bounded. */
bool critical_point_on_boundary(const CriticalPoint *point);
bool critical_point_in_compact_piece(const CriticalPoint *point);
