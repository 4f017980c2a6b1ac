/* Derived frames, against Arb (S28, S29). There are only three far coordinates, and the forms are often of
 * low rank, so that the bounds are nearly sharp. */
#include "sweep/coarse.h"

#include "enclosures.h"
#include "floating/blas.h"
#include "floating/dense.h"

enum { NEAR = 8, N = NEAR + 3, TRIALS = 120 };

/* A box, a smaller one inside it with a derived frame, and a point of that. */
typedef struct {
    double matrices[FORMS][N * N], side[N];
    Query query;
    Frame frame;
    Box part, point;
    double shift; /* a true form is the given one plus this times I */
} Trial;

/* The first form has the weight 1, and is diagonal, with far eigenvalues of size about 1. */
static void invent_forms(Trial *trial, uint64_t *seed) {
    trial->query = (Query){
        .n = N, .count = FORMS, .weights = FORMS, .side_count = 1, .sides = {{.constant = trial->side}}};
    for (slong i = 0; i < FORMS; i++) {
        double vector[N];
        const double sizes[3] = {0.1 * magnitude(seed), magnitude(seed) / 3, 1};
        const double noise = magnitude(seed) / 10;
        for (slong a = 0; a < N; a++) vector[a] = uniform(seed) * sizes[(a >= MAX_CORE) + (a >= NEAR)];
        for (slong a = 0; a < N; a++)
            for (slong b = 0; b <= a; b++) {
                const double diagonal =
                    a < MAX_CORE ? 0.01 * uniform(seed) : either_sign(seed) * (double)a / NEAR;
                const double entry = i        ? vector[a] * vector[b] + noise * uniform(seed)
                                     : a == b ? diagonal
                                              : 0;
                trial->matrices[i][a + b * N] = trial->matrices[i][b + a * N] = entry;
            }
        trial->query.forms[i] =
            (SweepForm){.matrix = trial->matrices[i], .norm = dense_norm(trial->matrices[i], (slong)N * N)};
    }
}

/* The coarse frame has one error in every entry, or its basis is stretched and the forms drift. */
static bool derive(Trial *trial, slong round, uint64_t *seed) {
    Frame *frame = &trial->frame;
    const double radius = 0.25, width = round % 2 ? 0.1 : 1e-4;
    trial->part = trial->point = (Box){.low = {1, -radius, -radius}, .high = {1, radius, radius}};
    frame_place(frame, &trial->part);
    if (!frame_decompose(frame, 0)) return false;
    const double error = round % 3 == 1 ? 1e-4 : 0, stretch = round % 3 == 2 ? 1.5 : 1;
    for (slong j = 0; j < N; j++) {
        frame->lambda[j] *= stretch * stretch;
        for (slong i = 0; i < N; i++) frame->q[i + j * frame->stride] *= stretch;
        for (slong i = 0; i < (slong)N * FORMS; i++) {
            double *entry = frame->forms + i / N * frame->area + i % N + j * frame->stride;
            *entry = *entry * stretch * stretch + (i / N == round % 2 ? error : 0);
        }
    }
    frame->entry_error = 3 * frame->entry_error + error;
    frame->q_norm *= stretch;
    double change;
    CoarseFrame *coarse = coarse_new(&change, frame, NEAR, 0.9);
    if (!coarse) return false;
    for (slong i = 1; i < FORMS; i++) {
        trial->part.low[i] =
            (radius - width / 2) * (round % 5 ? either_sign(seed) : uniform(seed)) - width / 2;
        trial->part.high[i] = trial->part.low[i] + width;
        trial->point.low[i] = trial->point.high[i] =
            random_next(seed) & 1 ? trial->part.low[i] : trial->part.high[i];
    }
    coarse_lend(frame, coarse);
    frame_place(frame, &trial->part);
    const bool ok = coarse_derive(frame, coarse, 0);
    coarse_release(coarse);
    trial->shift = stretch > 1 ? 1e-5 : 0;
    frame_allow_drift(frame, trial->shift);
    return ok;
}

/* Whether the scaled block from `first` on, of a sum of the frame's forms, has singular values from `least`
 * to `most`. Its square is compared with theirs by LDL^T. */
static bool has_singular_values(const Frame *frame, const double *weights, slong first, double least,
                                double most) {
    const slong size = N - first;
    arb_mat_t m, scale, shifted;
    arb_mat_init(m, size, size);
    arb_mat_init(scale, size, size);
    arb_mat_init(shifted, size, size);
    for (slong a = 0; a < size; a++) {
        arb_set_d(arb_mat_entry(scale, a, a), frame->scale[first + a]);
        for (slong b = 0; b < size * FORMS; b++)
            add_product(arb_mat_entry(m, a, b % size), weights[b / size],
                        frame_column(frame, b / size, first + a)[first + b % size]);
    }
    congruence(m, m, scale);
    arb_mat_sqr(m, m, PRECISION);
    bool ok = true;
    for (int side = least > 0 ? -1 : 1; side <= 1; side += 2) {
        const double bound = side < 0 ? least : most;
        arb_mat_scalar_mul_si(shifted, m, -side, PRECISION);
        for (slong a = 0; a < size; a++) add_product(arb_mat_entry(shifted, a, a), side * bound, bound);
        ok &= arb_mat_ldl(shifted, shifted, PRECISION) != 0;
    }
    arb_mat_clear(m);
    arb_mat_clear(scale);
    arb_mat_clear(shifted);
    return ok;
}

static bool norms_hold(Trial *trial) {
    Frame *frame = &trial->frame;
    bool ok = true;
    for (slong core = MAX_CORE; core <= NEAR; core += NEAR - MAX_CORE) {
        const OuterNorms norms = frame_outer_norms(frame, core);
        double offset[FORMS] = {0};
        for (slong i = 1; i < FORMS; i++) {
            double alone[FORMS] = {0};
            alone[i] = 1;
            offset[i] = trial->point.low[i] - frame->centre[i];
            ok &= has_singular_values(frame, alone, core, 0, norms.forms[i]);
        }
        ok &= has_singular_values(frame, offset, core, 0, norms.change);
    }
    return ok && has_singular_values(frame, frame->centre, NEAR, 1, 100);
}

/* Whether the bounds from solutions that are too short are no less than those from the right ones. */
static bool inexact_solutions_are_allowed_for(Frame *frame) {
    Model *right = NEW(Model, 2 * MAX_CORE), *inexact = right + MAX_CORE;
    IN_USE(models_build)(right, frame);
    for (slong a = 0; a < frame->stride * MAX_CORE * FORMS; a++) frame->far_solutions[a] *= 0.99;
    IN_USE(models_build)(inexact, frame);
    bool ok = true;
    for (slong i = 0; i < FORMS; i++) {
        const FormModel *exact = right[1].forms + i, *rough = inexact[1].forms + i;
        ok &= rough->a_dot_error.s[0] >= 0.999 * exact->a_dot_error.s[0] &&
              rough->t_shares[0][0] >= 0.999 * exact->t_shares[0][0];
    }
    flint_free(right);
    return ok;
}

/* In half of the rounds the solutions on the far coordinates are off by a hundredth. */
static bool models_hold(Trial *trial, slong round, slong *checked) {
    Frame *frame = &trial->frame;
    Model *models = NEW(Model, MAX_CORE);
    arb_mat_t matrices[FORMS + 1];
    bool ok = true;
    double total = 0;
    for (slong i = 0; i < FORMS; i++) {
        double alone[FORMS] = {0};
        alone[i] = 1;
        true_member(matrices[i], frame, alone, trial->shift);
        ok &= entries_within(matrices[i], frame_column(frame, i, 0), frame->stride, frame->entry_error);
        total += trial->point.low[i];
    }
    true_member(matrices[FORMS], frame, trial->point.low, total * trial->shift);
    if (round % 4 < 2) ok &= inexact_solutions_are_allowed_for(frame);
    IN_USE(models_build)(models, frame);
    for (const Model *model = models; model < models + MAX_CORE; model++) {
        TaylorPart part;
        arb_mat_t kernel, values[FORMS + 1];
        if (!model_restrict(&part, model, &trial->point)) continue;
        eliminate(kernel, values, matrices, model->core);
        ok &= model_holds(model, &part, values);
        ++*checked;
        arb_mat_clear(kernel);
        for (slong i = 0; i <= FORMS; i++) arb_mat_clear(values[i]);
    }
    for (slong i = 0; i <= FORMS; i++) arb_mat_clear(matrices[i]);
    flint_free(models);
    return ok;
}

static bool derived_frames_enclose(void) {
    uint64_t seed = 5;
    slong checked = 0;
    bool ok = true;
    for (slong round = 0; ok && round < TRIALS; round++) {
        Trial trial = {0};
        invent_forms(&trial, &seed);
        frame_init(&trial.frame, &trial.query);
        if (derive(&trial, round, &seed)) ok = norms_hold(&trial) && models_hold(&trial, round, &checked);
        if (!ok) printf("round %ld\n", round);
        frame_clear(&trial.frame);
    }
    return ok && (checked > TRIALS / 2 || !blas_available());
}

/* S29, where the residual hides the error. M couples a near and a far coordinate by the entry error, which K
 * does not, and the proposed f solves the system of M. */
static bool a_hidden_error_is_allowed_for(double coupling) {
    enum { P = NEAR - 1, Q = NEAR };
    const double zeros[N * N] = {0}, far_value = 1.5, solution = (1 - coupling) / far_value;
    const Query query = {.n = N, .count = 2, .weights = 2, .forms = {{.matrix = zeros}, {.matrix = zeros}}};
    Frame frame CLEARED_BY(frame_clear);
    frame_init(&frame, &query);
    frame_place(&frame, &(Box){.low = {1, -0.01}, .high = {1, 0.01}});
    frame.near = NEAR;
    frame.far_norms.forms[0] = far_value;
    frame.entry_error = fabs(coupling);
    const slong stride = frame.stride;
    double *member = frame.forms, *other = frame.forms + frame.area;
    for (slong j = MAX_CORE; j < N; j++) member[j + j * stride] = frame.lambda[j] = 1;
    member[P + P * stride] -= coupling * solution;
    member[P + Q * stride] = member[Q + P * stride] = coupling;
    member[Q + Q * stride] = far_value;
    other[P] = other[Q] = other[P * stride] = other[Q * stride] = 1;
    frame.far_solutions[MAX_CORE * stride + Q] = solution;
    Model *models = NEW(Model, MAX_CORE);
    IN_USE(models_build)(models, &frame);
    arb_t exact; /* K a, at Q */
    arb_init(exact);
    arb_set_d(exact, far_value);
    arb_inv(exact, exact, PRECISION);
    const double eta = models[1].dot_rounding / 3; /* or a little less */
    const bool ok = eta < 0.1 && is_near(exact, solution, eta * models[1].forms[1].a_norm.s[0]);
    arb_clear(exact);
    flint_free(models);
    return ok;
}

static bool hidden_errors_are_allowed_for(void) {
    return a_hidden_error_is_allowed_for(1e-3) && a_hidden_error_is_allowed_for(-1e-8);
}

static bool derived_frames_enclose_at_each_width(void) { return at_each_width(derived_frames_enclose); }

const Test COARSE_TESTS[] = {
    {"a derived frame has its bounds, and its models enclose", derived_frames_enclose_at_each_width},
    {"a far solution's error is bounded where its residual is 0", hidden_errors_are_allowed_for},
    {0}};
