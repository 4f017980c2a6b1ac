/* The tests are those of S21. The numbers in this file choose only which to try, so any values are sound.
 * They are fitted as those of divide.c are. */
#include "sweep/box.h"

#include <math.h>

#include "sweep/budget.h"
#include "sweep/cluster.h"
#include "sweep/coarse.h"
#include "sweep/divide.h"
#include "sweep/eigen_crossing.h"
#include "sweep/newton.h"

/* Nodes are sought from boxes below the first size. Those, and any box below the second, need the accuracy of
 * a frame of their own. */
static const double NODE_SIZE = 0x1p-8, LEAST_DERIVED_SIZE = 0x1p-12;
/* A perturbation of this size is as good as any larger one. */
static const double AMPLE_DRIFT = 1e-5;
/* The change of its far block that a coarse box is cut to have, and the most that it may have. */
static const double BEST_FAR_CHANGE = 0.55, MOST_FAR_CHANGE = 0.75;

struct BoxWorkspace {
    Frame frame;
    CoarseFrame *coarse; /* whose far coordinates the frame has, or NULL */
    double far_change;   /* if the box is too wide even for a coarse frame; otherwise 0 */
    Model models[MAX_CORE];
    Children children;
    Leaves leaves;
    NodeLog *log;
};

BoxWorkspace *workspace_new(const Query *query, NodeLog *log) {
    BoxWorkspace *workspace = NEW(BoxWorkspace, 1);
    frame_init(&workspace->frame, query);
    workspace->log = log;
    return workspace;
}

void workspace_free(BoxWorkspace *workspace) {
    frame_clear(&workspace->frame);
    coarse_release(workspace->coarse);
    flint_free(workspace->children.items);
    flint_free(workspace->leaves.items);
    flint_free(workspace);
}

/* Takes over the holding of a coarse frame, or of none. */
static void change_coarse(BoxWorkspace *workspace, CoarseFrame *coarse) {
    coarse_release(workspace->coarse);
    workspace->coarse = coarse;
    if (coarse) coarse_lend(&workspace->frame, coarse);
}

static bool decompose(BoxWorkspace *workspace, BoxOutcome *outcome, double tolerance) {
    change_coarse(workspace, NULL);
    outcome->work += sweep_decomposition_work(workspace->frame.n);
    return frame_decompose(&workspace->frame, tolerance);
}

static bool make_frame(BoxWorkspace *workspace, BoxOutcome *outcome, const Box *box) {
    Frame *frame = &workspace->frame;
    const double n = (double)frame->n, width = box_width(box, frame->query->weights);
    /* What stays off the diagonal is in the error (S8b), so a wide box needs less accuracy than a
     * narrow one. */
    const double tolerance = 1e-3 * width * width / n;
    const double least_size = query_seeks_singular(frame->query) ? NODE_SIZE : LEAST_DERIVED_SIZE;
    const slong near = coarse_near_count(frame->n);
    frame_place(frame, box);
    workspace->far_change = 0;
    if (!frame->axis_count || box->size <= least_size || near == frame->n)
        return decompose(workspace, outcome, tolerance);
    if (!box->coarse) {
        if (!decompose(workspace, outcome, 0)) return false;
        double change;
        change_coarse(workspace, coarse_new(&change, frame, near, MOST_FAR_CHANGE));
        /* Generic eigenvalues move on a scale of n^(-1/2). Otherwise there is a cluster, for the
         * other tests. */
        if (!workspace->coarse && change < 20 && width * sqrt(n) > 0.5) workspace->far_change = change;
        if (!workspace->coarse) return true;
    } else if (box->coarse != workspace->coarse) {
        change_coarse(workspace, coarse_hold(box->coarse));
    }
    return coarse_derive(frame, workspace->coarse, tolerance) || decompose(workspace, outcome, tolerance);
}

/* A box allows a drift that costs its tests little. The least of them is the size of the perturbation, which
 * has to split multiple eigenvalues by more than rounding: so beside those it is as large as can be.
 * Elsewhere it falls faster than the size, which lets Newton's method close in on a node. */
static double allowed_drift(const Frame *frame, double size) {
    const double n = (double)frame->n;
    const bool simple = frame->n == 1 || fabs(frame->lambda[1]) * sqrt(n) > 40 * size;
    const double share = simple ? fmin(1 / (32 * n), sqrt(size) / 20) : fmin(1 / (4 * n), sqrt(size));
    return fmin(size * share, AMPLE_DRIFT);
}

static bool is_located(BoxWorkspace *workspace, const Box *box) {
    NodeLog *log = workspace->log;
    if (box->size > NODE_SIZE || !query_seeks_singular(workspace->frame.query)) return false;
    pthread_mutex_lock(&log->lock);
    const bool located = locate_points(log->nodes, log->first, &workspace->frame, box);
    pthread_mutex_unlock(&log->lock);
    return located;
}

/* Settles the box and returns its count, or cuts it. */
static slong apply_tests(BoxWorkspace *workspace, const Box *box) {
    Frame *frame = &workspace->frame;
    const Model *one = workspace->models, *two = one + 1;
    IN_USE(models_build)(workspace->models, frame);
    if (models_exclude(workspace->models, box)) return 0;
    Box rest = *box;
    slong count = 0;
    if (frame->axis_count && newton_step(&count, &rest, one)) return count;
    const bool crosses = frame->axis_count && two->is_built && !(one->norms.change < 3 * two->norms.change);
    if (crosses && crossing_step(&count, &rest, two)) return count;
    if (!cluster_excludes(frame) && !is_located(workspace, box))
        divide_by_models(&workspace->children, workspace->models, &rest);
    return 0;
}

BoxOutcome box_examine(BoxWorkspace *workspace, const Box *box) {
    Frame *frame = &workspace->frame;
    Children *children = &workspace->children;
    const slong weights = frame->query->weights;
    BoxOutcome outcome = {.work = 1};
    outcome.failed = !make_frame(workspace, &outcome, box);
    if (outcome.failed) return outcome;
    if (query_seeks_singular(frame->query)) frame_allow_drift(frame, allowed_drift(frame, box->size));
    outcome.drift = frame->drift;
    children->count = workspace->leaves.count = 0;
    if (workspace->far_change != 0) {
        if (frame->query->trace || !cluster_excludes(frame))
            divide_evenly(children, box, weights, BEST_FAR_CHANGE / workspace->far_change);
    } else if (frame->query->trace) {
        leaves_tile(&workspace->leaves, children, workspace->models, frame, box);
    } else {
        outcome.count = apply_tests(workspace, box);
    }
    for (slong c = 0; c < children->count; c++) {
        children->items[c].size = fmax(box_width(children->items + c, weights), box->size / 8);
        children->items[c].coarse = coarse_hold(workspace->coarse);
    }
    outcome.leaves = workspace->leaves;
    outcome.children = children->items;
    outcome.child_count = children->count;
    return outcome;
}
