/* Betti numbers of affine sets that may be unbounded. `b` starts as those of the empty set. */
#pragma once

#include "sets/system.h"
#include "spectral/bounds.h"

/* For a system of one form. */
void one_quadric_betti(BettiBounds *b, const System *s);

/* For forms that span at most two dimensions. It declines a few formulas, none with only two atoms. */
bool two_quadrics_betti(BettiBounds *b, const System *s, Error *why);
