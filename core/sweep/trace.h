/* The isotopy type of the curve det M(w) = 0 of three forms, from verified doubles. */
#pragma once

#include "spectral/curve.h"

/* Their work is bounded, by a large and by a small multiple of what generic forms take. */
CurveTracer sweep_trace, sweep_trace_briefly;
