/* The tests are those of S21. The numbers in this file choose only which to try and where to cut, so any
 * values are sound. To fit one again, vary it alone under `make bench SECTIONS="targets borderline"`. */
#include "sweep/box.h"

#include <math.h>

#include "sweep/cluster.h"
#include "sweep/eigen_crossing.h"
#include "sweep/newton.h"
#include "sweep/taylor.h"

enum { MARCH_FAILURES = 5 };
/* Nodes are sought from boxes below this size. */
static const double NODE_SIZE = 0x1p-8;
/* A perturbation of this size is as good as any larger one. */
static const double AMPLE_DRIFT = 1e-5;
/* A side much narrower than this has no double in its middle. */
static const double NARROWEST_CUT = 0x1p-46;

struct BoxWorkspace {
    Frame frame;
    Model models[MAX_CORE];
    slong model_count;
    Box *children;
    slong child_count;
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
    flint_free(workspace->children);
    flint_free(workspace);
}

static slong widest_axis(const Box *box, slong weights) {
    slong widest = 0;
    for (slong i = 1; i < weights; i++)
        if (box->high[i] - box->low[i] > box->high[widest] - box->low[widest]) widest = i;
    return widest;
}

static double box_width(const Box *box, slong weights) {
    const slong axis = widest_axis(box, weights);
    return box->high[axis] - box->low[axis];
}

/* Cuts the widest side, leaving that share of it to the lower piece. */
static void cut(Box *pieces, const Box *box, slong weights, double share) {
    const slong axis = widest_axis(box, weights);
    pieces[0] = pieces[1] = *box;
    pieces[0].high[axis] = pieces[1].low[axis] = box->low[axis] + share * (box->high[axis] - box->low[axis]);
}

static bool excluded(const BoxWorkspace *workspace, const Box *box) {
    if (model_excludes(workspace->models, box)) return true;
    /* The larger core is the sharper only where a second eigenvalue is near. */
    return workspace->model_count > 1 && !(workspace->models[0].rho < 1.3 * workspace->models[1].rho) &&
           model_excludes(workspace->models + 1, box);
}

/* Shrinks a box to the hull of the pieces that cannot be excluded. Returns whether there are any. */
static bool trim(const BoxWorkspace *workspace, Box *box, int halvings) {
    const slong weights = workspace->frame.query->weights;
    if (excluded(workspace, box)) return false;
    if (!halvings) return true;
    Box halves[2];
    cut(halves, box, weights, 0.5);
    const bool lower = trim(workspace, halves, halvings - 1),
               upper = trim(workspace, halves + 1, halvings - 1);
    for (slong i = 0; i < weights; i++) {
        box->low[i] = fmin(halves[!lower].low[i], halves[upper].low[i]);
        box->high[i] = fmax(halves[!lower].high[i], halves[upper].high[i]);
    }
    return lower || upper;
}

/* Cuts until no side is above `width`. */
static void divide(BoxWorkspace *workspace, Box box, double width, int halvings) {
    const slong weights = workspace->frame.query->weights;
    if (box_width(&box, weights) <= width || box_width(&box, weights) < NARROWEST_CUT) {
        if (halvings < 0 || trim(workspace, &box, halvings))
            *PUSH(workspace->children, workspace->child_count) = box;
        return;
    }
    if (halvings >= 0 && excluded(workspace, &box)) return;
    Box halves[2];
    const double slices = ceil(box_width(&box, weights) / width);
    cut(halves, &box, weights, floor(slices / 2) / slices);
    divide(workspace, halves[0], width, halvings);
    divide(workspace, halves[1], width, halvings);
}

/* How far from `from` towards `to` a segment is excluded, in steps that halve when one fails. */
static double excluded_until(const BoxWorkspace *workspace, Box box, double from, double to, double step) {
    const slong axis = workspace->frame.axes[0];
    for (int failures = 0; from != to && failures < MARCH_FAILURES;) {
        const double next = to > from ? fmin(to, from + step) : fmax(to, from - step);
        box.low[axis] = fmin(from, next);
        box.high[axis] = fmax(from, next);
        if (next != from && excluded(workspace, &box)) {
            from = next;
            continue;
        }
        step /= 2;
        failures++;
    }
    return from;
}

/* On a segment, the model clears a stretch about the centre, however long the segment is. */
static bool march(BoxWorkspace *workspace, const Box *box) {
    const slong axis = workspace->frame.axes[0];
    const double centre = workspace->frame.centre[axis], ends[2] = {box->low[axis], box->high[axis]};
    const double reach = 1 / workspace->models[workspace->model_count - 1].forms[axis].outer_norm;
    if (!(ends[0] < centre && centre < ends[1] && reach > 0)) return false;
    double cleared[2];
    for (int side = 0; side < 2; side++)
        cleared[side] =
            excluded_until(workspace, *box, centre, ends[side], fmin(reach, ends[1] - ends[0]) / 8);
    if (cleared[0] == centre || cleared[1] == centre) return false;
    for (int side = 0; side < 2; side++) {
        if (cleared[side] == ends[side]) continue;
        Box rest = *box;
        rest.low[axis] = fmin(cleared[side], ends[side]);
        rest.high[axis] = fmax(cleared[side], ends[side]);
        /* Two stretches' worth is better halved than cleared from its middle. */
        const double length = rest.high[axis] - rest.low[axis], stretch = cleared[1] - cleared[0];
        divide(workspace, rest, length > stretch && length < 2 * stretch ? 0.6 * length : length, -1);
    }
    return true;
}

static bool is_located(BoxWorkspace *workspace, const Box *box) {
    NodeLog *log = workspace->log;
    if (box->size > NODE_SIZE) return false;
    pthread_mutex_lock(&log->lock);
    const bool located = locate_points(log->nodes, log->first, &workspace->frame, box);
    pthread_mutex_unlock(&log->lock);
    return located;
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

/* How many further halvings a child gets on its parent's model: about as much work as a decomposition. */
static int trim_halvings(const Frame *frame) {
    const slong n = frame->n;
    return n <= 10 ? 0 : n <= 16 ? 2 : n <= 30 ? 4 : n <= 80 ? 6 : 8;
}

static void split(BoxWorkspace *workspace, const Box *box, const Box *rest) {
    const Frame *frame = &workspace->frame;
    const slong weights = frame->query->weights;
    const Model *model = workspace->models + workspace->model_count - 1;
    const double rho = model->rho, width = box_width(box, weights);
    /* Far from a usable size, halves would only be cut again. */
    const bool coarse = rho > 1.3 && width > 1e-3;
    const double slices = coarse ? fmin(ceil(rho / 0.62), 6) : 2;
    workspace->child_count = 0;
    if (!frame->axis_count) *PUSH(workspace->children, workspace->child_count) = *box;
    else if (frame->axis_count > 1 || !march(workspace, rest))
        divide(workspace, *rest, width / (slices - 0.1), rho > 2.5 ? -1 : trim_halvings(frame));
    for (Box *child = workspace->children; child < workspace->children + workspace->child_count; child++)
        child->size = fmax(box_width(child, weights), box->size / 8);
}

BoxOutcome box_examine(BoxWorkspace *workspace, const Box *box) {
    Frame *frame = &workspace->frame;
    const bool singular = query_seeks_singular(frame->query);
    BoxOutcome outcome = {.failed = !frame_decompose(frame, box)};
    if (outcome.failed) return outcome;
    if (singular) frame_allow_drift(frame, allowed_drift(frame, box->size));
    outcome.drift = frame->drift;
    workspace->model_count = models_build(workspace->models, frame);
    if (excluded(workspace, box)) return outcome;
    Box rest = *box;
    if (frame->axis_count && newton_step(&outcome.count, &rest, workspace->models)) return outcome;
    const bool crosses = frame->axis_count && workspace->model_count > 1 &&
                         !(workspace->models[0].rho < 3 * workspace->models[1].rho);
    if (crosses && crossing_step(&outcome.count, &rest, workspace->models + 1)) return outcome;
    outcome.count = 0;
    if (cluster_excludes(frame) || (singular && is_located(workspace, box))) return outcome;
    split(workspace, box, &rest);
    outcome.children = workspace->children;
    outcome.child_count = workspace->child_count;
    return outcome;
}
