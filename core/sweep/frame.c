/* The linear algebra of a box: everything that costs n^2 or more. */
#include <math.h>

#include "floating/dense.h"
#include "sweep/model.h"

/* Added to rho, it covers the relative rounding of sums of up to 10^6 scaled terms. */
static const double RELATIVE_SLACK = 1e-9;

void frame_init(Frame *frame, const Search *search) {
    const slong n = search->n;
    *frame = (Frame){
        .search = search, .q = NEW(double, (search->count + 4) * n * n + 2 * n), .order = NEW(slong, n)};
    frame->forms = frame->q + n * n;
    frame->work = frame->forms + search->count * n * n;
    frame->lambda = frame->work + 3 * n * n;
    frame->scale = frame->lambda + n;
}

void frame_clear(Frame *frame) { flint_free(frame->q), flint_free(frame->order); }

static void add_multiple(double *restrict sum, double factor, const double *restrict term, slong length) {
    for (slong i = 0; i < length; i++) sum[i] += factor * term[i];
}

static void sort_by_size(Frame *frame) {
    const slong n = frame->search->n;
    slong above = 0;
    while (above < n && frame->lambda[above] < 0) above++;
    for (slong below = above - 1, i = 0; i < n; i++)
        frame->order[i] =
            below < 0 || (above < n && frame->lambda[above] < -frame->lambda[below]) ? above++ : below--;
}

bool frame_decompose(Frame *frame, const Box *box) {
    const Search *search = frame->search;
    const slong n = search->n, area = n * n;
    memset(frame->q, 0, (size_t)area * sizeof(double));
    frame->axis_count = 0;
    for (slong i = 0; i < search->weights; i++) {
        frame->centre[i] = (box->low[i] + box->high[i]) / 2;
        frame->radius[i] = (box->high[i] - box->low[i]) / 2 + 2 * ROUNDOFF;
        if (i != box->fixed) frame->axes[frame->axis_count++] = i;
        add_multiple(frame->q, frame->centre[i], search->forms[i].matrix, area);
    }
    if (!dense_eigen(frame->q, frame->lambda, n)) return false;
    sort_by_size(frame);

    const double q_norm = dense_column_norm(frame->q, n);
    double *residual = frame->work + area;
    memset(residual, 0, (size_t)area * sizeof(double));
    frame->noise = 0;
    for (slong i = 0; i < search->count; i++) {
        dense_congruence(frame->forms + i * area, search->forms[i].matrix, frame->q, frame->work, n);
        /* Doubled, for the few roundings that later sums of these entries make. */
        frame->noise += 2 * dense_congruence_error(search->forms[i].norm, q_norm, n + MAX_SWEEP_FORMS);
        if (i < search->weights) add_multiple(residual, frame->centre[i], frame_form(frame, i), area);
    }
    for (slong i = 0; i < n; i++) residual[i + i * n] -= frame->lambda[i];
    frame->noise += dense_norm(residual, area);
    return isfinite(frame->noise);
}

double frame_scale(Frame *frame, slong core) {
    const slong n = frame->search->n;
    for (slong i = 0; i < n; i++)
        frame->scale[frame->order[i]] = i < core ? 0 : 1 / sqrt(fabs(frame->lambda[frame->order[i]]));
    return dense_dot(frame->scale, frame->scale, n) * ROUND_UP;
}

/* The norm of the scaled outer block of sum factors[i] * form i. */
static double outer_norm(Frame *frame, const double *factors) {
    const slong n = frame->search->n;
    double *sum = frame->work + n * n;
    memset(sum, 0, (size_t)(n * n) * sizeof(double));
    for (slong i = 0; i < frame->search->count; i++)
        if (factors[i] != 0) add_multiple(sum, factors[i], frame_form(frame, i), n * n);
    for (slong j = 0; j < n; j++)
        for (slong i = 0; i < n; i++) sum[i + j * n] *= frame->scale[i] * frame->scale[j];
    return dense_spectral_bound(sum, frame->work, n);
}

/* The norm is convex and even in the offset, so half of the corners are enough. */
static void measure_outer(Model *model, Frame *frame, double trace) {
    const slong fixed = frame->axis_count == 1 ? 1 - frame->axes[0] : -1;
    for (slong i = 0; i < frame->search->count; i++) {
        double factors[MAX_SWEEP_FORMS] = {0};
        factors[i] = 1;
        if (i != fixed) model->outer_norm[i] = outer_norm(frame, factors);
    }
    /* On a segment, the form of weight 1 is diag(+-1) less a multiple of the other. */
    if (fixed >= 0)
        model->outer_norm[fixed] =
            (1 + frame->noise * trace + frame->centre[1 - fixed] * model->outer_norm[1 - fixed]) * ROUND_UP;
    model->rho =
        frame->axis_count == 1 ? frame->radius[frame->axes[0]] * model->outer_norm[frame->axes[0]] : 0;
    for (slong corner = 0; frame->axis_count > 1 && corner < WORD(1) << (frame->axis_count - 1); corner++) {
        double factors[MAX_SWEEP_FORMS] = {0};
        for (slong k = 0; k < frame->axis_count; k++)
            factors[frame->axes[k]] = (corner >> k & 1 ? -1 : 1) * frame->radius[frame->axes[k]];
        model->rho = fmax(model->rho, outer_norm(frame, factors));
    }
}

static void measure_coupling(Model *model, Frame *frame, double trace) {
    const Search *search = frame->search;
    const slong n = search->n, core = model->core;
    double *columns = NEW(double, (search->count * core + 1) * n),
           *flipped = columns + search->count * core * n;
    model->coupling_noise = frame->noise * sqrt(trace) * ROUND_UP;
    for (slong i = 0; i < search->count; i++)
        for (slong r = 0; r < core; r++) {
            const double *source = frame_form(frame, i) + frame->order[r] * n;
            double *column = columns + (i * core + r) * n;
            for (slong a = 0; a < n; a++) column[a] = source[a] * frame->scale[a];
            for (slong s = 0; s < core; s++) model->inner[i][r][s] = source[frame->order[s]];
            model->length[i][r] = dense_norm(column, n) + model->coupling_noise;
        }
    for (slong k = 0; k < search->weights; k++)
        for (slong s = 0; s < core; s++) {
            const double *column = columns + (k * core + s) * n;
            for (slong a = 0; a < n; a++) flipped[a] = frame->lambda[a] < 0 ? -column[a] : column[a];
            for (slong i = 0; i < search->count * core; i++)
                model->bend[i / core][k][i % core][s] = dense_dot(columns + i * n, flipped, n);
            for (slong i = 0; i <= k; i++)
                model->overlap[i][k][s] = model->overlap[k][i][s] =
                    fabs(dense_dot(columns + (i * core + s) * n, column, n));
        }
    model->outer_sign = 1;
    for (slong i = core; i < n; i++) model->outer_sign *= frame->lambda[frame->order[i]] < 0 ? -1 : 1;
    flint_free(columns);
}

/* The norm of a symmetric block matrix, from those of its blocks [a b; b c]. */
static double block_norm(double a, double b, double c) {
    return ((a + c) / 2 + sqrt((a - c) * (a - c) / 4 + b * b)) * ROUND_UP;
}

/* The outer block for a core of 1 is that for a core of 2, bordered by one row. */
static void extend_outer(Model *one, const Model *two, const Frame *frame) {
    const double scale = frame->scale[frame->order[1]];
    double corner = 0, border = 0;
    for (slong i = 0; i < frame->search->count; i++)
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
    const slong most = FLINT_MIN(MAX_CORE, frame->search->n);
    for (slong core = most; core >= 1; core--) {
        Model *model = models + core - 1;
        model->frame = frame, model->core = core;
        const double trace = frame_scale(frame, core);
        if (core == most) measure_outer(model, frame, trace);
        else extend_outer(model, model + 1, frame);
        measure_coupling(model, frame, trace);
        model->outer_noise = frame->noise * trace + RELATIVE_SLACK;
    }
    return most;
}
