/* What a search looks for: the points (w, x), with x not zero, where
 *
 *     sum w_i P_i x = 0,
 *
 * each P_i(x) has a sign that is allowed, and the side conditions hold. */
#pragma once

#include <math.h>

#include "sets/formula.h"

enum { MAX_SWEEP_FORMS = 10, MAX_SWEEP_LINEAR = 16 };

/* Doubles that stand for an exact matrix, to within 4 roundings. Its entries are at most 1 or so. */
typedef struct {
    const double *matrix;
    double norm;      /* Frobenius, rounded up */
    int signs;        /* those allowed to P(x) */
    int weight_signs; /* SIGNS_GE, or SIGNS_ANY for the weight of an equation */
    slong index;      /* among the forms of the face */
} SweepForm;

/* A linear condition L(w) . x > 0, with L(w) = constant + sum w_i vectors[i]. NULL stands for zero. */
typedef struct {
    const double *constant, *vectors[MAX_SWEEP_FORMS];
} SideCondition;

/* A search with three weights may trace the curve det M(w) = 0 instead, and its kernel line too. */
typedef enum { TRACE_NONE, TRACE_CURVE, TRACE_KERNEL } TraceGoal;

/* The first `weights` forms have weights, and the first `tight` of those must vanish. Critical points
 * have two weights more than tight forms, and singular points none more. */
typedef struct {
    slong n, count, weights, tight;
    SweepForm forms[MAX_SWEEP_FORMS];
    SideCondition sides[MAX_SWEEP_LINEAR + 1];
    slong side_count;
    bool largest; /* whether it weights every constraint, and so takes most of the time */
    TraceGoal trace;
} Query;

static inline bool query_seeks_singular(const Query *query) { return query->tight == query->weights; }

/* Whether (-w, x) is a point whenever (w, x) is. Only one of the two is then sought. */
static inline bool query_is_mirrored(const Query *query) {
    for (slong i = 0; i < query->weights; i++)
        if (query->forms[i].weight_signs != SIGNS_ANY) return false;
    for (slong s = 0; s < query->side_count; s++)
        if (query->sides[s].vectors[0]) return false;
    return true;
}

/* The signs that a value, give or take `range`, may have. A NaN may have any. */
static inline int possible_signs(double value, double range) {
    return value > range ? SIGN_POSITIVE : -value > range ? SIGN_NEGATIVE : SIGNS_ANY;
}

/* How many of x and -x meet side conditions that have these possible signs at x; -1 if that is open. */
static inline int side_multiplicity(const int *signs, slong count) {
    slong positive = 0, negative = 0;
    for (slong s = 0; s < count; s++) {
        positive += signs[s] == SIGN_POSITIVE;
        negative += signs[s] == SIGN_NEGATIVE;
    }
    if (positive && negative) return 0;
    return positive + negative < count ? -1 : !positive + !negative;
}

typedef struct CoarseFrame CoarseFrame;

/* Weight `fixed` is 1 or -1, and the others lie between. Boxes have disjoint interiors, and a point
 * counts only inside one, so none counts twice (S21). */
typedef struct {
    double low[MAX_SWEEP_FORMS], high[MAX_SWEEP_FORMS];
    slong fixed;
    double size;         /* at least its width, and at least an eighth of its parent's size */
    CoarseFrame *coarse; /* that of a box around it, or NULL */
} Box;

static inline double box_side(const Box *box, slong axis) { return box->high[axis] - box->low[axis]; }

static inline slong box_widest_axis(const Box *box, slong weights) {
    slong widest = 0;
    for (slong i = 1; i < weights; i++)
        if (box_side(box, i) > box_side(box, widest)) widest = i;
    return widest;
}

static inline double box_width(const Box *box, slong weights) {
    return box_side(box, box_widest_axis(box, weights));
}

static inline double box_diagonal(const Box *box, slong weights) {
    double squares = 0;
    for (slong i = 0; i < weights; i++) squares += box_side(box, i) * box_side(box, i);
    return sqrt(squares);
}

/* Cuts a side down to an interval that meets it, and a margin. That keeps a point away from the new sides, so
 * that it can be proved inside. It is uneven, or the next cut would go through the point. */
static inline void box_narrow(Box *box, slong axis, double low, double high, double margin) {
    box->low[axis] = fmax(box->low[axis], low - margin);
    box->high[axis] = fmin(box->high[axis], high + 1.73 * margin);
}
