/* Betti numbers modulo 2 from the inertia of the pencil. docs/theory/betti.md states the theorems. */
#pragma once

#include "sets/system.h"
#include "spectral/bounds.h"
#include "spectral/curve.h"

/* For a normalised system without a parameter, in any space. Returns false, with `b` left {0}, if no theorem
 * applies. Otherwise `b` holds proved bounds in the degrees below s->n, and is the caller's to clear. `why`
 * gives the reason in the first case, and when the bounds differ. The pages of three forms come from
 * `tracer`, or from an exact decomposition if that is NULL. */
bool pencil_betti(BettiBounds *b, const System *s, CurveTracer *tracer, Error *why);
