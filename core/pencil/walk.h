/* The inertia of a pencil of two forms along a path of weights. */
#pragma once

#include "algebra/inertia.h"

/* A weight, or an open interval of weights. */
typedef struct {
    Inertia inertia;
    slong order; /* to which the determinant of the pencil's regular part vanishes there */
} Station;

/* Starts as {0}. From one station to the next, i+ and i- are monotone. */
typedef struct {
    Station *stations;
    slong count;
    slong regular_size; /* of the pencil's regular part */
} Walk;

void walk_clear(Walk *walk);
/* The path that stays at one form. */
void walk_stay(Walk *walk, const fmpz_mat_t a);
/* Appends the segment from a, where the walk ends if it has begun, to b. */
void walk_extend(Walk *walk, const fmpz_mat_t a, const fmpz_mat_t b);
/* The same for two walks: that of the forms, and that of the forms without their first coordinate. Both get a
 * station for each root of either determinant, and one for each interval between those. */
void walks_extend_together(Walk *whole, Walk *top, const fmpz_mat_t a, const fmpz_mat_t b);
/* Completes a path from w to -w to a circle, whose last station is followed by its first. */
void walk_close(Walk *walk);
