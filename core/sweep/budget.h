/* What a sweep may still spend. It counts work and not time, so that it means the same on any machine. */
#pragma once

#include "base/base.h"

typedef struct {
    double seconds; /* by sweep_box_seconds */
    bool exhausted;
    double share; /* for the display of progress: what each largest search is of the whole sweep */
} Budget;

/* From this size on, most boxes derive their frames from coarse ones. */
enum { LEAST_COARSE_SIZE = 36 };

/* The time that a box takes. To fit it again, divide the time of searches on one thread by their work, over a
 * range of n and of forms, and take least squares on the relative error. */
static inline double sweep_box_seconds(slong n, slong forms) {
    const double size = (double)n, count = (double)forms;
    return 2e-6 * count + 5e-9 * count * size * size + 1e-11 * size * size * size;
}

/* How many boxes' worth more a box takes if its frame is not derived. */
static inline slong sweep_decomposition_work(slong n) { return FLINT_MIN(n / LEAST_COARSE_SIZE, 12); }

/* Returns whether there was enough. */
static inline bool budget_spend(Budget *budget, double seconds) {
    budget->exhausted |= seconds > budget->seconds;
    budget->seconds = seconds > budget->seconds ? 0 : budget->seconds - seconds;
    return !budget->exhausted;
}
