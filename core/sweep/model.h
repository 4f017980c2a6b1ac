/* Taylor models of the second order over a box, after all but one or two eigenvectors are eliminated. The
 * notation is that of frame.h. A form has a core block G, scaled coupling columns a and a scaled outer block
 * A. At offset d the outer block of M is R = J + E, with J a diagonal of signs and E = sum d_k A_k, and its
 * coupling columns are b = sum d_k a_k. The letters stand for the computed numbers; the noise is apart. */
#pragma once

#include "sweep/frame.h"

enum { MAX_CORE = 2 };

/* A symmetric matrix on the core, with entry (r, s) at index r + s. What a core of size 1 lacks is 0. */
typedef double CoreMatrix __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double))));

/* value + sum slope[k] d_k + sum curve[k][l] d_k d_l / 2, by axis. */
typedef struct {
    CoreMatrix value, slope[MAX_SWEEP_FORMS], curve[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS];
} ModelPolynomial;

/* A number for each column of the core, laid out to multiply entry (r, s) by that of r, or of s. */
typedef struct {
    CoreMatrix r, s;
} ByColumn;

static inline void by_column(ByColumn *result, const double *numbers) {
    result->r = (CoreMatrix){numbers[0], numbers[0], numbers[1], 0};
    result->s = (CoreMatrix){numbers[0], numbers[1], numbers[1], 0};
}

/* A form on the vectors (u, y(u)). The norms are upper bounds, and the last two hold on the whole box. */
typedef struct {
    ModelPolynomial taylor;
    double outer_norm;    /* |A| */
    ByColumn a_norm;      /* |a|, its error included */
    ByColumn a_dot_error; /* a . e, for the error e of a column */
    ByColumn eja_norm;    /* |E J a| */
    ByColumn ajb_norm;    /* |A J b| */
} FormModel;

/* A vector of a side condition, in the frame. */
typedef struct {
    double inner[MAX_CORE], outer_norm; /* its core, and a bound on its scaled outer part */
    double entry_error;                 /* bounds the error of each entry of the core */
} SideVector;

typedef struct {
    const Frame *frame;
    slong core;
    int outer_sign;                   /* of det R */
    double rho, b_norm[MAX_CORE];     /* bound |E| and |b| on the whole box */
    double outer_error, column_error; /* the norms of the errors in an outer block and in a column */
    double dot_rounding;              /* the rounding of a . a' and a . A a', over the product of the norms */
    double gram[MAX_CORE][MAX_SWEEP_FORMS][MAX_SWEEP_FORMS]; /* a_k . a_l, by axis */
    ModelPolynomial schur;
    FormModel forms[MAX_SWEEP_FORMS];
    SideVector sides[MAX_SWEEP_LINEAR + 1][MAX_SWEEP_FORMS + 1]; /* by weight, and then the constant */
} Model;

/* models[c - 1] has a core of size c, for c up to the result. They are to start as zeros. */
slong models_build(Model *models, Frame *frame);
