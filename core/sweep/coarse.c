#include "sweep/coarse.h"

#include <math.h>
#include <stdatomic.h>

#include "floating/blas.h"
#include "floating/dense.h"
#include "floating/lapack.h"
#include "sweep/budget.h"

/* These affect only the time, and are fitted as the numbers of divide.c are. The far block has many singular
 * values of like size, so its norms take more squarings than others. */
enum { CHANGE_SQUARINGS = 3, FORM_SQUARINGS = 2 };
/* From this size on the far block is factored in single precision. That leaves a residual (S8b, S29) of about
 * 1e-8, which a derived box can bear. A smaller block would gain little. */
enum { LEAST_SINGLE_SIZE = 200 };

struct CoarseFrame {
    atomic_long holders;
    Frame frame;        /* of its matrices it keeps only `forms`, `q` and `lambda` */
    OuterNorms norms;   /* of the far blocks */
    double outer_error; /* S9a, for those */
    double basis_norm;  /* the spectral norm of Q */
};

/* Whole vectors, about 4.5 n^(1/3), which balances the cost of the coarse frames against that of the derived
 * ones. */
slong coarse_near_count(slong n) {
    if (n < LEAST_COARSE_SIZE || !blas_available()) return n;
    return 8 * lround(0.57 * cbrt((double)n));
}

static double far_norm(const Frame *frame, Padded m, slong near, int squarings) {
    return padded_spectral_bound(padded_from(m, near, near), squarings, frame->spare) * ROUND_UP;
}

static double far_change(Frame *frame, slong near) {
    const Padded change = frame_matrix(frame, frame->work, 0);
    frame_scale(frame, near);
    for (slong i = 0; i < frame->query->count; i++)
        padded_scale(frame_matrix(frame, frame->outer, i), frame_matrix(frame, frame->forms, i),
                     frame->scale);
    double largest = 0;
    for (slong corner = 0; corner < frame_corner_count(frame); corner++) {
        frame_corner(change, frame, corner);
        largest = larger_bound(largest, far_norm(frame, change, near, CHANGE_SQUARINGS));
    }
    return largest;
}

/* |Q|^2 <= 1 + |Q Q^T - I|. The product is off by at most n^2 roundings of q^2, in Frobenius norm (F1). */
static double basis_norm(const Frame *frame) {
    const Padded q = frame_matrix(frame, frame->q, 0), gram = frame_matrix(frame, frame->work, 0);
    padded_product(gram, q, padded_transposed(q), LOWER_TRIANGLE);
    for (slong i = 0; i < frame->n; i++) gram.at[i + i * frame->stride] -= 1;
    const double rounding = (double)frame->n * dense_congruence_error(1, frame->q_norm, frame->n);
    return sqrt(1 + sqrt(padded_squares(gram, LOWER_TRIANGLE)) + rounding) * ROUND_UP;
}

CoarseFrame *coarse_new(double *change, Frame *frame, slong near, double most) {
    const slong count = frame->query->count;
    OuterNorms norms = {.change = far_change(frame, near)};
    const double outer_error = frame->entry_error * frame->trace + SUM_SLACK;
    *change = norms.change + outer_error;
    if (!(*change < most)) return NULL;
    CoarseFrame *coarse = NEW(CoarseFrame, 1);
    *coarse = (CoarseFrame){.holders = 1, .frame = *frame, .outer_error = outer_error};
    for (slong i = 0; i < count; i++)
        norms.forms[i] = far_norm(frame, frame_matrix(frame, frame->outer, i), near, FORM_SQUARINGS);
    coarse->norms = norms;
    coarse->basis_norm = basis_norm(frame);
    Frame *kept = &coarse->frame;
    kept->near = near;
    kept->forms = padded_new((count + 1) * frame->area + frame->stride);
    kept->q = kept->forms + count * frame->area;
    kept->lambda = kept->q + frame->area;
    memcpy(kept->forms, frame->forms, (size_t)(count * frame->area) * sizeof(double));
    memcpy(kept->q, frame->q, (size_t)frame->area * sizeof(double));
    memcpy(kept->lambda, frame->lambda, (size_t)frame->n * sizeof(double));
    return coarse;
}

CoarseFrame *coarse_hold(CoarseFrame *coarse) {
    if (coarse) coarse->holders++;
    return coarse;
}

void coarse_release(CoarseFrame *coarse) {
    if (!coarse || --coarse->holders) return;
    padded_free(coarse->frame.forms);
    flint_free(coarse);
}

void coarse_lend(Frame *frame, const CoarseFrame *coarse) {
    frame->near = coarse->frame.near;
    memcpy(frame->forms, coarse->frame.forms, (size_t)(frame->query->count * frame->area) * sizeof(double));
    memcpy(frame->q, coarse->frame.q, (size_t)frame->area * sizeof(double));
}

/* S28b and S28c: the far eigenvalues' lower bounds, and the norms in the scale that those give. */
static bool bound_far_block(Frame *frame, const CoarseFrame *coarse) {
    const Frame *from = &coarse->frame;
    double offsets[MAX_SWEEP_FORMS] = {0}, radii[MAX_SWEEP_FORMS] = {0};
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        offsets[k] = fabs(frame->centre[i] - from->centre[i]) / from->radius[i];
        radii[k] = frame->radius[i] / from->radius[i];
    }
    const double moved =
        (frame_change_within(from, &coarse->norms, offsets) + coarse->outer_error) * ROUND_UP;
    const double kept = (1 - moved) / ROUND_UP, growth = ROUND_UP / kept;
    for (slong j = frame->near; j < frame->n; j++) frame->lambda[j] = from->lambda[j] * kept;
    for (slong i = 0; i < frame->query->count; i++)
        frame->far_norms.forms[i] = coarse->norms.forms[i] * growth;
    frame->far_norms.change = frame_change_within(from, &coarse->norms, radii) * growth;
    return moved < 0.95;
}

/* Proposes the near vectors X, as rows in the coarse basis: the eigenvectors of the Schur complement, with
 * the far parts that go with them. `member` is M, and its far block is factored. */
static bool find_near_vectors(Padded rows, Frame *frame, Padded member, const LuFactors *factors,
                              double tolerance) {
    const slong near = frame->near, far = frame->n - near, area = padded_stride(near) * padded_stride(near);
    Padded coupling = padded_from(member, 0, near), eliminated = padded_from(member, near, 0);
    coupling.rows = eliminated.columns = near;
    if (!lapack_solve(eliminated, factors)) return false;
    memset(frame->spare, 0, (size_t)(4 * area) * sizeof(double));
    const Padded schur = padded_square(frame->spare, near), basis = padded_square(schur.at + 3 * area, near);
    padded_product(schur, coupling, eliminated, LOWER_TRIANGLE);
    for (slong j = 0; j < near; j++)
        for (slong i = j; i < near; i++)
            schur.at[i + j * schur.across] =
                member.at[i + j * member.across] - schur.at[i + j * schur.across];
    padded_mirror(schur);
    frame_diagonalise(frame, basis,
                      &(Eigenproblem){.matrix = schur.at,
                                      .vectors = schur.at + area,
                                      .values = frame->scale,
                                      .work = schur.at + 2 * area,
                                      .n = near,
                                      .tolerance = tolerance});
    const Padded block = padded_at(rows.at, near, near, rows.across), rest = padded_from(rows, 0, near);
    padded_copy(block, padded_transposed(basis));
    padded_product(rest, block, padded_transposed(eliminated), WHOLE_MATRIX);
    for (slong j = 0; j < far; j++)
        for (slong i = 0; i < near; i++) rest.at[i + j * rest.across] *= -1;
    return true;
}

/* Form i on the near vectors and the far coordinates. */
static void transform_form(Frame *frame, const Frame *from, slong i, Padded vectors) {
    const slong near = frame->near;
    const Padded rows = frame_near_rows(frame, frame->forms, i), block = padded_square(frame->spare, near);
    padded_product(rows, vectors, frame_matrix(from, from->forms, i), WHOLE_MATRIX);
    padded_product(block, rows, padded_transposed(vectors), LOWER_TRIANGLE);
    padded_mirror(block);
    padded_copy(padded_at(rows.at, near, near, rows.across), block);
    padded_copy(padded_at(rows.at + near, frame->n - near, near, rows.across),
                padded_transposed(padded_from(rows, 0, near)));
}

bool coarse_derive(Frame *frame, const CoarseFrame *coarse, double tolerance) {
    const Query *query = frame->query;
    const Frame *from = &coarse->frame;
    const slong n = frame->n, near = frame->near;
    const Padded member = frame_matrix(frame, frame->work, 1);
    /* Packed, so as to stay in the cache: `near` is whole vectors, and padded_scale restores the padding. */
    const Padded vectors = padded_at(frame->outer, near, n, near);
    padded_combine(member, from->forms, frame->area, frame->centre, query->weights);
    LuFactors factors CLEARED_BY(lapack_factors_clear);
    const LuPrecision precision = n < LEAST_SINGLE_SIZE ? DOUBLE_PRECISION : SINGLE_PRECISION;
    bool ok = lapack_factor(&factors, padded_from(member, near, near), precision) &&
              find_near_vectors(vectors, frame, member, &factors, tolerance);
    for (slong i = 0; ok && i < query->count; i++) {
        transform_form(frame, from, i, vectors);
        memcpy(frame->far_solutions + MAX_CORE * i * frame->stride, frame_column(frame, i, 0),
               (size_t)(MAX_CORE * frame->stride) * sizeof(double));
    }
    ok = ok && lapack_solve(
                   padded_at(frame->far_solutions + near, n - near, MAX_CORE * query->count, frame->stride),
                   &factors);
    if (!ok) return false;
    const Padded columns = padded_at(member.at, n, near, frame->stride);
    padded_copy(columns, padded_transposed(vectors));
    if (query->side_count)
        padded_product(padded_at(frame->q, n, near, frame->stride), frame_matrix(from, from->q, 0), columns,
                       WHOLE_MATRIX);
    const double length = larger_bound(1, padded_column_norm(columns));
    frame->entry_error = 3 * (double)n * from->entry_error * length * length; /* S28a */
    frame->q_norm = coarse->basis_norm * length * ROUND_UP;
    return bound_far_block(frame, coarse) && frame_add_residual(frame) && frame->q_norm < 2;
}
