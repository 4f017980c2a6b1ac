/* A core of any size, with bounds of the first order only. It serves multiple eigenvalues, as symmetric
 * systems have, and the narrow boxes about a singular point. The notation is that of frame.h. */
#pragma once

#include "sweep/frame.h"

/* Each bound is for |u| = 1. */
typedef struct {
    slong core;
    double y_norm;                 /* bounds |y| for a kernel vector */
    double residual;               /* bounds |(core block of M) u| for it */
    double error[MAX_SWEEP_FORMS]; /* bounds P_i(x) less its core block on u */
} Cluster;

/* The number of eigenvalues, from `least` to `most`, below the widest gap; 0 if no gap is wide. */
slong cluster_size(const Frame *frame, slong least, slong most);
/* Scales the frame for that core. Fails if R may be singular on the box. */
bool cluster_measure(Cluster *cluster, Frame *frame, slong core);

/* Whether a combination of the conditions is definite on a core of three or more, which leaves no point. */
bool cluster_excludes(Frame *frame);
