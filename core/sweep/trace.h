/* The isotopy type of the curve det M(w) = 0 of three forms, from verified doubles. */
#pragma once

#include "spectral/curve.h"

/* Its work is bounded, by a multiple of what generic forms take. */
CurveTracer sweep_trace;
