/* The forms in an approximate eigenbasis Q at the centre of a box, sorted by the size of the eigenvalues
 * (S8). A vector is (u, y): u on the core, the eigenvalues nearest 0, and y on the outer coordinates, which
 * are scaled by |lambda|^(-1/2). Q need not be orthogonal.
 *
 * A frame that is derived from a coarse one (coarse.h) makes only its `near` coordinates diagonal. On the
 * far ones, |lambda| is a lower bound. Its `q` is rounded, and is set only for side conditions. */
#pragma once

#include "floating/padded.h"
#include "floating/rounding.h"
#include "sweep/query.h"

enum { MAX_CORE = 2 };

/* Bounds on the norms of the scaled outer blocks: of each form, and of the change of M over the box. */
typedef struct {
    double forms[MAX_SWEEP_FORMS], change;
} OuterNorms;

/* Matrices and the vectors of length n are padded. */
typedef struct {
    const Query *query;
    slong n, stride, area, near;
    slong axes[MAX_SWEEP_FORMS], axis_count; /* the weights that vary */
    double centre[MAX_SWEEP_FORMS], radius[MAX_SWEEP_FORMS];
    double *given;              /* each P_i */
    double *q, *lambda, *forms; /* Q, its eigenvalues, and each Q^T P_i Q */
    double q_norm;              /* bounds the columns of Q */
    double drift;               /* all holds for forms and side vectors within this of those given, in norm */
    double entry_error;         /* bounds every entry's error, in the forms and in M on the box */
    double *scale, trace;       /* 0 on the core, and a bound on the sum of its squares */
    OuterNorms far_norms;       /* of the far coordinates alone */
    double *far_solutions;      /* M^-1 times each form's first MAX_CORE columns, on the far coordinates */
    double *outer;              /* each form's scaled outer block */
    double *work;               /* three matrices of scratch, whose padding stays 0 */
    double *spare;              /* scratch of any shape: two matrices, and what a model needs */
    slong *order;
} Frame;

void frame_init(Frame *frame, const Query *query);
void frame_clear(Frame *frame);

/* Sets the axes, the centre and the radii. */
void frame_place(Frame *frame, const Box *box);
/* For a frame that is placed. Entries up to the tolerance may stay off the diagonal. */
bool frame_decompose(Frame *frame, double tolerance);
/* Raises the entry error of a new decomposition. */
void frame_allow_drift(Frame *frame, double drift);

/* Solves an eigenproblem for `lambda`, and for the columns of `basis`, in order of size. */
void frame_diagonalise(Frame *frame, Padded basis, const Eigenproblem *problem);
/* S8b: adds to the entry error what M at the centre has in its near rows, beside lambda. */
bool frame_add_residual(Frame *frame);

static inline Padded frame_matrix(const Frame *frame, double *matrices, slong index) {
    return padded_at(matrices + index * frame->area, frame->n, frame->n, frame->stride);
}

static inline Padded frame_near_rows(const Frame *frame, double *matrices, slong index) {
    return padded_at(matrices + index * frame->area, frame->near, frame->n, frame->stride);
}

static inline const double *frame_column(const Frame *frame, slong form, slong j) {
    return frame->forms + form * frame->area + j * frame->stride;
}

/* Sets `scale` and `trace` for a core of that size, which is at most `near`. */
void frame_scale(Frame *frame, slong core);
/* The norm of the change is convex and even in the offset, so half of the corners of the box show it. */
static inline slong frame_corner_count(const Frame *frame) { return (WORD(1) << frame->axis_count) / 2; }
/* The change of `outer` at one of them, in so many rows as `change` has. */
void frame_corner(Padded change, const Frame *frame, slong corner);
/* Scales the frame, for S10a and S10b. */
OuterNorms frame_outer_norms(Frame *frame, slong core);

/* S11: bounds the change of the outer block where each offset is at most its fraction of the radius. The
 * offset is one in a smaller box, plus what sticks out of that. */
static inline double frame_change_within(const Frame *frame, const OuterNorms *norms,
                                         const double *fractions) {
    double least = INFINITY;
    for (slong inner = -1; inner < frame->axis_count; inner++) {
        const double shrunk = inner < 0 ? 0 : fractions[inner];
        double bound = shrunk * norms->change;
        for (slong k = 0; k < frame->axis_count; k++) {
            const double excess = fractions[k] > shrunk ? fractions[k] - shrunk : 0;
            bound += excess * frame->radius[frame->axes[k]] * norms->forms[frame->axes[k]];
        }
        least = bound < least ? bound : least;
    }
    return least;
}

/* The norm of a symmetric block matrix, from those of its blocks [a b; b c]. */
static inline double block_norm(double a, double b, double c) {
    return ((a + c) / 2 + sqrt((a - c) * (a - c) / 4 + b * b)) * ROUND_UP + UNDERFLOW_SLACK;
}
