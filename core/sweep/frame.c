/* The linear algebra of a box: everything that costs n^3. */
#include "sweep/frame.h"

#include <math.h>

#include "floating/dense.h"

void frame_init(Frame *frame, const Query *query) {
    const slong n = query->n, stride = padded_stride(n), area = stride * stride, count = query->count;
    *frame =
        (Frame){.query = query, .n = n, .stride = stride, .area = area, .near = n, .order = NEW(slong, n)};
    /* What model.c lays out fits in so many rows, and in n columns more than it has pairs of forms. */
    const slong pairs = count * (count + 3) / 2,
                rows = (count + 4) * padded_stride(MAX_CORE * count) + padded_stride(pairs);
    const slong spare = 2 * area + rows * (n + pairs);
    frame->given = padded_new((3 * count + 4) * area + (2 + MAX_CORE * count) * stride + spare);
    frame->forms = frame->given + count * area;
    frame->outer = frame->forms + count * area;
    frame->q = frame->outer + count * area;
    frame->work = frame->q + area;
    frame->spare = frame->work + 3 * area;
    frame->lambda = frame->spare + spare;
    frame->scale = frame->lambda + stride;
    frame->far_solutions = frame->scale + stride;
    for (slong i = 0; i < count; i++)
        padded_copy(frame_matrix(frame, frame->given, i), padded_reading(query->forms[i].matrix, n, n, n));
}

void frame_clear(Frame *frame) {
    padded_free(frame->given);
    flint_free(frame->order);
}

void frame_place(Frame *frame, const Box *box) {
    frame->axis_count = 0;
    for (slong i = 0; i < frame->query->weights; i++) {
        frame->centre[i] = (box->low[i] + box->high[i]) / 2;
        frame->radius[i] = (box->high[i] - box->low[i]) / 2 + 2 * ROUNDOFF;
        if (i != box->fixed) frame->axes[frame->axis_count++] = i;
    }
    frame->drift = 0;
}

void frame_diagonalise(Frame *frame, Padded basis, const Eigenproblem *problem) {
    const slong n = problem->n, stride = padded_stride(n);
    padded_eigen(problem);
    for (slong j = 0; j < n; j++) frame->lambda[j] = fabs(problem->values[j]);
    dense_order(frame->order, frame->lambda, n);
    for (slong j = 0; j < n; j++) {
        frame->lambda[j] = problem->values[frame->order[j]];
        memcpy(basis.at + j * basis.across, problem->vectors + frame->order[j] * stride,
               (size_t)n * sizeof(double));
    }
}

bool frame_add_residual(Frame *frame) {
    const Padded residual = frame_near_rows(frame, frame->work, 0);
    padded_combine(residual, frame->forms, frame->area, frame->centre, frame->query->weights);
    for (slong i = 0; i < frame->near; i++) residual.at[i + i * frame->stride] -= frame->lambda[i];
    frame->entry_error = (frame->entry_error + sqrt(padded_squares(residual, WHOLE_MATRIX))) * ROUND_UP;
    return isfinite(frame->entry_error);
}

bool frame_decompose(Frame *frame, double tolerance) {
    const Query *query = frame->query;
    const slong n = frame->near = frame->n;
    const Padded q = frame_matrix(frame, frame->q, 0), member = frame_matrix(frame, frame->work, 0);
    padded_combine(member, frame->given, frame->area, frame->centre, query->weights);
    frame_diagonalise(frame, q,
                      &(Eigenproblem){.matrix = member.at,
                                      .vectors = member.at + frame->area,
                                      .values = frame->scale,
                                      .work = member.at + 2 * frame->area,
                                      .n = n,
                                      .tolerance = tolerance});
    frame->q_norm = padded_column_norm(q);
    frame->entry_error = 0;
    const Padded transposed = member, half = frame_matrix(frame, frame->work, 1);
    padded_copy(transposed, padded_transposed(q));
    for (slong i = 0; i < query->count; i++) {
        padded_product(half, transposed, frame_matrix(frame, frame->given, i), WHOLE_MATRIX);
        padded_product(frame_matrix(frame, frame->forms, i), half, q, LOWER_TRIANGLE);
        padded_mirror(frame_matrix(frame, frame->forms, i));
        /* S8a. MAX_SWEEP_FORMS more roundings an entry cover the sum at the centre. */
        frame->entry_error +=
            dense_congruence_error(query->forms[i].norm, frame->q_norm, n + MAX_SWEEP_FORMS);
    }
    return frame_add_residual(frame) && frame->q_norm < 2;
}

void frame_allow_drift(Frame *frame, double drift) {
    double total_weight = 0;
    for (slong i = 0; i < frame->query->weights; i++)
        total_weight += fabs(frame->centre[i]) + frame->radius[i];
    frame->drift = drift;
    frame->entry_error += drift * total_weight * frame->q_norm * frame->q_norm * ROUND_UP; /* S8c */
}

/* Beside a tinier eigenvalue an infinite trace makes every test fail, and the matrices stay finite. */
void frame_scale(Frame *frame, slong core) {
    const double least = 1e-30;
    double trace = 0;
    for (slong i = 0; i < frame->n; i++) {
        const double size = fabs(frame->lambda[i]);
        frame->scale[i] = i < core ? 0 : 1 / sqrt(size >= least ? size : least);
        trace += i < core || size >= least ? frame->scale[i] * frame->scale[i] : INFINITY;
    }
    frame->trace = trace * ROUND_UP;
}

void frame_corner(Padded change, const Frame *frame, slong corner) {
    double factors[MAX_SWEEP_FORMS] = {0};
    for (slong k = 0; k < frame->axis_count; k++)
        factors[frame->axes[k]] = parity_sign(corner >> k) * frame->radius[frame->axes[k]];
    padded_combine(change, frame->outer, frame->area, factors, frame->query->weights);
}

/* The norm of a symmetric matrix, from its near rows and a bound on its far block (S28c). */
static double outer_norm(const Frame *frame, Padded rows, double far) {
    if (frame->near == frame->n) return padded_spectral_bound(rows, 1, frame->spare);
    const Padded block = padded_at(rows.at, frame->near, frame->near, rows.across);
    /* Where the near block is a small part of the whole, a sharper bound costs next to nothing. */
    const int squarings = frame->n < 4 * frame->near ? 1 : 2;
    return block_norm(padded_spectral_bound(block, squarings, frame->spare),
                      padded_spectral_bound(padded_from(rows, 0, frame->near), squarings, frame->spare), far);
}

OuterNorms frame_outer_norms(Frame *frame, slong core) {
    OuterNorms norms;
    frame_scale(frame, core);
    for (slong i = 0; i < frame->query->count; i++) {
        const Padded outer = frame_near_rows(frame, frame->outer, i);
        padded_scale(outer, frame_near_rows(frame, frame->forms, i), frame->scale);
        norms.forms[i] = outer_norm(frame, outer, frame->far_norms.forms[i]) * ROUND_UP;
    }
    norms.change = frame->axis_count == 1 ? frame->radius[frame->axes[0]] * norms.forms[frame->axes[0]] : 0;
    for (slong corner = 0; frame->axis_count > 1 && corner < frame_corner_count(frame); corner++) {
        const Padded change = frame_near_rows(frame, frame->work, 0);
        frame_corner(change, frame, corner);
        norms.change = larger_bound(norms.change, outer_norm(frame, change, frame->far_norms.change));
    }
    norms.change *= ROUND_UP;
    return norms;
}
