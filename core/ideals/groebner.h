/* Groebner bases. */
#pragma once

#include "ideals/ideal.h"

/* Replaces the generators by polynomials of the ideal that are very probably its reduced Groebner basis. If
 * that would pass F4's limits on memory, they stay. */
void ideal_groebner(Ideal *ideal, const Ring *ring);
/* The same, guided by the primes below that one. */
void ideal_groebner_below(Ideal *ideal, const Ring *ring, ulong last_prime);
