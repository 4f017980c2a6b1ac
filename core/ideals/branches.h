/* Splitting a set of zeros along the factors of its Groebner bases. */
#pragma once

#include "ideals/ideal.h"

typedef struct {
    Ideal *ideals; /* Groebner bases, none of them whole, whose elements are irreducible */
    slong count;
} Branches;

/* The zeros of the branches hold every zero of the ideal at which no generator of `avoided` vanishes. It
 * takes over the ideal, and fails if the branches are too many. They are to be cleared either way. */
bool branches_init(Branches *branches, Ideal ideal, const Ideal *avoided, const Ring *ring);
void branches_clear(Branches *branches, const Ring *ring);
