/* The forms in an approximate eigenbasis Q at the centre of a box, sorted by the size of the eigenvalues
 * (S8). A vector is (u, y): u on the core, the eigenvalues nearest 0, and y on the outer coordinates, which
 * are scaled by |lambda|^(-1/2). Q need not be orthogonal. */
#pragma once

#include "sweep/query.h"

/* Matrices and the vectors of length n are padded. */
typedef struct {
    const Query *query;
    slong n, stride, area;
    slong axes[MAX_SWEEP_FORMS], axis_count; /* the weights that vary */
    double centre[MAX_SWEEP_FORMS], radius[MAX_SWEEP_FORMS];
    double *given;              /* each P_i */
    double *q, *lambda, *forms; /* Q, its eigenvalues, and each Q^T P_i Q */
    double q_norm;              /* bounds the columns of Q */
    double drift;               /* all holds for forms and side vectors within this of those given, in norm */
    double entry_error;         /* bounds every entry's error, in the forms and in M on the box */
    double *scale, trace;       /* 0 on the core, and a bound on the sum of its squares */
    double *outer;              /* each form's scaled outer block */
    double *work;               /* three matrices of scratch */
    double *columns; /* count + 3 groups of `width` vectors of scratch, each with room for two a form */
    slong width, *order;
} Frame;

void frame_init(Frame *frame, const Query *query);
void frame_clear(Frame *frame);
bool frame_decompose(Frame *frame, const Box *box);
/* Raises the entry error of a new decomposition. */
void frame_allow_drift(Frame *frame, double drift);

static inline const double *frame_column(const Frame *frame, slong form, slong j) {
    return frame->forms + form * frame->area + j * frame->stride;
}

/* Sets `scale` and `trace` for a core of that size. */
void frame_scale(Frame *frame, slong core);
/* Sets `outer` too, and bounds the norms of those blocks: norms[i] for each form. Returns a bound on the
 * norm of their change over the box. These are S10a and S10b. */
double frame_outer_norms(double *norms, Frame *frame, slong core);
