/* The linear algebra of a box: everything that costs n^3. */
#include "sweep/frame.h"

#include <math.h>

#include "floating/dense.h"
#include "floating/padded.h"
#include "floating/tridiagonal.h"

void frame_init(Frame *frame, const Query *query) {
    const slong n = query->n, stride = padded_stride(n), area = stride * stride;
    *frame = (Frame){.query = query, .n = n, .stride = stride, .area = area, .order = NEW(slong, n)};
    frame->width = padded_stride(2 * query->count);
    frame->given =
        padded_new((3 * query->count + 4) * area + (2 + (query->count + 3) * frame->width) * stride);
    frame->forms = frame->given + query->count * area;
    frame->outer = frame->forms + query->count * area;
    frame->q = frame->outer + query->count * area;
    frame->work = frame->q + area;
    frame->lambda = frame->work + 3 * area;
    frame->scale = frame->lambda + stride;
    frame->columns = frame->scale + stride;
    for (slong i = 0; i < query->count; i++) padded_set(frame->given + i * area, query->forms[i].matrix, n);
}

void frame_clear(Frame *frame) {
    padded_free(frame->given);
    flint_free(frame->order);
}

/* What stays off the diagonal is in the error (S8b), so a wide box needs less accuracy than a narrow one. */
static void find_basis(Frame *frame, double width) {
    const slong n = frame->n, stride = frame->stride;
    double *member = frame->work, *vectors = member + frame->area, *values = frame->scale;
    padded_combine(member, frame->given, frame->centre, frame->query->weights, n);
    tridiagonal_eigen(&(Eigenproblem){.matrix = member,
                                      .vectors = vectors,
                                      .values = values,
                                      .work = vectors + frame->area,
                                      .n = n,
                                      .tolerance = 1e-3 * width * width / (double)n});
    for (slong j = 0; j < n; j++) frame->lambda[j] = fabs(values[j]);
    dense_order(frame->order, frame->lambda, n);
    double squares = 0;
    for (slong j = 0; j < n; j++) {
        const double *vector = vectors + frame->order[j] * stride;
        frame->lambda[j] = values[frame->order[j]];
        memcpy(frame->q + j * stride, vector, (size_t)stride * sizeof(double));
        squares = larger_bound(squares, padded_dot(vector, vector, stride));
    }
    frame->q_norm = sqrt(squares) * ROUND_UP + UNDERFLOW_SLACK;
}

bool frame_decompose(Frame *frame, const Box *box) {
    const Query *query = frame->query;
    const slong n = frame->n, area = frame->area;
    double width = 0;
    frame->axis_count = 0;
    for (slong i = 0; i < query->weights; i++) {
        frame->centre[i] = (box->low[i] + box->high[i]) / 2;
        frame->radius[i] = (box->high[i] - box->low[i]) / 2 + 2 * ROUNDOFF;
        if (i != box->fixed) frame->axes[frame->axis_count++] = i;
        width = fmax(width, box->high[i] - box->low[i]);
    }
    find_basis(frame, width);

    double *transposed = frame->work, *product = transposed + area;
    padded_transpose(transposed, frame->q, n);
    frame->drift = frame->entry_error = 0;
    for (slong i = 0; i < query->count; i++) {
        padded_product(product, frame->given + i * area, frame->q, n);
        padded_symmetric_product(frame->forms + i * area, transposed, product, n);
        /* S8a. MAX_SWEEP_FORMS more roundings an entry cover the sum at the centre. */
        frame->entry_error +=
            dense_congruence_error(query->forms[i].norm, frame->q_norm, n + MAX_SWEEP_FORMS);
    }
    padded_combine(product, frame->forms, frame->centre, query->weights, n);
    for (slong i = 0; i < n; i++) product[i + i * frame->stride] -= frame->lambda[i];
    frame->entry_error += sqrt(padded_dot(product, product, n * frame->stride)); /* S8b */
    frame->entry_error *= ROUND_UP;
    return isfinite(frame->entry_error) && frame->q_norm < 2;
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
    for (slong i = 0; i < frame->n; i++)
        frame->scale[i] = i < core ? 0 : 1 / sqrt(fmax(fabs(frame->lambda[i]), least));
    const bool regular = core >= frame->n || fabs(frame->lambda[core]) >= least;
    frame->trace = regular ? padded_dot(frame->scale, frame->scale, frame->stride) * ROUND_UP : INFINITY;
}

/* S10b. The norm is convex and even in the offset, so half of the corners are enough. */
static double largest_corner(Frame *frame) {
    double largest = 0;
    for (slong corner = 0; corner < WORD(1) << (frame->axis_count - 1); corner++) {
        double factors[MAX_SWEEP_FORMS] = {0};
        for (slong k = 0; k < frame->axis_count; k++)
            factors[frame->axes[k]] = parity_sign(corner >> k) * frame->radius[frame->axes[k]];
        padded_combine(frame->work, frame->outer, factors, frame->query->weights, frame->n);
        largest =
            larger_bound(largest, padded_spectral_bound(frame->work, frame->work + frame->area, frame->n));
    }
    return largest * ROUND_UP;
}

double frame_outer_norms(double *norms, Frame *frame, slong core) {
    frame_scale(frame, core);
    for (slong i = 0; i < frame->query->count; i++) {
        double *outer = frame->outer + i * frame->area;
        padded_scale(outer, frame->forms + i * frame->area, frame->scale, frame->n);
        norms[i] = padded_spectral_bound(outer, frame->work, frame->n) * ROUND_UP;
    }
    if (frame->axis_count > 1) return largest_corner(frame);
    return frame->axis_count ? frame->radius[frame->axes[0]] * norms[frame->axes[0]] * ROUND_UP : 0;
}
