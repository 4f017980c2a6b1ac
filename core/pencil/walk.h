/* The inertia of a pencil of two forms along a path of weights. */
#pragma once

#include "pencil/segment.h"

/* From one station to the next, i+ and i- are monotone. On a circle the first follows the last. */
typedef struct {
    Station *stations;
    slong count;
    slong regular_size; /* of the pencil's regular part */
} Walk;

/* An arc ends at `towards`. A half circle goes on from there to minus `from`, and a circle all the way. */
typedef enum { COURSE_POINT, COURSE_ARC, COURSE_HALF_CIRCLE, COURSE_CIRCLE } CourseKind;
typedef struct {
    CourseKind kind;
    const fmpz_mat_struct *from, *towards;
} Course;

Walk walk_new(const Course *course);
void walk_clear(Walk *walk);

/* Two walks in step: that of the forms, and that of the forms without their first coordinate. Both get a
 * station for each root of either determinant, and one for each interval between those. */
void walks_in_step(Walk *whole, Walk *top, const Course *course);

/* Whether the form is invertible there, or its derivative along the walk is definite on its kernel: at an
 * end, positive definite inwards. Then no point that satisfies the constraints is singular by that weight. */
bool walk_is_transversal(const Walk *walk, CourseKind kind, slong station);
