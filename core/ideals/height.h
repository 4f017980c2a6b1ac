/* The arithmetic Bezout inequality: how many primes can miss a solution. */
#pragma once

#include "ideals/ideal.h"

/* An upper bound on H of G4, in bits, for the best of some groupings of the variables: all in one group, each
 * apart from the others, and that given unless it is NULL. */
double ideal_height_bound(const Ideal *ideal, const slong *groups, const Ring *ring);
/* Whether there are as many equations as variables, and this is the product of their degrees. */
bool ideal_has_bezout_number(const Ideal *ideal, slong number, const Ring *ring);
