/* The exact order in which a ray meets the zeros of quadratic forms. Doubles decide it where their error
 * bound allows, and integers elsewhere; only the depths are rounded. */
#pragma once

#include "sets/system.h"

/* The forms are in (1, u, v, t): a ray fixes u and v in [-1, 1], and t is the depth along it. */
enum { RAY_COORDINATES = 4, RAY_ENTRIES = RAY_COORDINATES * RAY_COORDINATES };

/* The ray at u = across / scale and v = up / scale. */
typedef struct {
    slong across, up, scale;
} Ray;

typedef struct {
    double depth;
    slong form;
    int branch;     /* which of the form's two roots */
    int sign_after; /* of the form, as a sign bit */
    bool tied;      /* at the same point as the crossing before it */
} RayCrossing;

typedef struct {
    const System *system;
    Algebraic generator; /* of its coefficients */
    double *forms;       /* RAY_ENTRIES for each, scaled so that their absolute values sum to 1 or 0 */
    /* The last cut: each form's sign bit before the first crossing, and the crossings in order. They
     * hold at least for depths in [-1, 1]. */
    int *signs;
    RayCrossing *crossings;
    slong count;
} Cutter;

/* The system must outlive the cutter. */
Cutter cutter_new(const System *system);
void cutter_clear(Cutter *cutter);
void cutter_cut(Cutter *cutter, Ray ray);
