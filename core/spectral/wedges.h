/* A formula in forms that span at most two dimensions picks a cone in the plane of their values. That cone is
 * put together here from convex ones, by disjoint unions and complements. */
#pragma once

#include "sets/system.h"

typedef enum { WEDGE_APEX, WEDGE_RAY, WEDGE_SECTOR, WEDGE_HALF_PLANE } WedgeKind;

/* A ray on the boundary: `form` is 0 on it and <= 0 on the wedge, and `inward` is negative on it. */
typedef struct {
    fmpz_mat_struct *form, *inward;
    bool included;
} WedgeSide;

/* A convex cone, with or without its apex. Its weights run from one side's form to the other's: for a ray by
 * way of `inward`. The apex alone has sides as a ray has, and its weights are the whole circle. */
typedef struct {
    WedgeKind kind;
    WedgeSide sides[2];
    bool has_apex;
    bool complemented; /* the piece is the rest of the plane */
} Wedge;

/* The pieces are open and closed in their union. */
typedef struct {
    Wedge *pieces;
    slong count;
    bool complemented; /* the set is the complement of that union */
} Wedges;

/* The dimension of the span of a system's forms, or 3 if it is more. */
slong system_span(const System *s);
/* For a system whose span is at most 2. */
Wedges wedges_of(const System *s);
void wedges_clear(Wedges *wedges);
