/* Taylor models of a pencil over a box, after all but one or two eigenvectors are eliminated. The
 * notation is that of frame.h. */
#pragma once

#include "sweep/frame.h"

enum { MAX_CORE = 2 };

typedef double CoreMatrix[MAX_CORE][MAX_CORE];

/* A vector of a side condition, in the frame. */
typedef struct {
    double inner[MAX_CORE], length; /* its core, and a bound on its scaled outer part */
    double noise;                   /* bounds the error of each entry of the core */
} SideVector;

typedef struct {
    const Frame *frame;
    slong core;
    int outer_sign;                           /* of det R */
    double rho;                               /* on the whole box */
    double outer_noise, coupling_noise;       /* the norms of the errors in R and in B */
    double dot_slack;                         /* the error of a . a', over |a| |a'| */
    double outer_norm[MAX_SWEEP_FORMS];       /* of each form's scaled outer block */
    double length[MAX_SWEEP_FORMS][MAX_CORE]; /* of its scaled coupling columns a */
    double blur[MAX_SWEEP_FORMS][MAX_CORE];   /* bounds a . e, for the error e of a column */
    double overlap[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS][MAX_CORE];  /* bounds |a . a'| */
    CoreMatrix inner[MAX_SWEEP_FORMS];                           /* its core block */
    CoreMatrix bend[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS];           /* a . diag(+-1) a', the second weighted */
    SideVector sides[MAX_SWEEP_LINEAR + 1][MAX_SWEEP_FORMS + 1]; /* by weight, and then the constant */
} Model;

/* models[c - 1] has a core of size c, for c up to the result. */
slong models_build(Model *models, Frame *frame);
