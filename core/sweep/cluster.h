/* A core of any size, with bounds of the first order only. It serves multiple eigenvalues, as symmetric
 * systems have, and the narrow boxes about a singular point. The bounds are those of S17. */
#pragma once

#include "sweep/frame.h"

/* Each bound is for |u| = 1. */
typedef struct {
    slong core;
    double y_norm;                 /* (a) bounds |y| for a kernel vector */
    double residual;               /* (b) bounds |(core block of M) u| for it */
    double error[MAX_SWEEP_FORMS]; /* (c) bounds P_i(x) less its core block on u */
} Cluster;

/* The number of eigenvalues, from `least` to `most`, below the widest gap; 0 if no gap is wide. */
slong cluster_size(const Frame *frame, slong least, slong most);
/* Scales the frame for that core. Fails if R may be singular on the box. */
bool cluster_measure(Cluster *cluster, Frame *frame, slong core);

/* S17d: whether a combination of the conditions is definite on a core of three or more, leaving no point. */
bool cluster_excludes(Frame *frame);
