/* Betti numbers on the sphere and in projective space. */
#pragma once

#include "sets/system.h"
#include "spectral/bounds.h"
#include "spectral/curve.h"

/* Of the set that the forms define in `space`, whatever the system's own space is. They must span at most two
 * dimensions, or be three in a conjunction or a disjunction. Otherwise it declines, leaving nothing to clear.
 * It may also leave the bounds apart. In both cases it says why. `tracer` is as for pencil_betti. */
bool homogeneous_betti(BettiBounds *b, const System *s, Space space, CurveTracer *tracer, Error *why);
bool at_most_three_forms(const System *s, Error *why);

/* Whether a combination of the constraints was found that is positive definite, and <= 0 on the set. */
bool has_definite_combination(const System *s);
/* Whether the homogenised formula is proved false wherever X0 = 0. The set need not be bounded: x > 0 becomes
 * X0 x > 0. */
bool misses_infinity(const System *affine, CurveTracer *tracer);
