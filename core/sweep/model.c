#include "sweep/model.h"

#include <math.h>

#include "floating/dense.h"
#include "floating/lanes.h"
#include "floating/padded.h"

/* The vectors of a model. Column p = form * core + r belongs to that form and that column of the core. */
typedef struct {
    slong stride, core, width;
    double *coupling; /* a */
    double *flipped;  /* J a */
    double *images;   /* A J a, for each form's A in eja_norm */
} Columns;

INLINED const double *coupling_of(const Columns *c, slong form, slong r) {
    return c->coupling + (form * c->core + r) * c->stride;
}

INLINED const double *flipped_of(const Columns *c, slong form, slong r) {
    return c->flipped + (form * c->core + r) * c->stride;
}

INLINED const double *image_of(const Columns *c, slong outer, slong form, slong r) {
    return c->images + (outer * c->width + form * c->core + r) * c->stride;
}

/* sum += x y, lane by lane. */
INLINED void add_products(Lanes *sum, const double *x, const double *y, const Columns *c) {
    for (slong v = 0; v < c->stride / LANES; v++) *sum += ((const Lanes *)x)[v] * ((const Lanes *)y)[v];
}

INLINED double dot(const double *x, const double *y, const Columns *c) {
    Lanes sum = {0};
    add_products(&sum, x, y, c);
    return lanes_total(&sum);
}

VECTORISED static void fill_columns(Model *model, const Columns *c, const Frame *frame) {
    const slong count = frame->query->count, stride = c->stride, used = count * c->core;
    double *scaled = c->images + count * c->width * stride;
    const double *restrict scale = frame->scale, *restrict lambda = frame->lambda;
    for (slong i = 0; i < count; i++) {
        double a_norm[MAX_CORE] = {0}, a_dot_error[MAX_CORE] = {0};
        for (slong r = 0; r < c->core; r++) {
            const slong start = (i * c->core + r) * stride;
            const double *restrict source = frame_column(frame, i, r);
            double *restrict column = c->coupling + start, *restrict flipped = c->flipped + start;
            double *restrict twice = scaled + start, *restrict sizes = c->images;
            for (slong a = 0; a < stride; a++) {
                column[a] = source[a] * scale[a];
                flipped[a] = column[a] * copysign(1, lambda[a]);
                twice[a] = flipped[a] * scale[a];
                sizes[a] = fabs(column[a]);
            }
            a_norm[r] = sqrt(dot(column, column, c)) * ROUND_UP + model->column_error + UNDERFLOW_SLACK;
            /* The error is large only beside a small eigenvalue, where a symmetric system's column is not. */
            a_dot_error[r] = frame->entry_error * dot(sizes, scale, c) * ROUND_UP;
        }
        by_column(&model->forms[i].a_norm, a_norm);
        by_column(&model->forms[i].a_dot_error, a_dot_error);
    }
    for (slong i = 0; i < count; i++) {
        Lanes *images = (Lanes *)(c->images + i * c->width * stride);
        padded_apply((double *)images, frame_column(frame, i, 0), scaled, used, frame->n);
        for (slong p = 0; p < used; p++)
            for (slong v = 0; v < stride / LANES; v++)
                images[v + p * stride / LANES] *= ((const Lanes *)scale)[v];
    }
}

/* The largest length of sum d_k v_k on the box, from the products of the v_k. It is at a corner (S10). */
INLINED double largest_length(double products[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS], const Frame *frame) {
    const slong axes = frame->axis_count;
    double largest = 0;
    for (slong corner = 0; 2 * corner < WORD(1) << axes; corner++) {
        double offset[MAX_SWEEP_FORMS], square = 0;
        for (slong k = 0; k < axes; k++) {
            offset[k] = (double)(1 - 2 * (corner >> k & 1)) * frame->radius[frame->axes[k]];
            double row = 0;
            for (slong l = 0; l < k; l++) row += offset[l] * products[k][l];
            square += offset[k] * (2 * row + offset[k] * products[k][k]);
        }
        largest = larger_bound(largest, square);
    }
    return sqrt(largest) * ROUND_UP + UNDERFLOW_SLACK;
}

/* S10e to S10g. */
VECTORISED static void measure_lengths(Model *model, const Columns *c, const Frame *frame) {
    const slong *axes = frame->axes;
    double e_terms = 0, b_terms[MAX_CORE] = {0}; /* the sums of the norms of the terms of E and of b */
    for (slong k = 0; k < frame->axis_count; k++) {
        e_terms += frame->radius[axes[k]] * model->forms[axes[k]].outer_norm;
        for (slong r = 0; r < c->core; r++) {
            b_terms[r] += frame->radius[axes[k]] * model->forms[axes[k]].a_norm.s[r];
            for (slong l = 0; l <= k; l++)
                model->gram[r][k][l] = dot(coupling_of(c, axes[k], r), coupling_of(c, axes[l], r), c);
        }
    }
    for (slong r = 0; r < c->core; r++) model->b_norm[r] = largest_length(model->gram[r], frame);
    for (slong i = 0; i < frame->query->count; i++) {
        FormModel *form = model->forms + i;
        double eja_norm[MAX_CORE] = {0}, ajb_norm[MAX_CORE] = {0};
        for (slong r = 0; r < c->core; r++) {
            double eja_gram[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS], ajb_gram[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS];
            for (slong k = 0; k < frame->axis_count; k++)
                for (slong l = 0; l <= k; l++) {
                    eja_gram[k][l] = dot(image_of(c, axes[k], i, r), image_of(c, axes[l], i, r), c);
                    ajb_gram[k][l] = dot(image_of(c, i, axes[k], r), image_of(c, i, axes[l], r), c);
                }
            eja_norm[r] = largest_length(eja_gram, frame) + model->dot_rounding * e_terms * form->a_norm.s[r];
            ajb_norm[r] =
                largest_length(ajb_gram, frame) + model->dot_rounding * form->outer_norm * b_terms[r];
        }
        by_column(&form->eja_norm, eja_norm);
        by_column(&form->ajb_norm, ajb_norm);
    }
}

/* The polynomial of S13: G - 2 a . J b + 2 a . J E J b + (J b) . A J b. */
INLINED void expand_form(ModelPolynomial *q, const Columns *c, const Frame *frame, slong i, slong r,
                         slong s) {
    q->value[r + s] = frame_column(frame, i, r)[s];
    for (slong k = 0; k < frame->axis_count; k++) {
        Lanes slope = {0};
        add_products(&slope, flipped_of(c, i, r), coupling_of(c, frame->axes[k], s), c);
        add_products(&slope, flipped_of(c, i, s), coupling_of(c, frame->axes[k], r), c);
        q->slope[k][r + s] = -lanes_total(&slope);
        for (slong l = 0; l <= k; l++) {
            Lanes curve = {0};
            for (int order = 0; order < 2; order++) {
                const slong first = frame->axes[order ? k : l], second = frame->axes[order ? l : k];
                add_products(&curve, flipped_of(c, i, r), image_of(c, first, second, s), c);
                add_products(&curve, flipped_of(c, i, s), image_of(c, first, second, r), c);
                add_products(&curve, flipped_of(c, first, r), image_of(c, i, second, s), c);
            }
            q->curve[k][l][r + s] = q->curve[l][k][r + s] = lanes_total(&curve);
        }
    }
}

/* The polynomial of S12: the core block of M, less b . J b. */
INLINED void expand_schur(ModelPolynomial *q, const Columns *c, const Frame *frame, slong r, slong s) {
    q->value[r + s] = r == s ? frame->lambda[r] : 0;
    for (slong k = 0; k < frame->axis_count; k++) {
        q->slope[k][r + s] = frame_column(frame, frame->axes[k], r)[s];
        for (slong l = 0; l <= k; l++) {
            Lanes curve = {0};
            add_products(&curve, flipped_of(c, frame->axes[k], r), coupling_of(c, frame->axes[l], s), c);
            add_products(&curve, flipped_of(c, frame->axes[l], r), coupling_of(c, frame->axes[k], s), c);
            q->curve[k][l][r + s] = q->curve[l][k][r + s] = -lanes_total(&curve);
        }
    }
}

VECTORISED static void expand(Model *model, const Columns *c, const Frame *frame) {
    for (slong r = 0; r < c->core; r++)
        for (slong s = r; s < c->core; s++) {
            expand_schur(&model->schur, c, frame, r, s);
            for (slong i = 0; i < frame->query->count; i++)
                expand_form(&model->forms[i].taylor, c, frame, i, r, s);
        }
}

static SideVector measure_side(const double *vector, const Frame *frame, slong core) {
    const slong n = frame->n;
    SideVector side = {0};
    if (!vector) return side;
    side.entry_error = dense_congruence_error(dense_norm(vector, n), 1 + frame->q_norm, n + MAX_SWEEP_FORMS) +
                       frame->drift * frame->q_norm;
    double squares = 0;
    for (slong a = 0; a < n; a++) {
        const double entry = dense_dot(frame->q + a * frame->stride, vector, n);
        const double scaled = (fabs(entry) + side.entry_error) * frame->scale[a];
        if (a < core) side.inner[a] = entry;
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

/* The norm of a symmetric block matrix, from those of its blocks [a b; b c]. */
static double block_norm(double a, double b, double c) {
    return ((a + c) / 2 + sqrt((a - c) * (a - c) / 4 + b * b)) * ROUND_UP;
}

/* S10h: the outer block for a core of 1 is that for a core of 2, bordered by one row. */
static void extend_outer(Model *one, const Model *two, const Frame *frame) {
    const double scale = frame->scale[1];
    double corner = 0;
    for (slong i = 0; i < frame->query->count; i++) {
        const FormModel *form = two->forms + i;
        one->forms[i].outer_norm = block_norm(fabs(form->taylor.value[2]) * scale * scale,
                                              form->a_norm.s[1] * scale, form->outer_norm);
    }
    for (slong k = 0; k < frame->axis_count; k++)
        corner += frame->radius[frame->axes[k]] * fabs(two->schur.slope[k][2]);
    one->rho = block_norm(corner * scale * scale, two->b_norm[1] * scale, two->rho);
}

/* For a frame that is scaled for the model's core. */
static void complete(Model *model, const Frame *frame) {
    const double n = (double)frame->n;
    /* S9a. A scale is rounded, so that it makes an eigenvalue +-1 only within a few roundings. */
    model->outer_error = frame->entry_error * frame->trace + SUM_SLACK;
    model->column_error = frame->entry_error * sqrt(frame->trace) * ROUND_UP;
    model->dot_rounding = (7 * n * ROUNDOFF + SUM_SLACK) * sqrt(n); /* S14 */
    model->outer_sign = 1;
    for (slong i = model->core; i < frame->n; i++) model->outer_sign *= frame->lambda[i] < 0 ? -1 : 1;
    Columns columns = {
        .stride = frame->stride, .core = model->core, .width = frame->width, .coupling = frame->columns};
    columns.flipped = columns.coupling + columns.width * columns.stride;
    columns.images = columns.flipped + columns.width * columns.stride;
    fill_columns(model, &columns, frame);
    measure_lengths(model, &columns, frame);
    expand(model, &columns, frame);
    measure_sides(model, frame);
}

slong models_build(Model *models, Frame *frame) {
    const slong most = FLINT_MIN(MAX_CORE, frame->n);
    double norms[MAX_SWEEP_FORMS];
    Model *model = models + most - 1;
    model->frame = models->frame = frame;
    model->core = most;
    model->rho = frame_outer_norms(norms, frame, most);
    for (slong i = 0; i < frame->query->count; i++) model->forms[i].outer_norm = norms[i];
    complete(model, frame);
    if (most == 1) return most;
    models->core = 1;
    frame_scale(frame, 1);
    extend_outer(models, model, frame);
    complete(models, frame);
    return most;
}
