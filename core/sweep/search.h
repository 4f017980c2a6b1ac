/* Branch and prune in the space of weights, for the points (w, x) with w >= 0 and
 *
 *     sum w_i P_i x = 0,   P_i(x) = 0 for each equation,   sign * P_i(x) <= 0 for the other forms. */
#pragma once

#include <stdatomic.h>

#include "algebra/base.h"

enum { MAX_SWEEP_FORMS = 10 };

/* Doubles, each within 4 roundings of an exact matrix whose entries are at most 1 or so. */
typedef struct {
    const double *matrix;
    double norm; /* Frobenius, rounded up */
    int sign;    /* 0 for an equation */
} SweepForm;

/* A linear condition L(w) . x > 0, with L(w) = constant + sum w_i vectors[i]. NULL stands for zero. */
typedef struct {
    const double *constant, *vectors[MAX_SWEEP_FORMS];
} SideCondition;

/* The first `weights` forms have weights, and the equations come first among those. With two
 * equations fewer than weights the points are counted; with none fewer, there must be no point. */
typedef struct {
    slong n, count, weights, equations;
    SweepForm forms[MAX_SWEEP_FORMS];
    const SideCondition *sides;
    slong side_count;
} Search;

/* What a sweep may still spend. It counts work and not time, so that no outcome depends on timing. */
typedef struct {
    double seconds; /* by sweep_box_seconds */
    bool exhausted;
} Budget;

/* A model of the time that a box takes. */
double sweep_box_seconds(slong n, slong forms);

/* Adds, over the points and over +x and -x where the side conditions hold, the sign of the determinant
 * of M(w) on the tangent space. It succeeds only if every point is isolated and meets all the
 * inequalities strictly, with w > 0. */
bool search_count(slong *sum, const Search *search, Budget *budget);
