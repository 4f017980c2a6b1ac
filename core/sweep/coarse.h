/* One decomposition for many boxes (S28). Over a box many times wider than a model can serve, only the few
 * dozen eigenvalues nearest 0 can vanish. Each box inside it then eliminates the far coordinates, and has a
 * small eigenproblem on the near ones. */
#pragma once

#include "sweep/frame.h"

/* How many coordinates stay near; n if a coarse frame would not pay. */
slong coarse_near_count(slong n);

/* For a frame that has been decomposed without drift, and a multiple of 8 below n. Sets a bound on the change
 * of the far block over its box, and returns NULL unless that is below `most`, which is at most 0.9. */
CoarseFrame *coarse_new(double *change, Frame *frame, slong near, double most);

/* Threads share a coarse frame, which lasts until its last holder lets go. Either takes NULL. */
CoarseFrame *coarse_hold(CoarseFrame *coarse);
void coarse_release(CoarseFrame *coarse);

/* Gives a frame the far coordinates, which it keeps until it is next decomposed. */
void coarse_lend(Frame *frame, const CoarseFrame *coarse);
/* In the place of frame_decompose, for a frame that has them, and is placed on a part of the coarse box. */
bool coarse_derive(Frame *frame, const CoarseFrame *coarse, double tolerance);
