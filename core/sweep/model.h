/* Taylor models of a pencil over a box, after all but one or two eigenvectors are eliminated.
 *
 * In the eigenbasis Q at the centre, a vector is (u, y): u on the core, the eigenvalues nearest 0, and y
 * on the rest, scaled by |lambda|^(-1/2). At offset d the outer block is R = diag(+-1) + a matrix of norm
 * at most rho < 1, and the coupling is B. So a kernel vector has y = -R^-1 B u, and S(d) u = 0 for the
 * Schur complement S. Only Q^T P_i Q is enclosed. Q need not be orthogonal, and a vector in its kernel
 * would be a point that no test could exclude or certify. */
#pragma once

#include "sweep/box.h"

enum { MAX_CORE = 2 };

typedef struct {
    const Search *search;
    slong axes[MAX_SWEEP_FORMS], axis_count; /* the weights that vary */
    double centre[MAX_SWEEP_FORMS], radius[MAX_SWEEP_FORMS];
    double *q, *lambda, *forms; /* Q, its eigenvalues, and each Q^T P_i Q */
    slong *order;               /* the eigenvalues by increasing size */
    double noise;               /* bounds every entry's error, in the forms and in M on the box */
    double *scale, *work;       /* n and 3 n^2 numbers of scratch */
} Frame;

typedef double CoreMatrix[MAX_CORE][MAX_CORE];

typedef struct {
    const Frame *frame;
    slong core;
    int outer_sign;                                             /* of det R */
    double rho;                                                 /* on the whole box */
    double outer_noise, coupling_noise;                         /* the norms of the errors in R and in B */
    double outer_norm[MAX_SWEEP_FORMS];                         /* of each form's scaled outer block */
    double length[MAX_SWEEP_FORMS][MAX_CORE];                   /* of its scaled coupling columns a */
    double overlap[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS][MAX_CORE]; /* |a . a'| */
    CoreMatrix inner[MAX_SWEEP_FORMS];                          /* its core block */
    CoreMatrix bend[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS]; /* a . diag(+-1) a', the second form weighted */
} Model;

/* value + sum slope[k] (d_k - the part's centre), give or take `error`; or give or take `range`. */
typedef struct {
    CoreMatrix value, slope[MAX_SWEEP_FORMS], error, range;
} Taylor;

/* A model over a part of its box. */
typedef struct {
    double offset[MAX_SWEEP_FORMS], radius[MAX_SWEEP_FORMS]; /* by axis */
    double rho, excess;                                      /* |R^-1 - diag(+-1)| <= excess */
    double coupling[MAX_CORE], outer[MAX_CORE];              /* bound the columns of B and of R^-1 B */
} Part;

void frame_init(Frame *frame, const Search *search);
void frame_clear(Frame *frame);
bool frame_decompose(Frame *frame, const Box *box);
/* Sets `scale` for a core of that size, 0 on the core. Returns the sum of its squares. */
double frame_scale(Frame *frame, slong core);
static inline const double *frame_form(const Frame *frame, slong i) {
    return frame->forms + i * frame->search->n * frame->search->n;
}

/* models[c - 1] has a core of size c, for c up to the result. Afterwards `scale` is that of c = 1. */
slong models_build(Model *models, Frame *frame);

/* Fails if R may be singular there. */
bool model_restrict(Part *part, const Model *model, const Box *box);
/* The Schur complement, and a form on the vectors (u, y(u)). */
void model_schur(Taylor *taylor, const Model *model, const Part *part);
void model_form(Taylor *taylor, const Model *model, const Part *part, slong form);

/* Whether a part of the box provably has no point. */
bool model_excludes(const Model *model, const Box *box);
/* The same for the whole box, when three or more eigenvalues are near 0 together. */
bool cluster_excludes(Frame *frame);

/* With a core of size 1: settles the box and sets `count`, or fails and may narrow it around its points. */
bool newton_step(slong *count, Box *box, const Model *model);
