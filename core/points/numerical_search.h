/* Looks for a point of a set by numerical means, and proves what it finds. Failure proves nothing. */
#pragma once

#include "points/certify.h"

typedef enum {
    SEARCH_BRIEF,   /* a few starts, and points that a few hundred bits tell */
    SEARCH_PATIENT, /* many other starts, and thousands of bits */
} SearchEffort;

/* For a normalised system without a parameter, with at least one coordinate. */
bool search_point(Witness *w, const System *s, Goal goal, SearchEffort effort);

/* For equations and strict relations: looks for a point near which the set is a manifold of dimension `least`
 * or more. Returns that dimension, or -1. */
slong search_manifold(const System *s, slong least, SearchEffort effort);
