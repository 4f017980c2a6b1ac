/* What can be proved about one box of weights from an eigendecomposition at its centre. */
#pragma once

#include <pthread.h>

#include "sweep/leaves.h"
#include "sweep/locate.h"

/* The nodes that the threads of one search for singular points share: those from `first` on. */
typedef struct {
    NodeBalls *nodes;
    slong first;
    pthread_mutex_t lock;
} NodeLog;

/* Every point of the box is in `count`, in the ball of a node, or in a child. For singular points that
 * holds for all systems within `drift`. The children last until the next call, and each holds its coarse
 * frame. A trace gives leaves instead, which tile the box with the children. The caller takes their kernels.
 */
typedef struct {
    slong count;
    slong work; /* in units of sweep_box_seconds */
    const Box *children;
    slong child_count;
    Leaves leaves;
    double drift;
    bool failed;
} BoxOutcome;

typedef struct BoxWorkspace BoxWorkspace;

/* Only a search for singular points uses the log. */
BoxWorkspace *workspace_new(const Query *query, NodeLog *log);
void workspace_free(BoxWorkspace *workspace);
BoxOutcome box_examine(BoxWorkspace *workspace, const Box *box);
