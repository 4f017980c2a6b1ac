/* Looks for a point of a set by numerical means, and proves what it finds. Failure proves nothing. */
#pragma once

#include "points/certify.h"

typedef enum {
    HUNT_BRIEF,   /* a few starts, and points that a few hundred bits tell */
    HUNT_PATIENT, /* many other starts, and thousands of bits */
} Persistence;

/* For a normalised system without a parameter, with at least one coordinate. */
bool hunt_point(Witness *w, const System *s, Goal goal, Persistence persistence);

/* For equations and strict relations: looks for a point near which the set is a manifold of dimension `least`
 * or more. Returns that dimension, or -1. */
slong hunt_manifold(const System *s, slong least, Persistence persistence);
