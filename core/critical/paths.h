/* Paths in a piece, down to the minima of its function F or up to the maxima. They are sought by a damped
 * Newton's method, and every step is proved by tube.h. */
#pragma once

#include "critical/critical_point.h"
#include "critical/manifold.h"

/* Where paths may end: classified points of one piece, which are at least one. */
typedef struct {
    Sense sense;
    const CriticalPoint **items;
    slong count;
} PathGoals;

/* In the place of a goal: the path has passed the heights of them all. */
enum { PATH_ESCAPES = -1 };

/* Encloses the coordinates of a point, ever more tightly as the precision grows. */
typedef void PointSource(arb_ptr x, void *context, slong precision);
/* That of a CriticalPoint. */
PointSource critical_point_balls;

/* The most steps. A path takes a few for each factor 2 in the scales that it passes. */
typedef enum { PATH_SHORT = 300, PATH_LONG = 6000 } PathLength;

/* Each returns whether it has found its paths. */

/* Joins a point of the piece to a goal. */
bool path_from_point(slong *goal, const PathGoals *goals, PointSource *source, void *context,
                     PathLength length);
/* Joins each side of a critical point to a goal, without coming back to its height. On the manifold it must
 * have the index 1 in that sense. */
bool paths_from_saddle(slong ends[2], const PathGoals *goals, CriticalPoint *saddle);
