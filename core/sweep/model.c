#include "sweep/model.h"

#include <math.h>

#include "floating/dense.h"
#include "floating/padded.h"

static void measure_coupling(Model *model, Frame *frame) {
    const Query *query = frame->query;
    const slong n = frame->n, stride = frame->stride, core = model->core;
    double *columns = frame->outer, *flipped = columns + query->count * core * stride;
    for (slong i = 0; i < query->count; i++)
        for (slong r = 0; r < core; r++) {
            const double *source = frame_column(frame, i, r);
            double *column = columns + (i * core + r) * stride;
            for (slong a = 0; a < stride; a++) {
                column[a] = source[a] * frame->scale[a];
                flipped[a] = fabs(column[a]);
            }
            /* The error is large only beside a small eigenvalue, where a column of a symmetric system is not.
             */
            model->blur[i][r] = frame->noise * padded_dot(flipped, frame->scale, stride) * ROUND_UP;
            for (slong s = 0; s < core; s++) model->inner[i][r][s] = source[s];
            model->length[i][r] =
                sqrt(padded_dot(column, column, stride)) * ROUND_UP + model->coupling_noise + UNDERFLOW_SLACK;
        }
    for (slong k = 0; k < query->weights; k++)
        for (slong s = 0; s < core; s++) {
            const double *column = columns + (k * core + s) * stride;
            for (slong a = 0; a < stride; a++) flipped[a] = column[a] * copysign(1, frame->lambda[a]);
            for (slong i = k; i < query->count; i++)
                for (slong r = 0; r < core; r++)
                    model->bend[i][k][r][s] = model->bend[k][i][s][r] =
                        padded_dot(columns + (i * core + r) * stride, flipped, stride);
            for (slong i = 0; i <= k; i++)
                model->overlap[i][k][s] = model->overlap[k][i][s] =
                    fabs(padded_dot(columns + (i * core + s) * stride, column, stride)) +
                    model->dot_slack * model->length[i][s] * model->length[k][s];
        }
    model->outer_sign = 1;
    for (slong i = core; i < n; i++) model->outer_sign *= frame->lambda[i] < 0 ? -1 : 1;
}

static SideVector measure_side(const double *vector, const Frame *frame, slong core) {
    const slong n = frame->n;
    SideVector side = {0};
    if (!vector) return side;
    side.noise = dense_congruence_error(dense_norm(vector, n), 1 + frame->q_norm, n + MAX_SWEEP_FORMS) +
                 frame->drift * frame->q_norm;
    double squares = 0;
    for (slong a = 0; a < n; a++) {
        const double entry = dense_dot(frame->q + a * frame->stride, vector, n);
        const double scaled = (fabs(entry) + side.noise) * frame->scale[a];
        if (a < core) side.inner[a] = entry;
        squares += scaled * scaled;
    }
    side.length = sqrt(squares) * ROUND_UP + UNDERFLOW_SLACK;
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

/* The outer block for a core of 1 is that for a core of 2, bordered by one row. */
static void extend_outer(Model *one, const Model *two, const Frame *frame) {
    const double scale = frame->scale[1];
    double corner = 0, border = 0;
    for (slong i = 0; i < frame->query->count; i++)
        one->outer_norm[i] = block_norm(fabs(two->inner[i][1][1]) * scale * scale, two->length[i][1] * scale,
                                        two->outer_norm[i]);
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        corner += frame->radius[i] * fabs(two->inner[i][1][1]);
        for (slong l = 0; l < frame->axis_count; l++)
            border += frame->radius[i] * frame->radius[frame->axes[l]] * two->overlap[i][frame->axes[l]][1];
    }
    one->rho = block_norm(corner * scale * scale, sqrt(border) * scale, two->rho);
}

slong models_build(Model *models, Frame *frame) {
    const slong most = FLINT_MIN(MAX_CORE, frame->n);
    for (slong core = most; core >= 1; core--) {
        Model *model = models + core - 1;
        model->frame = frame;
        model->core = core;
        if (core == most) {
            model->rho = frame_outer_norms(model->outer_norm, frame, core);
        } else {
            frame_scale(frame, core);
            extend_outer(model, model + 1, frame);
        }
        /* A scale is rounded, so that it makes an eigenvalue +-1 only within a few roundings. */
        model->outer_noise = frame->noise * frame->trace + SUM_SLACK;
        model->coupling_noise = frame->noise * sqrt(frame->trace) * ROUND_UP;
        /* A dot product rounds n times. The rest is for its scaled entries, and the sums that it enters. */
        model->dot_slack = (double)frame->n * ROUNDOFF + SUM_SLACK;
        measure_coupling(model, frame);
        measure_sides(model, frame);
    }
    return most;
}
