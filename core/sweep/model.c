/* This file is compiled for each width of vector. */
#include "sweep/model.h"

#include <math.h>

#include "floating/dense.h"

/* The vectors of a model, as rows. The forms are in slots, those of the axes first, and row slot * core + r
 * belongs to that form and that column of the core. */
typedef struct {
    slong core, axes, count, width;
    slong forms[MAX_SWEEP_FORMS]; /* by slot */
    Padded flipped;               /* K a */
    Padded stack;                 /* a, and below it A K a for each slot's A, all `width` apart */
    Padded dots;                  /* stack times flipped^T */
    double *free;                 /* the rest of the scratch */
} Vectors;

INLINED double *entry(Padded m, slong i, slong j) { return m.at + i + j * m.across; }
INLINED slong row_of(const Vectors *v, slong slot, slong r) { return slot * v->core + r; }
/* The row of the stack with A K a, for the A of slot `outer`. */
INLINED slong image_of(const Vectors *v, slong outer, slong slot, slong r) {
    return (1 + outer) * v->width + row_of(v, slot, r);
}

static Padded take_scratch(Vectors *v, slong rows, slong columns) {
    const Padded m = padded_at(v->free, rows, columns, (rows + LANES - 1) / LANES * LANES);
    v->free += m.across * columns;
    return m;
}

static Padded stack_part(const Vectors *v, slong part) {
    return padded_at(v->stack.at + part * v->width, v->flipped.rows, v->stack.columns, v->stack.across);
}

static Padded gram_of(Vectors *v, Padded rows) {
    const Padded gram = take_scratch(v, rows.rows, rows.rows);
    padded_product(gram, rows, padded_transposed(rows), LOWER_TRIANGLE);
    return gram;
}

/* Sets a, K a and their images. `spread` gets sum |(K a)_j| scale_j for each row. */
static void fill_vectors(Vectors *v, double *spread, const Frame *frame) {
    const slong n = frame->n, lanes = v->width / LANES;
    const Padded unscaled = take_scratch(v, v->flipped.rows, n);
    for (slong p = 0; p < v->width; p++) {
        const slong form = v->forms[FLINT_MIN(p / v->core, v->count - 1)], r = p % v->core;
        const double *column = frame_column(frame, form, r);
        const double *solution = frame->far_solutions + (MAX_CORE * form + r) * frame->stride;
        for (slong j = 0; j < n; j++) *entry(v->stack, p, j) = column[j];
        for (slong j = frame->near; j < n; j++) *entry(v->flipped, p, j) = solution[j];
        spread[p] = 0;
    }
    for (slong j = 0; j < n; j++) {
        Lanes *a = (Lanes *)entry(v->stack, 0, j), *flipped = (Lanes *)entry(v->flipped, 0, j);
        const double scale = frame->scale[j];
        for (slong i = 0; i < lanes; i++) {
            a[i] *= scale;
            flipped[i] = j < frame->near ? a[i] * copysign(1, frame->lambda[j]) : flipped[i] * (1 / scale);
            ((Lanes *)entry(unscaled, 0, j))[i] = flipped[i] * scale;
            ((Lanes *)spread)[i] += lanes_abs(flipped[i] * scale);
        }
    }
    for (slong slot = 0; slot < v->count; slot++)
        padded_product(stack_part(v, 1 + slot), unscaled, frame_matrix(frame, frame->forms, v->forms[slot]),
                       WHOLE_MATRIX);
    for (slong j = 0; j < n; j++) {
        const double scale = frame->scale[j];
        for (slong i = lanes; i < lanes * (1 + v->count); i++) ((Lanes *)entry(v->stack, 0, j))[i] *= scale;
    }
    padded_product(v->dots, v->stack, padded_transposed(v->flipped), WHOLE_MATRIX);
}

/* S29: how far the computed K a may be from the true one, relative to the bounds on |a|. It is 0 where K is a
 * diagonal of signs. */
static double solution_error(const Model *model, const Vectors *v, const double *a_norms) {
    const Frame *frame = model->frame;
    double of_images = model->outer_error, largest = 0;
    for (slong i = 0; i < frame->query->weights; i++)
        of_images += model->dot_rounding * fabs(frame->centre[i]) * model->norms.forms[i];
    for (slong p = 0; frame->near < frame->n && p < v->flipped.rows; p += LANES) {
        Lanes residuals = {0}, lengths = {0};
        for (slong j = 0; j < frame->n; j++) {
            const Lanes flipped = *(Lanes *)entry(v->flipped, p, j);
            Lanes residual = -*(Lanes *)entry(v->stack, p, j);
            for (slong slot = 0; slot < v->count; slot++)
                if (v->forms[slot] < frame->query->weights)
                    residual += frame->centre[v->forms[slot]] *
                                *(Lanes *)entry(v->stack, (1 + slot) * v->width + p, j);
            residuals += residual * residual;
            lengths += flipped * flipped;
        }
        for (slong i = 0; i < FLINT_MIN(LANES, v->flipped.rows - p); i++)
            largest =
                larger_bound(largest, (sqrt(residuals[i]) + of_images * sqrt(lengths[i]) + UNDERFLOW_SLACK) /
                                              a_norms[p + i] +
                                          SUM_SLACK);
    }
    return largest < 0.1 ? largest * ROUND_UP : INFINITY;
}

/* S10e: sets column r of the shares of some vectors in the square of their weighted sum. They are these rows,
 * in increasing order. */
INLINED void set_shares(ColumnPair *shares, slong r, const slong *rows, const double *weights, slong count,
                        Padded gram) {
    for (slong p = 0; p < count; p++) {
        double own = weights[p] * weights[p] * *entry(gram, rows[p], rows[p]);
        for (slong q = 0; q < p; q++) {
            const double term = weights[p] * weights[q] * fabs(*entry(gram, rows[p], rows[q]));
            shares[q][r] += term;
            own += term;
        }
        shares[p][r] = own;
    }
}

/* S10c to S10e. */
static void measure_columns(Model *model, Vectors *v, const double *spread, const double *radii) {
    const Padded gram = gram_of(v, stack_part(v, 0));
    double a_norms[MAX_CORE * MAX_SWEEP_FORMS];
    for (slong p = 0; p < gram.rows; p++)
        a_norms[p] = sqrt(*entry(gram, p, p)) * ROUND_UP + model->column_error + UNDERFLOW_SLACK;
    const double inexact = solution_error(model, v, a_norms);
    if (inexact != 0) model->dot_rounding = 2 * model->dot_rounding + 3 * inexact;
    for (slong slot = 0; slot < v->count; slot++) {
        double a_norm[MAX_CORE] = {0}, a_dot_error[MAX_CORE] = {0};
        for (slong r = 0; r < v->core; r++) {
            a_norm[r] = a_norms[row_of(v, slot, r)];
            /* The error is large only beside a small eigenvalue, where a symmetric system's column is not. */
            a_dot_error[r] = model->frame->entry_error * spread[row_of(v, slot, r)] * ROUND_UP +
                             inexact * a_norm[r] * model->column_error;
        }
        by_column(&model->forms[v->forms[slot]].a_norm, a_norm);
        by_column(&model->forms[v->forms[slot]].a_dot_error, a_dot_error);
    }
    for (slong r = 0; r < v->core; r++) {
        slong rows[MAX_SWEEP_FORMS];
        for (slong k = 0; k < v->axes; k++) rows[k] = row_of(v, k, r);
        set_shares(model->b_shares, r, rows, radii, v->axes, gram);
    }
}

/* The pairs of a slot and an axis, by the later of the two. The pairs of axes come first. */
INLINED slong pair_of(const Vectors *v, slong slot, slong k) {
    const slong later = FLINT_MAX(slot, k), among_axes = FLINT_MIN(later, v->axes);
    return among_axes * (among_axes + 1) / 2 + (later - among_axes) * v->axes + FLINT_MIN(slot, k);
}

/* S10f and S10g, from the vectors T = A_k K a_i + A_i K a_k of one column. Each is off by at most
 * `dot_rounding` times its size. */
static void measure_second_order(Model *model, Vectors v, slong r, const double *radii) {
    const Padded t = take_scratch(&v, pair_of(&v, v.count, 0), v.stack.columns);
    slong rows[MAX_AXIS_PAIRS] = {0};
    double weights[MAX_AXIS_PAIRS] = {0}, sizes[MAX_AXIS_PAIRS + MAX_SWEEP_FORMS] = {0};
    for (slong p = t.rows; p < t.across; p++)
        for (slong j = 0; j < t.columns; j++) *entry(t, p, j) = 0;
    for (slong slot = 0, p = 0; slot < v.count; slot++)
        for (slong k = 0; k <= slot && k < v.axes; k++, p++) {
            const slong first = image_of(&v, k, slot, r), second = image_of(&v, slot, k, r);
            for (slong j = 0; j < t.columns; j++)
                *entry(t, p, j) = *entry(v.stack, first, j) + *entry(v.stack, second, j);
            const slong i = v.forms[slot], axis = v.forms[k];
            sizes[p] = model->norms.forms[axis] * model->forms[i].a_norm.s[r] +
                       model->norms.forms[i] * model->forms[axis].a_norm.s[r];
            if (slot >= v.axes) continue;
            rows[p] = p;
            weights[p] = radii[k] * radii[slot] / (k == slot ? 2 : 1);
        }
    const Padded gram = gram_of(&v, t);
    for (slong p = 0; p < t.rows; p++)
        for (slong q = 0; q <= p; q++)
            *entry(gram, p, q) = fabs(*entry(gram, p, q)) + 3 * model->dot_rounding * sizes[p] * sizes[q];
    const slong pairs = pair_of(&v, v.axes, 0);
    set_shares(model->ekb_shares, r, rows, weights, pairs, gram);
    for (slong slot = 0; slot < v.count; slot++) {
        for (slong k = 0; k < v.axes; k++) rows[k] = pair_of(&v, slot, k);
        set_shares(model->forms[v.forms[slot]].t_shares, r, rows, radii, v.axes, gram);
    }
}

/* a_i . K a_k and a_i . K A K a_k, for columns r and s. */
INLINED double plain_dot(const Vectors *v, slong i, slong r, slong k, slong s) {
    return *entry(v->dots, row_of(v, k, s), row_of(v, i, r));
}

INLINED double outer_dot(const Vectors *v, slong i, slong r, slong outer, slong k, slong s) {
    return *entry(v->dots, image_of(v, outer, k, s), row_of(v, i, r));
}

/* The polynomial of S13: G - 2 a . K b + 2 a . K E K b + (K b) . A K b. */
INLINED void expand_form(ModelPolynomial *q, const Vectors *v, slong i, slong r, slong s) {
    for (slong k = 0; k < v->axes; k++) {
        q->slope[k][r + s] = -(plain_dot(v, i, r, k, s) + plain_dot(v, i, s, k, r));
        for (slong l = 0; l <= k; l++)
            q->curve[k][l][r + s] = q->curve[l][k][r + s] =
                (outer_dot(v, i, r, k, l, s) + outer_dot(v, i, s, k, l, r) + outer_dot(v, k, r, i, l, s)) +
                (outer_dot(v, i, r, l, k, s) + outer_dot(v, i, s, l, k, r) + outer_dot(v, l, r, i, k, s));
    }
}

/* The polynomial of S12: the core block of M, less b . K b. */
INLINED void expand_schur(ModelPolynomial *q, const Vectors *v, const Frame *frame, slong r, slong s) {
    q->value[r + s] = r == s ? frame->lambda[r] : 0;
    for (slong k = 0; k < v->axes; k++) {
        q->slope[k][r + s] = frame_column(frame, v->forms[k], r)[s];
        for (slong l = 0; l <= k; l++)
            q->curve[k][l][r + s] = q->curve[l][k][r + s] =
                -(plain_dot(v, k, r, l, s) + plain_dot(v, l, r, k, s));
    }
}

static void expand(Model *model, const Vectors *v) {
    for (slong r = 0; r < v->core; r++)
        for (slong s = r; s < v->core; s++) {
            expand_schur(&model->schur, v, model->frame, r, s);
            for (slong slot = 0; slot < v->count; slot++) {
                ModelPolynomial *q = &model->forms[v->forms[slot]].taylor;
                q->value[r + s] = frame_column(model->frame, v->forms[slot], r)[s];
                expand_form(q, v, slot, r, s);
            }
        }
}

static SideVector measure_side(const double *vector, const Frame *frame, slong core) {
    const slong n = frame->n;
    SideVector side = {0};
    if (!vector) return side;
    side.entry_error =
        dense_congruence_error(dense_norm(vector, n), 1 + frame->q_norm, n * n + MAX_SWEEP_FORMS) +
        frame->drift * frame->q_norm;
    double squares = 0;
    for (slong a = 0; a < n; a++) {
        const double product = dense_dot(frame->q + a * frame->stride, vector, n);
        const double scaled = (fabs(product) + side.entry_error) * frame->scale[a];
        if (a < core) side.inner[a] = product;
        squares += scaled * scaled;
    }
    side.outer_norm = sqrt(squares) * ROUND_UP + UNDERFLOW_SLACK;
    return side;
}

static void measure_sides(Model *model, const Frame *frame) {
    const Query *query = frame->query;
    for (slong s = 0; s < query->side_count; s++) {
        const SideCondition *side = query->sides + s;
        for (slong i = 0; i <= query->weights; i++)
            model->sides[s][i] =
                measure_side(i < query->weights ? side->vectors[i] : side->constant, frame, model->core);
    }
}

static Vectors lay_out(const Frame *frame, slong core) {
    Vectors v = {.core = core, .axes = frame->axis_count, .count = frame->query->count, .free = frame->spare};
    for (slong i = 0, k = 0, others = v.axes; i < v.count; i++)
        v.forms[k < v.axes && frame->axes[k] == i ? k++ : others++] = i;
    v.flipped = take_scratch(&v, v.count * core, frame->n);
    v.width = v.flipped.across;
    v.stack = take_scratch(&v, (1 + v.count) * v.width, frame->n);
    v.dots = take_scratch(&v, v.stack.rows, v.flipped.rows);
    return v;
}

/* For a frame that is scaled for the model's core. */
static void complete(Model *model, const Frame *frame) {
    const double n = (double)frame->n;
    const slong core = model->core;
    model->is_built = true;
    /* S9a. A scale is rounded, so that it makes an eigenvalue +-1 only within a few roundings. */
    model->outer_error = frame->entry_error * frame->trace + SUM_SLACK;
    model->column_error = frame->entry_error * sqrt(frame->trace) * ROUND_UP;
    model->dot_rounding = (7 * n * ROUNDOFF + SUM_SLACK) * sqrt(n); /* S14 */
    model->outer_sign = 1;
    for (slong i = core; i < frame->n; i++) model->outer_sign *= frame->lambda[i] < 0 ? -1 : 1;
    double spread[MAX_CORE * MAX_SWEEP_FORMS + LANES], radii[MAX_SWEEP_FORMS];
    for (slong k = 0; k < frame->axis_count; k++) radii[k] = frame->radius[frame->axes[k]];
    Vectors v = lay_out(frame, core);
    fill_vectors(&v, spread, frame);
    measure_columns(model, &v, spread, radii);
    for (slong r = 0; r < core; r++) measure_second_order(model, v, r, radii);
    expand(model, &v);
    measure_sides(model, frame);
}

/* S10h: the outer block for a core of 1 is that for a core of 2, bordered by one row. */
static void border_norms(Model *one, const Model *two, const Frame *frame) {
    const double scale = frame->scale[1];
    double corner = 0, b_square = 0;
    for (slong i = 0; i < frame->query->count; i++) {
        const FormModel *form = two->forms + i;
        one->norms.forms[i] = block_norm(fabs(form->taylor.value[2]) * scale * scale,
                                         form->a_norm.s[1] * scale, two->norms.forms[i]);
    }
    for (slong k = 0; k < frame->axis_count; k++) {
        corner += frame->radius[frame->axes[k]] * fabs(two->schur.slope[k][2]);
        b_square += two->b_shares[k][1];
    }
    one->norms.change =
        block_norm(corner * scale * scale, (sqrt(b_square) + UNDERFLOW_SLACK) * scale, two->norms.change);
}

/* By the size of the core: beyond this change of the outer block, a model would exclude too little to pay. */
static const double WIDEST_CHANGE[MAX_CORE] = {0.4, 2.5};

void THIS_WIDTH(models_build)(Model *models, Frame *frame) {
    const slong most = FLINT_MIN(MAX_CORE, frame->n);
    for (slong core = 1; core <= most; core++) {
        models[core - 1].frame = frame;
        models[core - 1].core = core;
        models[core - 1].is_built = false;
    }
    Model *larger = models + most - 1;
    larger->norms = frame_outer_norms(frame, most);
    /* A segment is cleared from its centre, however long it is. */
    const bool segment = frame->axis_count <= 1;
    if (!segment && !(larger->norms.change < WIDEST_CHANGE[most - 1])) return;
    complete(larger, frame);
    if (most == 1) return;
    frame_scale(frame, 1);
    border_norms(models, larger, frame);
    if (segment || models->norms.change < WIDEST_CHANGE[0]) complete(models, frame);
}
