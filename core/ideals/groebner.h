/* Groebner bases. */
#pragma once

#include "ideals/ideal.h"

/* Replaces the generators by polynomials of the ideal that are very probably its reduced Groebner basis. */
void ideal_groebner(Ideal *ideal, const Ring *ring);
