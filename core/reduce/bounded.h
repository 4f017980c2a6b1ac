/* A proof that an affine set is bounded. If the set is closed, chi is then chi_bm. */
#pragma once

#include "sets/system.h"

/* Whether a positive definite combination of the quadratic parts proves that the homogenised set, even with
 * its strict relations closed, misses the equator. */
bool proved_bounded(const System *s);
