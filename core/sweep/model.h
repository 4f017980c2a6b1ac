/* Taylor models of the second order over a box, after all but one or two eigenvectors are eliminated (S9). A
 * form has a core block G, a scaled outer block A, and scaled columns a between the two. At offset d the
 * outer block of M is R = K^-1 + E, with |K| <= 1 and E = sum d_k A_k, and its columns are b = sum d_k a_k. K
 * is a diagonal of signs, but on the far coordinates of a derived frame. A prime marks what a true system has
 * instead: b' = b + e, and R' = R + N. */
#pragma once

#include "floating/lanes.h"
#include "sweep/frame.h"

enum { MAX_AXIS_PAIRS = MAX_SWEEP_FORMS * (MAX_SWEEP_FORMS - 1) / 2 };

/* A symmetric matrix on the core, with entry (r, s) at index r + s. What a core of size 1 lacks is 0. */
typedef double CoreMatrix __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double))));

/* value + sum slope[k] d_k + sum curve[k][l] d_k d_l / 2, by axis. */
typedef struct {
    CoreMatrix value, slope[MAX_SWEEP_FORMS], curve[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS];
} ModelPolynomial;

/* A number for each column of the core. */
typedef double ColumnPair __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double))));

/* The same, laid out to multiply entry (r, s) by that of r, or of s. */
typedef struct {
    CoreMatrix r, s;
} ByColumn;

static inline void by_column(ByColumn *result, const double *numbers) {
    result->r = (CoreMatrix){numbers[0], numbers[0], numbers[1], 0};
    result->s = (CoreMatrix){numbers[0], numbers[1], numbers[1], 0};
}

/* A form on the vectors x(u) of S9b, with upper bounds that hold on the whole box. */
typedef struct {
    ModelPolynomial taylor;
    ByColumn a_norm;                      /* S10c: |a| and |a'| */
    ByColumn a_dot_error;                 /* S10d: |a . K e|, for the error e of any column */
    ColumnPair t_shares[MAX_SWEEP_FORMS]; /* S10f: of the axes in |E K a + A K b|^2 */
} FormModel;

/* A vector of a side condition, in the frame (S15). */
typedef struct {
    double inner[MAX_CORE], outer_norm; /* its core, and a bound on its scaled outer part */
    double entry_error;                 /* bounds the error of each entry of the core */
} SideVector;

typedef struct {
    const Frame *frame;
    slong core;
    bool is_built;                         /* not if the box is far too wide for it, or the core is above n */
    int outer_sign;                        /* of det R */
    OuterNorms norms;                      /* S10a and S10b: each |A|, and |E| on the whole box */
    double outer_error, column_error;      /* S9a: |N| and |e|, also for the blocks of a form */
    double dot_rounding;                   /* S14: of a . K a and a . K A K a, over the norms' product */
    ColumnPair b_shares[MAX_SWEEP_FORMS];  /* S10e: of the axes in |b|^2 */
    ColumnPair ekb_shares[MAX_AXIS_PAIRS]; /* S10g: of their pairs in |E K b|^2 */
    ModelPolynomial schur;
    FormModel forms[MAX_SWEEP_FORMS];
    SideVector sides[MAX_SWEEP_LINEAR + 1][MAX_SWEEP_FORMS + 1]; /* by weight, and then the constant */
} Model;

/* models[c - 1] has a core of size c. They are to start as zeros. */
typedef void ModelBuilder(Model *models, Frame *frame);
ModelBuilder EACH_WIDTH(models_build);
