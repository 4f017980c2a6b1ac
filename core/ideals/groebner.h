/* Groebner bases. */
#pragma once

#include "ideals/ideal.h"

/* Replaces the generators by polynomials of the ideal that are very probably its reduced Groebner basis. If
 * that would pass F4's limits on memory, they stay. */
void ideal_groebner(Ideal *ideal, const Ring *ring);
