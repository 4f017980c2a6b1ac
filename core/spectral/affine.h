/* Betti numbers of affine sets that may be unbounded, by the lemmas of docs/theory/unbounded.md. */
#pragma once

#include "sets/system.h"
#include "spectral/bounds.h"

/* For a system of one form. */
BettiBounds one_quadric_betti(const System *s);

/* For forms that span at most two dimensions. It gives {0} for a few formulas of three or more atoms. */
BettiBounds two_quadrics_betti(const System *s, Error *why);
