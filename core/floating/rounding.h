/* What the verified bounds assume of doubles. F1 to F6 are the lemmas of docs/theory/floating.md. */
#pragma once

#include <float.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD != 0
#error "the verified bounds need IEEE 754 double arithmetic: build without -ffast-math"
#endif

/* The relative error of one operation in any rounding mode. */
#define ROUNDOFF DBL_EPSILON
/* Added to every absolute error bound, it covers all underflow among numbers of moderate size. */
#define UNDERFLOW_SLACK 1e-140
/* Multiplies a bound that was itself computed with rounding, from up to 10^9 non-negative terms (F1). */
#define ROUND_UP (1 + 1e-6)

/* Covers the rounding of a sum of a few products, relative to the sum of their sizes (F1). */
#define SUM_SLACK (64 * ROUNDOFF)

/* The larger of two bounds, or a NaN if either is one. fmax would drop it, and with it a bound. */
static inline double larger_bound(double a, double b) { return a >= b ? a : b >= a ? b : a + b; }
