/* Every comparison is written so that a NaN proves nothing. */
#include "sweep/leaves.h"

#include <math.h>

#include "base/range.h"
#include "floating/dense.h"
#include "sweep/taylor.h"

/* A side much narrower than this has no double in its middle. */
static const double NARROWEST_SIDE = 0x1p-44;
/* Below the sine of 44 degrees, by more than the rounding of a vector of length 1/2 or more (T3). */
static const double KERNEL_SINE = 0.69;
/* These choose only where to cut, and are fitted under `make bench SECTIONS=betti`. A box is
 * cheapest to tile when its outer block changes by about this much. */
static const double BEST_CHANGE = 0.5;
enum { HALVINGS = 4 };

typedef struct {
    Leaves *leaves;
    Children *children;
    const Model *model;   /* with a core of 2, for which its frame is scaled */
    slong outer_positive; /* how many of the outer eigenvalues are */
} Tiling;

typedef struct {
    double value, range;
} Entry;

/* The Schur complement S on a part, in a basis u, v of the core with S(v, v) not 0. */
typedef struct {
    TaylorPart part;
    double u[2], v[2];
    double tilt; /* bounds the t for which S(u + t v, v) = 0 */
    Range index;
} Elimination;

static double largest(Entry entry) { return fabs(entry.value) + entry.range; }

/* T1a: encloses x . P y. */
static Entry entry_between(const Taylor *p, const TaylorPart *part, const double *x, const double *y) {
    const double factors[3] = {x[0] * y[0], x[0] * y[1] + x[1] * y[0], x[1] * y[1]};
    double value = 0, error = 0, slopes[2] = {0};
    for (int i = 0; i < 3; i++) {
        value += factors[i] * p->value[i];
        error += fabs(factors[i]) * p->error[i] + SUM_SLACK * (fabs(p->value[i]) + p->range[i]);
        for (int k = 0; k < 2; k++) slopes[k] += factors[i] * p->slope[k][i];
    }
    error += part->radius[0] * fabs(slopes[0]) + part->radius[1] * fabs(slopes[1]);
    return (Entry){.value = value, .range = error * ROUND_UP + UNDERFLOW_SLACK};
}

/* T1b. v is proposed as the eigenvector of the larger eigenvalue at the centre. */
static bool eliminate(Elimination *e, const Tiling *tiling, const Box *box) {
    if (!model_restrict(&e->part, tiling->model, box)) return false;
    Taylor s;
    model_schur(&s, tiling->model, &e->part);
    const double sign = copysign(1, s.value[0] + s.value[2]);
    const double angle = atan2(2 * sign * s.value[1], sign * (s.value[0] - s.value[2])) / 2;
    e->v[0] = e->u[1] = cos(angle);
    e->v[1] = sin(angle);
    e->u[0] = -e->v[1];
    const Entry pivot = entry_between(&s, &e->part, e->v, e->v),
                rest = entry_between(&s, &e->part, e->u, e->u);
    if (!(fabs(pivot.value) > pivot.range)) return false;
    const double mixed = largest(entry_between(&s, &e->part, e->u, e->v));
    e->tilt = mixed / (fabs(pivot.value) - pivot.range) * ROUND_UP;
    const int signs = possible_signs(rest.value, (rest.range + e->tilt * mixed) * ROUND_UP);
    const slong others = tiling->outer_positive + (pivot.value > 0);
    e->index = (Range){others + (signs == SIGN_POSITIVE), others + (signs != SIGN_NEGATIVE)};
    return true;
}

/* T1c: the derivative along an axis is that weight's form, at u + t v. */
static bool is_monotone(const Elimination *e, const Model *model, int k) {
    Taylor p;
    model_form(&p, model, &e->part, model->frame->axes[k]);
    const Entry slope = entry_between(&p, &e->part, e->u, e->u);
    const double tilted = e->tilt * (2 * largest(entry_between(&p, &e->part, e->u, e->v)) +
                                     e->tilt * largest(entry_between(&p, &e->part, e->v, e->v)));
    return fabs(slope.value) > (slope.range + tilted) * ROUND_UP;
}

/* The side of a box at the low end of axis k, for 0, or at the high end. */
static Box side_of(const Tiling *tiling, Box box, int k, int end) {
    const slong i = tiling->model->frame->axes[k];
    box.low[i] = box.high[i] = end ? box.high[i] : box.low[i];
    return box;
}

/* Whether the curve misses the two edges along axis k, or can cross each only once. */
static bool has_simple_edges(const Tiling *tiling, const Box *box, int k) {
    for (int end = 0; end < 2; end++) {
        const Box edge = side_of(tiling, *box, 1 - k, end);
        Elimination e;
        if (!eliminate(&e, tiling, &edge)) return false;
        if (e.index.low < e.index.high && !is_monotone(&e, tiling->model, k)) return false;
    }
    return true;
}

static bool read_corners(Leaf *leaf, const Tiling *tiling, const Box *box) {
    for (int c = 0; c < 4; c++) {
        const Box corner = side_of(tiling, side_of(tiling, *box, 0, c & 1), 1, c >> 1);
        Elimination e;
        if (!eliminate(&e, tiling, &corner) || e.index.low < e.index.high) return false;
        leaf->indices[c] = e.index.low;
    }
    return true;
}

static bool has_arc(const Leaf *leaf) {
    const slong *indices = leaf->indices;
    return indices[0] != indices[1] || indices[0] != indices[2] || indices[0] != indices[3];
}

/* T3: a new vector Q u, or NULL if the kernel may be too far from it. */
static double *kernel_vector(const Elimination *e, const Frame *frame) {
    double *vector = NEW(double, frame->n), distance = 0;
    for (int r = 0; r < 2; r++) {
        const double tilted = e->tilt * fabs(e->v[r]);
        distance += tilted + (fabs(e->u[r]) + tilted) * sqrt(frame->trace) * e->part.z_norm.s[r];
        for (slong a = 0; a < frame->n; a++) vector[a] += e->u[r] * frame->q[r * frame->stride + a];
    }
    const double length = sqrt(dense_dot(vector, vector, frame->n));
    if (length > 0.5 && distance * frame->q_norm < KERNEL_SINE * length) return vector;
    flint_free(vector);
    return NULL;
}

/* Appends the part, if it is proved to be a leaf. */
static bool add_leaf(const Tiling *tiling, const Box *box) {
    const Frame *frame = tiling->model->frame;
    Elimination e;
    if (!eliminate(&e, tiling, box)) return false;
    Leaf leaf = {.fixed = box->fixed};
    memcpy(leaf.low, box->low, sizeof leaf.low);
    memcpy(leaf.high, box->high, sizeof leaf.high);
    for (int c = 0; c < 4; c++) leaf.indices[c] = e.index.low;
    if (e.index.low < e.index.high) {
        const bool monotone[2] = {is_monotone(&e, tiling->model, 0), is_monotone(&e, tiling->model, 1)};
        if (!monotone[0] && !monotone[1]) return false;
        for (int k = 0; k < 2; k++)
            if (!monotone[k] && !has_simple_edges(tiling, box, k)) return false;
        if (!read_corners(&leaf, tiling, box)) return false;
    }
    if (frame->query->trace == TRACE_KERNEL && has_arc(&leaf)) {
        leaf.kernel = kernel_vector(&e, frame);
        if (!leaf.kernel) return false;
    }
    *PUSH(tiling->leaves->items, tiling->leaves->count) = leaf;
    return true;
}

void leaves_truncate(Leaves *leaves, slong count) {
    while (leaves->count > count) flint_free(leaves->items[--leaves->count].kernel);
}

/* The last two leaves are the halves of a part. Without an arc they are one leaf. */
static void merge_halves(Leaves *leaves) {
    Leaf *halves = leaves->items + leaves->count - 2;
    if (has_arc(halves) || has_arc(halves + 1)) return;
    memcpy(halves[0].high, halves[1].high, sizeof halves->high);
    leaves->count--;
}

/* It leaves at most one child: the least of the parts that holds all that is unsettled. */
static void tile(const Tiling *tiling, const Box *box, int halvings) {
    Leaves *leaves = tiling->leaves;
    Children *children = tiling->children;
    const slong first_leaf = leaves->count, first_child = children->count, axis = box_widest_axis(box, 3);
    if (add_leaf(tiling, box)) return;
    if (halvings && box_side(box, axis) > NARROWEST_SIDE) {
        Box halves[2] = {*box, *box};
        halves[0].high[axis] = halves[1].low[axis] = (box->low[axis] + box->high[axis]) / 2;
        for (int h = 0; h < 2; h++) tile(tiling, halves + h, halvings - 1);
        if (children->count == first_child && leaves->count == first_leaf + 2) merge_halves(leaves);
        if (children->count < first_child + 2) return;
    }
    leaves_truncate(leaves, first_leaf);
    children->count = first_child;
    *PUSH(children->items, children->count) = *box;
}

void leaves_tile(Leaves *leaves, Children *children, Model *models, Frame *frame, const Box *box) {
    IN_USE(models_build)(models, frame);
    frame_scale(frame, 2);
    Tiling tiling = {.leaves = leaves, .children = children, .model = models + 1};
    for (slong j = 2; j < frame->n; j++) tiling.outer_positive += frame->lambda[j] > 0;
    if (add_leaf(&tiling, box)) return;
    /* In a narrow box a large change is the mark of a multiple eigenvalue, which no cut removes. */
    const double share = box_diagonal(box, 3) > 1e-3 ? BEST_CHANGE / tiling.model->norms.change : 1;
    Children cells = {0};
    divide_evenly(&cells, box, 3, fmax(0.1, fmin(share, 0.75)));
    for (slong c = 0; c < cells.count; c++)
        tile(&tiling, cells.items + c, tiling.model->is_built ? HALVINGS : 0);
    flint_free(cells.items);
}
