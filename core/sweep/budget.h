/* What a sweep may still spend. It counts work and not time, so that it means the same on any machine. */
#pragma once

#include "base/base.h"

typedef struct {
    double seconds; /* by sweep_box_seconds */
    bool exhausted;
    double share; /* for the display of progress: what each largest search is of the whole sweep */
} Budget;

/* The time that a box takes. To fit it again, divide the time of searches on one thread by their visits, over
 * a range of n and of forms, and take least squares on the relative error. */
static inline double sweep_box_seconds(slong n, slong forms) {
    const double size = (double)n, count = (double)forms;
    return 2e-6 * count + 4e-8 * size * size + (1e-10 + 3e-11 * count) * size * size * size;
}
