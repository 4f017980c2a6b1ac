/* Conjunctions and disjunctions of three constraints. */
#pragma once

#include "spectral/page.h"

/* On the sphere or in projective space, for a system of three forms. If the system is affine, its homogenised
 * set must miss the equator. It may decline, leaving nothing to clear, or leave the bounds apart; it says
 * why. */
bool three_forms_homology(Homology *h, const System *s, Space space, Error *why);
