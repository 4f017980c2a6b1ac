#include "sweep/cluster.h"

#include <math.h>

#include "floating/definite.h"
#include "floating/dense.h"

/* A narrow gap seldom pays, unless eigenvalues come in equal pairs: then little couples them to the rest.
 * Like the numbers of box.c, these and the 50 below affect only the time, and are fitted in the same way. */
static const double LEAST_GAP = 2.5, LEAST_GAP_IF_PAIRED = 1.2;

slong cluster_size(const Frame *frame, slong least, slong most) {
    const slong n = frame->n;
    const double typical = 1 / sqrt((double)n); /* an eigenvalue of a form of norm 1 */
    double motion = frame->entry_error;
    slong size = 0;
    for (slong k = 0; k < frame->axis_count; k++) motion += frame->radius[frame->axes[k]] * typical;
    bool paired = false;
    for (slong c = 1; c < FLINT_MIN(n, 3); c++)
        paired |= fabs(frame->lambda[c] - frame->lambda[c - 1]) < motion / 50;
    double widest = paired ? LEAST_GAP_IF_PAIRED : LEAST_GAP;
    for (slong c = least; c <= FLINT_MIN(most, frame->near); c++) {
        const double gap = (c < n ? fabs(frame->lambda[c]) : typical) / (fabs(frame->lambda[c - 1]) + motion);
        if (!(gap > widest)) continue;
        widest = gap;
        size = c;
    }
    return size;
}

/* The Frobenius norm of a form's scaled coupling block. */
static double coupling_norm(const Frame *frame, slong form, slong core) {
    double squares = 0;
    for (slong j = 0; j < core; j++)
        for (slong i = core; i < frame->n; i++) {
            const double entry = frame_column(frame, form, j)[i] * frame->scale[i];
            squares += entry * entry;
        }
    return sqrt(squares) * ROUND_UP + UNDERFLOW_SLACK;
}

bool cluster_measure(Cluster *cluster, Frame *frame, slong core) {
    const slong count = frame->query->count;
    double a_norm[MAX_SWEEP_FORMS];
    const OuterNorms outer = frame_outer_norms(frame, core);
    const double core_error = frame->entry_error * (double)core,
                 outer_error = frame->entry_error * frame->trace;
    const double column_error = frame->entry_error * sqrt(frame->trace * (double)core);
    const double rho = outer.change + outer_error + 8 * ROUNDOFF;
    if (!(rho < 0.9)) return false;
    for (slong i = 0; i < count; i++) a_norm[i] = coupling_norm(frame, i, core);
    double b_norm = column_error;
    for (slong k = 0; k < frame->axis_count; k++)
        b_norm += frame->radius[frame->axes[k]] * a_norm[frame->axes[k]];
    const double y = b_norm / (1 - rho) * ROUND_UP;
    *cluster = (Cluster){.core = core, .y_norm = y, .residual = (core_error + b_norm * y) * ROUND_UP};
    for (slong i = 0; i < count; i++) {
        double error = core_error;                       /* u . (G' - G) u */
        error += 2 * (a_norm[i] + column_error) * y;     /* 2 y . a' u */
        error += (outer.forms[i] + outer_error) * y * y; /* y . A' y */
        cluster->error[i] = error * ROUND_UP;
    }
    return true;
}

static bool core_excludes(Frame *frame, slong core) {
    const Query *query = frame->query;
    const slong area = core * core;
    Cluster cluster;
    if (!cluster_measure(&cluster, frame, core)) return false;
    double *blocks = NEW(double, (query->count + 1) * area), *sum = blocks + query->count * area;
    double weights[MAX_SWEEP_FORMS], errors[MAX_SWEEP_FORMS];
    int signs[MAX_SWEEP_FORMS];
    slong count = 0;
    for (slong i = 0; i < query->count; i++) {
        const int allowed = query->forms[i].signs;
        if (allowed == SIGNS_ANY) continue;
        double *block = blocks + count * area;
        for (slong a = 0; a < area; a++) block[a] = frame_column(frame, i, a / core)[a % core];
        signs[count] = (allowed == SIGNS_LE) - (allowed == SIGNS_GE);
        /* The second term is for the rounding of the combination. */
        errors[count++] = cluster.error[i] + 2 * MAX_SWEEP_FORMS * ROUNDOFF * dense_norm(block, area);
    }
    double least = INFINITY;
    for (slong i = 0; i < count; i++) least = fmin(least, errors[i]);
    const DefiniteFamily family = {.matrices = blocks, .signs = signs, .count = count, .n = core};
    bool excluded = definite_propose(weights, &family, least);
    if (excluded) {
        double error = 0;
        for (slong i = 0; i < count; i++) error += fabs(weights[i]) * errors[i];
        dense_combine(sum, weights, blocks, count, core);
        excluded = definite_margin(sum, core) > error * ROUND_UP;
    }
    flint_free(blocks);
    return excluded;
}

/* The widest gap has the smallest errors, but a smaller core has fewer vectors to exclude. */
bool cluster_excludes(Frame *frame) {
    for (slong core = cluster_size(frame, 3, frame->n); core; core = cluster_size(frame, 3, core - 1))
        if (core_excludes(frame, core)) return true;
    return false;
}
