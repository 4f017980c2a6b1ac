/* Multiple eigenvalues, as symmetric systems have. A kernel vector then lies near the cluster's
 * eigenspace, and a combination of the conditions that is definite there excludes it. */
#include <math.h>

#include "floating/definite.h"
#include "floating/dense.h"
#include "sweep/model.h"

static const double LEAST_GAP = 6;

/* The number of eigenvalues below the widest gap, if that is wide and they are over two. */
static slong cluster_size(const Frame *frame) {
    const slong n = frame->search->n;
    double drift = frame->noise, widest = LEAST_GAP;
    slong size = 0;
    for (slong k = 0; k < frame->axis_count; k++)
        drift += frame->radius[frame->axes[k]] * frame->search->forms[frame->axes[k]].norm / sqrt((double)n);
    for (slong c = MAX_CORE + 1; c <= n; c++) {
        const double next =
            c < n ? fabs(frame->lambda[frame->order[c]]) : frame->search->forms[0].norm / sqrt((double)n);
        const double gap = next / (fabs(frame->lambda[frame->order[c - 1]]) + drift);
        if (gap > widest) widest = gap, size = c;
    }
    return size;
}

/* Copies a form's core block, and bounds its scaled coupling and outer blocks by Frobenius norms. */
static void cut_form(double *inner, double *coupling, double *outer, const Frame *frame, slong form,
                     slong core, double trace) {
    const slong n = frame->search->n;
    double squares[2] = {0, 0};
    for (slong j = 0; j < n; j++) {
        const double *column = frame_form(frame, form) + frame->order[j] * n;
        const double scale = j < core ? 1 : frame->scale[frame->order[j]];
        for (slong i = 0; i < n; i++) squares[j >= core] += pow(column[i] * frame->scale[i] * scale, 2);
        for (slong i = 0; j < core && i < core; i++) inner[i + j * core] = column[frame->order[i]];
    }
    *coupling = (sqrt(squares[0]) + frame->noise * sqrt(trace * (double)core)) * ROUND_UP;
    *outer = (sqrt(squares[1]) + frame->noise * trace) * ROUND_UP;
}

bool cluster_excludes(Frame *frame) {
    const Search *search = frame->search;
    const slong core = cluster_size(frame), area = core * core;
    if (!core) return false;
    const double trace = frame_scale(frame, core);
    double *blocks = NEW(double, (search->count + 1) * area), *sum = blocks + search->count * area;
    double coupling[MAX_SWEEP_FORMS] = {0}, outer[MAX_SWEEP_FORMS] = {0}, weights[MAX_SWEEP_FORMS];
    const double *inner[MAX_SWEEP_FORMS];
    int signs[MAX_SWEEP_FORMS];
    for (slong i = 0; i < search->count; i++) {
        cut_form(blocks + i * area, coupling + i, outer + i, frame, i, core, trace);
        inner[i] = blocks + i * area, signs[i] = search->forms[i].sign;
    }
    double rho = frame->noise * trace + 1e-9, reach = frame->noise * sqrt(trace * (double)core);
    for (slong k = 0; k < frame->axis_count; k++) {
        rho += frame->radius[frame->axes[k]] * outer[frame->axes[k]];
        reach += frame->radius[frame->axes[k]] * coupling[frame->axes[k]];
    }
    bool excluded = rho < 0.9 && definite_propose(weights, inner, signs, search->count, core);
    if (excluded) {
        const double y = reach / (1 - rho);
        double error = 0;
        for (slong i = 0; i < search->count; i++) {
            error +=
                fabs(weights[i]) * (2 * coupling[i] * y + outer[i] * y * y + frame->noise * (double)core);
            for (slong a = 0; a < area; a++) sum[a] += weights[i] * inner[i][a];
        }
        excluded = definite_margin(sum, core) > error * ROUND_UP;
    }
    flint_free(blocks);
    return excluded;
}
