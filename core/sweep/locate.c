/* Several nodes may share their weights, so the core is cut into patches of directions u too. */
#include "sweep/locate.h"

#include <math.h>

#include "floating/dense.h"
#include "sweep/cluster.h"

enum { LARGEST_CORE = 5, MOST_PATCHES = 40000 };

/* The u within `half` of the middle. One coordinate is 1, and none is larger. */
typedef struct {
    double middle[LARGEST_CORE], half[LARGEST_CORE];
} Patch;

/* A frame as a node sees it. A vector x stands for x / (c . x), which is c + (x - (c . x) c) / (c . x). */
typedef struct {
    double *across;                   /* the image of q - (c . q) c, for each q of the core */
    double along[LARGEST_CORE];       /* c . q */
    double outer_across, outer_along; /* bound the same for the outer part, for |y| = 1 */
    double weights;                   /* bounds the image of the rest of z - centre, over the box */
} View;

typedef struct {
    NodeBalls *nodes;
    slong first;
    View *views; /* one for each node from `first` on; those that `across` is NULL for are out of reach */
    slong view_count;
    const Frame *frame;
    const Box *box;
    Cluster cluster;
    slong visits;
} Locator;

void nodes_clear(NodeBalls *nodes) {
    for (slong i = 0; i < nodes->count; i++) node_clear(nodes->items + i);
    flint_free(nodes->items);
    *nodes = (NodeBalls){0};
}

/* For the weights of z - centre, and for its value, where that of a singular point is 0. */
static double weights_image_norm(const NodeBall *node, const Frame *frame) {
    const slong n = node->n, size = node->size;
    double norm = 0;
    for (slong i = 0; i < size - n; i++) {
        double squares = 0;
        for (slong a = 0; a < size; a++) squares += pow(node->jt[n + i + a * size], 2);
        const double offset = i == node->fixed
                                  ? fabs(node->centre[n + i])
                                  : fabs(node->centre[n + i] - frame->centre[i]) + frame->radius[i];
        norm += offset * (sqrt(squares) + node->image_error);
    }
    return norm * ROUND_UP;
}

static View view_of(const NodeBall *node, const Locator *locator) {
    const Frame *frame = locator->frame;
    const slong n = node->n, size = node->size, core = locator->cluster.core;
    View view = {.weights = weights_image_norm(node, frame)};
    const bool same_face =
        node->fixed == locator->box->fixed && node->fixed_weight == frame->centre[node->fixed];
    if (!same_face || !node_holds(node, view.weights)) return view;
    view.across = NEW(double, (core + 1) * size + n);
    double *vector = view.across + (core + 1) * size;
    for (slong j = 0; j < n; j++) {
        const double *q = frame->q + j * frame->stride, along = dense_dot(q, node->centre, n);
        double *image = view.across + FLINT_MIN(j, core) * size;
        for (slong a = 0; a < n; a++) vector[a] = q[a] - along * node->centre[a];
        node_image(image, node, vector, n);
        if (j < core) view.along[j] = along;
        view.outer_across += pow((dense_norm(image, size) + 2 * node->image_error) * frame->scale[j], 2);
        view.outer_along += pow((fabs(along) + (double)(2 * n) * ROUNDOFF) * frame->scale[j], 2);
    }
    view.outer_across = sqrt(view.outer_across);
    view.outer_along = sqrt(view.outer_along);
    return view;
}

/* A bound on |u|. */
static double patch_length(const Patch *patch, slong core) {
    double squares = 0;
    for (slong r = 0; r < core; r++) squares += pow(fabs(patch->middle[r]) + patch->half[r], 2);
    return sqrt(squares) * ROUND_UP;
}

/* S25b. The 1e-9 covers the rounding of c . x, which is small beside the 0.1 that is asked of it. */
static bool in_ball(const Patch *patch, const NodeBall *node, const View *view, const Cluster *cluster) {
    if (!view->across) return false;
    const slong size = node->size, core = cluster->core;
    const double y = cluster->y_norm * patch_length(patch, core);
    double squares = 0, across = view->outer_across * y, along = 0,
           along_range = view->outer_along * y + 1e-9;
    for (slong a = 0; a < size; a++) {
        double entry = 0;
        for (slong r = 0; r < core; r++) entry += patch->middle[r] * view->across[a + r * size];
        squares += entry * entry;
    }
    for (slong r = 0; r < core; r++) {
        across += patch->half[r] * dense_norm(view->across + r * size, size) + 3 * node->image_error;
        along += patch->middle[r] * view->along[r];
        along_range += patch->half[r] * fabs(view->along[r]);
    }
    const double least_along = fabs(along) - along_range;
    return least_along > 0.1 && node_holds(node, (sqrt(squares) + across) / least_along + view->weights);
}

/* Row r of a form's core block times u is within the result of *value, its rounding included. */
static double enclose_row(double *value, const Patch *patch, const double *row, slong core) {
    double range = 0;
    *value = 0;
    for (slong s = 0; s < core; s++) {
        *value += row[s] * patch->middle[s];
        range += fabs(row[s]) * (patch->half[s] + 4 * LARGEST_CORE * ROUNDOFF);
    }
    return range;
}

/* S25a. */
static bool patch_excluded(const Patch *patch, const Locator *locator) {
    const Frame *frame = locator->frame;
    const slong core = locator->cluster.core;
    const double length = patch_length(patch, core);
    double motion[LARGEST_CORE] = {0}; /* bounds each entry of (core block of M - its centre) u */
    for (slong i = 0; i < frame->query->count; i++) {
        double value = 0, range = locator->cluster.error[i] * length * length;
        for (slong r = 0; r < core; r++) {
            double row;
            const double row_range = enclose_row(&row, patch, frame_column(frame, i, r), core);
            value += patch->middle[r] * row;
            /* For u = m + h, the form is m . G m + 2 h . G m + h . G h. */
            range += patch->half[r] * (2 * fabs(row) + row_range);
            for (slong s = 0; s < core; s++)
                range += 8 * LARGEST_CORE * ROUNDOFF * fabs(frame_column(frame, i, r)[s]);
            if (i < frame->query->weights) motion[r] += frame->radius[i] * (fabs(row) + row_range);
        }
        if (!(possible_signs(value, range * ROUND_UP) & frame->query->forms[i].signs)) return true;
    }
    for (slong r = 0; r < core; r++)
        if (fabs(frame->lambda[r]) * (fabs(patch->middle[r]) - patch->half[r]) >
            (motion[r] + locator->cluster.residual * length) * ROUND_UP)
            return true;
    return false;
}

/* Whether Newton's method leads from the patch to a new node. */
static bool discover(Locator *locator, const Patch *patch) {
    const Frame *frame = locator->frame;
    NodeBalls *nodes = locator->nodes;
    double *x = NEW(double, frame->n);
    for (slong r = 0; r < locator->cluster.core; r++)
        for (slong a = 0; a < frame->n; a++) x[a] += patch->middle[r] * frame->q[a + r * frame->stride];
    NodeBall node;
    const bool found = node_init(&node, frame->query, x, frame->centre, locator->box->fixed);
    flint_free(x);
    /* A value well away from 0 is better excluded by smaller boxes, which allow more drift. */
    bool fresh = found && fabs(node.centre[node.n + node.fixed]) < 100 * node.drift;
    for (slong i = locator->first; fresh && i < nodes->count; i++)
        fresh = nodes_differ(&node, nodes->items + i);
    if (fresh) *PUSH(nodes->items, nodes->count) = node;
    else if (found) node_clear(&node);
    return fresh;
}

static bool is_traced(Locator *locator, const Patch *patch) {
    const NodeBall *nodes = locator->nodes->items;
    for (slong i = 0; locator->first + i < locator->nodes->count; i++) {
        const NodeBall *node = nodes + locator->first + i;
        if (i == locator->view_count) {
            const View view = view_of(node, locator);
            *PUSH(locator->views, locator->view_count) = view;
        }
        if (in_ball(patch, node, locator->views + i, &locator->cluster)) return true;
    }
    return false;
}

static bool settle_patch(Locator *locator, Patch patch) {
    if (++locator->visits > MOST_PATCHES) return false;
    if (patch_excluded(&patch, locator) || is_traced(locator, &patch)) return true;
    slong widest = 0;
    for (slong r = 1; r < locator->cluster.core; r++)
        if (patch.half[r] > patch.half[widest]) widest = r;
    if (patch.half[widest] < locator->box->size / 2)
        return discover(locator, &patch) && is_traced(locator, &patch);
    patch.half[widest] /= 2;
    patch.middle[widest] -= patch.half[widest];
    if (!settle_patch(locator, patch)) return false;
    patch.middle[widest] += 2 * patch.half[widest];
    return settle_patch(locator, patch);
}

bool locate_points(NodeBalls *nodes, slong first, Frame *frame, const Box *box) {
    Locator locator = {.nodes = nodes, .first = first, .frame = frame, .box = box};
    const slong core = cluster_size(frame, 1, LARGEST_CORE);
    /* The images are those of the columns of q, which only a frame of its own has exactly. */
    bool ok = core && frame->near == frame->n && cluster_measure(&locator.cluster, frame, core);
    for (slong lead = 0; ok && lead < core; lead++) {
        Patch patch = {0};
        patch.middle[lead] = 1;
        for (slong r = 0; r < core; r++) patch.half[r] = r != lead;
        ok = settle_patch(&locator, patch);
    }
    for (slong i = 0; i < locator.view_count; i++) flint_free(locator.views[i].across);
    flint_free(locator.views);
    return ok;
}
