/* The enclosures of the sweep, against Arb. The frames are tiny, so that the bounds are nearly sharp, and
 * each ingredient is at random absent, small or large, so that every error term is at times the only one. */
#include <math.h>

#include "enclosures.h"
#include "floating/dense.h"
#include "sweep/cluster.h"
#include "sweep/krawczyk.h"
#include "sweep/node_ball.h"
#include "sweep/remainders.h"
#include "sweep/rounded.h"

enum { LARGEST = 5, TRIALS = 12000 };

/* A made-up frame with Q = I, one point of its box, and a true system within its entry error. */
typedef struct {
    slong n, core;
    double zeros[LARGEST * LARGEST], sides[2][LARGEST];
    Query query;
    Frame frame;
    Box point;
    double offset[FORMS];
    bool exact_scales;           /* the outer eigenvalues are +-1 */
    arb_mat_t kernel;            /* the vectors (u, y(u)) */
    arb_mat_t values[FORMS + 1]; /* the forms on them, and then S */
} Trial;

static void invent_frame(Trial *trial, uint64_t *seed) {
    const slong n = trial->n, core = trial->core, weights = 2 + (slong)(random_next(seed) & 1);
    Frame *frame = &trial->frame;
    trial->query = (Query){.n = n, .count = FORMS, .weights = weights, .side_count = 2};
    for (slong i = 0; i < FORMS; i++) trial->query.forms[i].matrix = trial->zeros;
    trial->sides[0][0] = 1;
    for (slong a = 0; a < n; a++) trial->sides[1][a] = uniform(seed) * magnitude(seed);
    for (int s = 0; s < 2; s++) trial->query.sides[s].constant = trial->sides[s];
    Frame fresh;
    frame_init(&fresh, &trial->query);
    *frame = fresh;
    frame->q_norm = 1;
    frame->drift = frame->entry_error = magnitude(seed) * 0.01;
    const double small = magnitude(seed) * 0.01, outer = random_next(seed) % 4 ? 1 : 0.1;
    trial->exact_scales = outer == 1 && random_next(seed) & 1;
    for (slong a = 0; a < n; a++) {
        frame->lambda[a] =
            a < core ? small * uniform(seed)
                     : outer * either_sign(seed) * (trial->exact_scales ? 1 : 1 + fabs(uniform(seed)));
        frame->q[a + a * frame->stride] = 1;
    }
    for (slong i = 0; i < FORMS; i++) {
        const double sizes[3] = {magnitude(seed), 10 * magnitude(seed),
                                 magnitude(seed) * (i == FORMS - 1 ? 30 : 1)};
        double *form = frame->forms + i * frame->area;
        for (slong a = 0; a < n; a++)
            for (slong b = 0; b <= a; b++)
                form[a + b * frame->stride] = form[b + a * frame->stride] =
                    sizes[(a >= core) + (b >= core)] * uniform(seed);
    }
    const double radius = random_next(seed) & 1 ? 0.5 : 0.01;
    for (slong i = 1; i < weights; i++) {
        frame->axes[frame->axis_count++] = i;
        frame->radius[i] = radius;
        trial->point.low[i] = trial->point.high[i] = trial->offset[i] =
            radius *
            (random_next(seed) % 3 ? either_sign(seed) * (1 - fabs(uniform(seed)) / 99) : uniform(seed));
    }
}

/* Form i, or M for i = FORMS, with every entry off by the entry error. */
static void true_matrix(arb_mat_t m, const Trial *trial, slong i, uint64_t *seed) {
    const Frame *frame = &trial->frame;
    const double errors[3] = {frame->entry_error * (double)(random_next(seed) & 1), frame->entry_error,
                              frame->entry_error};
    arb_mat_zero(m);
    for (slong a = 0; a < trial->n; a++)
        for (slong b = 0; b <= a; b++) {
            arb_ptr entry = arb_mat_entry(m, a, b);
            add_product(entry, errors[(a >= trial->core) + (b >= trial->core)], either_sign(seed));
            if (i == FORMS && a == b) add_product(entry, 1, frame->lambda[a]);
            for (slong k = 0; k < FORMS; k++)
                add_product(entry, i == FORMS ? trial->offset[k] : k == i, frame_column(frame, k, a)[b]);
            arb_set(arb_mat_entry(m, b, a), entry);
        }
}

static void trial_init(Trial *trial, slong core, slong outer, uint64_t *seed) {
    const slong n = core + outer;
    *trial = (Trial){.n = n, .core = core};
    invent_frame(trial, seed);
    arb_mat_t matrices[FORMS + 1];
    for (slong i = 0; i <= FORMS; i++) {
        arb_mat_init(matrices[i], n, n);
        true_matrix(matrices[i], trial, i, seed);
    }
    eliminate(trial->kernel, trial->values, matrices, core);
    for (slong i = 0; i <= FORMS; i++) arb_mat_clear(matrices[i]);
}

static void trial_clear(Trial *trial) {
    frame_clear(&trial->frame);
    arb_mat_clear(trial->kernel);
    for (slong i = 0; i <= FORMS; i++) arb_mat_clear(trial->values[i]);
}

/* The first side condition is u_0 > 0, and the second may drift either way. */
static bool sides_are_right(const Trial *trial, const Model *model, const TaylorPart *part) {
    const int multiplicity = model_multiplicity(model, part, (CoreArc){0});
    arb_t value, entry;
    arb_init(value);
    arb_init(entry);
    arb_set_d(value, multiplicity ? -trial->frame.drift : trial->frame.drift);
    for (slong a = 0; a < trial->n; a++) {
        arb_set_d(entry, trial->sides[1][a]);
        arb_addmul(value, entry, arb_mat_entry(trial->kernel, a, 0), PRECISION);
    }
    const bool right = multiplicity < 0 || (multiplicity ? arb_is_positive(value) : arb_is_negative(value));
    arb_clear(value);
    arb_clear(entry);
    return right;
}

static bool model_encloses(Trial *trial, const Model *model, slong *checked) {
    TaylorPart part;
    if (!model_restrict(&part, model, &trial->point)) return true;
    ++*checked;
    return sides_are_right(trial, model, &part) && model_holds(model, &part, trial->values);
}

static bool taylor_models_enclose(void) {
    uint64_t seed = 1;
    slong checked = 0;
    bool ok = true;
    for (slong round = 0; ok && round < TRIALS; round++) {
        Trial trial;
        Model *models = NEW(Model, MAX_CORE);
        trial_init(&trial, 1 + round % 2, round % 8 < 6 ? 1 : 2, &seed);
        IN_USE(models_build)(models, &trial.frame);
        /* The slack for rounded scales would hide that for the dot products. */
        if (trial.exact_scales)
            models[trial.core - 1].outer_error = trial.frame.entry_error * trial.frame.trace;
        ok = model_encloses(&trial, models + trial.core - 1, &checked);
        if (!ok) printf("round %ld\n", round);
        trial_clear(&trial);
        flint_free(models);
    }
    return ok && checked > TRIALS / 3;
}

/* Three entries on one axis of radius 1, and their true values at an end of it. Half of the time the slopes
 * cancel in the sum with these factors, but for rounding. */
static void invent_entries(Taylor *p, arb_ptr exact, const int *places, const double *factors,
                           uint64_t *seed) {
    const double sizes[3] = {magnitude(seed), magnitude(seed), magnitude(seed)}, offset = either_sign(seed);
    const bool cancels = random_next(seed) & 1;
    double others = 0;
    for (int j = 2; j >= 0; j--) {
        const int i = places[j];
        const double error = sizes[2] * fabs(uniform(seed));
        p->value[i] = sizes[0] * uniform(seed);
        p->slope[0][i] = cancels && !j ? -others : sizes[1] * uniform(seed);
        p->error[i] = (error + 32 * ROUNDOFF * fabs(p->value[i])) * ROUND_UP;
        p->range[i] = (p->error[i] + fabs(p->slope[0][i])) * ROUND_UP;
        others += factors[j] * p->slope[0][i];
        arb_set_d(exact + j, p->value[i]);
        add_product(exact + j, p->slope[0][i], offset);
        add_product(exact + j, error, either_sign(seed));
    }
}

/* S16b, at an end of the arc. */
static bool arcs_enclose(void) {
    uint64_t seed = 6;
    bool ok = true;
    arb_ptr exact = _arb_vec_init(5), t = exact + 3, sum = exact + 4;
    for (int round = 0; ok && round < TRIALS; round++) {
        const ArcPolynomial f =
            round % 4 ? form_on_arcs(round % 2) : row_on_arcs(round / 4 % 2, round / 8 % 2);
        const double middle = uniform(&seed), half = magnitude(&seed) / 16;
        Taylor p = {0};
        /* A row has only two entries. */
        const int places[3] = {f.places[0], f.places[1], f.last != 0 ? f.places[2] : 3};
        invent_entries(&p, exact, places, (const double[]){1, f.middle * middle, f.last * middle * middle},
                       &seed);
        arb_set_d(t, middle);
        add_product(t, half, either_sign(&seed));
        arb_mul_si(sum, exact + 2, (slong)f.last, PRECISION);
        arb_mul(sum, sum, t, PRECISION);
        arb_addmul_si(sum, exact + 1, (slong)f.middle, PRECISION);
        arb_addmul(exact, sum, t, PRECISION);
        Lanes value, range;
        enclose_on_arcs(&value, &range, &p, &(TaylorPart){.radius = {1}}, 1, f, (Lanes){middle}, half);
        ok = is_near(exact, value[0], range[0]);
        if (!ok) printf("round %d\n", round);
    }
    _arb_vec_clear(exact, 5);
    return ok;
}

static bool clusters_enclose(void) {
    uint64_t seed = 2;
    slong checked = 0;
    bool ok = true;
    for (slong round = 0; ok && round < TRIALS / 4; round++) {
        Trial trial;
        Cluster cluster;
        trial_init(&trial, 1 + round % 3, 1, &seed);
        const Frame *frame = &trial.frame;
        if (cluster_measure(&cluster, &trial.frame, trial.core)) {
            double member = frame->lambda[0];
            for (slong i = 0; i < FORMS; i++) {
                ok &= is_near(arb_mat_entry(trial.values[i], 0, 0), *frame_column(frame, i, 0),
                              cluster.error[i]);
                member += trial.offset[i] * *frame_column(frame, i, 0);
            }
            ok &= is_near(arb_mat_entry(trial.values[FORMS], 0, 0), member, cluster.residual + 1e-15);
            ok &= is_near(arb_mat_entry(trial.kernel, trial.core, 0), 0,
                          cluster.y_norm * frame->scale[trial.core]);
            checked++;
        }
        if (!ok) printf("round %ld\n", round);
        trial_clear(&trial);
    }
    return ok && checked > TRIALS / 12;
}

/* Whether Q^T (sum weights[i] P_i + shift I) Q is within the entry error of `expected`. */
static bool frame_encloses(const Frame *frame, const double *weights, double shift, const double *expected) {
    arb_mat_t m;
    true_member(m, frame, weights, shift);
    const bool ok = entries_within(m, expected, frame->stride, frame->entry_error);
    arb_mat_clear(m);
    return ok;
}

/* The last form has no weight, and is so large that its rounding is most of the entry error in a narrow box.
 */
static bool frames_enclose(void) {
    enum { N = 11 };
    uint64_t seed = 3;
    bool ok = true;
    for (int round = 0; ok && round < 12; round++) {
        double matrices[FORMS][N * N];
        Query query = {.n = N, .count = FORMS, .weights = 2};
        for (slong i = 0; i < FORMS; i++) {
            for (slong a = 0; a < N; a++)
                for (slong b = 0; b <= a; b++)
                    matrices[i][a + b * N] = matrices[i][b + a * N] = uniform(&seed) * (i == 2 ? 1e4 : 1);
            query.forms[i] =
                (SweepForm){.matrix = matrices[i], .norm = dense_norm(matrices[i], (slong)N * N)};
        }
        const double width = round % 2 ? 0.5 : 1e-9, drift = round % 3 ? 0 : 0.01;
        Frame frame;
        frame_init(&frame, &query);
        frame_place(&frame, &(Box){.low = {1, 0.25}, .high = {1, 0.25 + width}});
        ok = frame_decompose(&frame, 1e-4 * width * width);
        frame_allow_drift(&frame, drift);
        double *diagonal = padded_new(frame.area);
        for (slong a = 0; a < N; a++) diagonal[a + a * frame.stride] = frame.lambda[a];
        ok = ok &&
             frame_encloses(&frame, (const double[FORMS]){0, 0, 1}, drift, frame_column(&frame, 2, 0)) &&
             frame_encloses(&frame, frame.centre, drift * (1 + frame.centre[1]), diagonal);
        padded_free(diagonal);
        frame_clear(&frame);
    }
    return ok;
}

/* Equations that are exactly linear, with nearly parallel rows. */
static bool krawczyk_holds_the_solution(void) {
    uint64_t seed = 4;
    bool ok = true;
    arb_mat_t slopes, solution;
    arb_mat_init(slopes, 2, 2);
    arb_mat_init(solution, 2, 1);
    for (int round = 0; ok && round < 400; round++) {
        const double skew = round % 2 ? 1e-9 : 1, size = round % 4 < 2 ? 1 : 1e-3;
        LinearSystem system = {.size = 2, .radii = {size, size}};
        const double row[2] = {uniform(&seed), uniform(&seed)}, point[2] = {uniform(&seed), uniform(&seed)};
        for (int i = 0; i < 2; i++) {
            for (int k = 0; k < 2; k++) {
                system.slopes[i][k] = row[k] + skew * uniform(&seed);
                system.values[i] -= system.slopes[i][k] * point[k] * size / 2;
                arb_set_d(arb_mat_entry(slopes, i, k), system.slopes[i][k]);
            }
            arb_set_d(arb_mat_entry(solution, i, 0), -system.values[i]);
        }
        arb_mat_solve(solution, slopes, solution, PRECISION);
        LinearImage image;
        krawczyk_image(&image, &system);
        for (int k = 0; k < 2; k++)
            ok &= is_near(arb_mat_entry(solution, k, 0), image.middle[k], image.radius[k]);
    }
    arb_mat_clear(slopes);
    arb_mat_clear(solution);
    return ok;
}

/* x y - slope x on the parabola y = x^2, whose critical points are x = +-sqrt(slope / 3), and `shift` more.
 */
static bool cubic_node(NodeBall *node, double slope, double side, double shift) {
    const double objective[9] = {shift, -slope / 2, 0, -slope / 2, 0, 0.5, 0, 0.5, 0};
    const double parabola[9] = {0, 0, 0.5, 0, -1, 0, 0.5, 0, 0}, x = side * sqrt(slope / 3);
    const Query query = {
        .n = 3,
        .count = 2,
        .weights = 2,
        .tight = 2,
        .forms = {
            {.matrix = objective, .norm = 1, .signs = SIGN_ZERO, .weight_signs = SIGNS_GE, .index = 0},
            {.matrix = parabola, .norm = 1.3, .signs = SIGN_ZERO, .weight_signs = SIGNS_ANY, .index = 1}}};
    return node_init(node, &query, (const double[]){1, x, x * x}, (const double[]){1, -x}, 0);
}

static bool a_node_is_alone_in_its_ball(void) {
    NodeBall nodes[3];
    if (!cubic_node(nodes, 1e-3, 1, 0) || !cubic_node(nodes + 1, 1e-3, -1, 0) ||
        !cubic_node(nodes + 2, 1e-3, 1, nodes[0].drift))
        return false;
    double apart[5], drifted[5], image[5];
    for (int a = 0; a < 5; a++) {
        apart[a] = nodes[1].centre[a] - nodes[0].centre[a];
        drifted[a] = nodes[2].centre[a] - nodes[0].centre[a];
    }
    node_image(image, nodes, apart, 5);
    const bool ok = !node_holds(nodes, dense_norm(image, 5)) && dense_norm(drifted, 5) <= nodes->distance &&
                    nodes_differ(nodes, nodes + 1) && !nodes_differ(nodes, nodes + 2) &&
                    nodes[0].sign == -nodes[1].sign;
    for (int i = 0; i < 3; i++) node_clear(nodes + i);
    return ok;
}

/* On the face x_0 = 0 the second form is 2^30 times the first: in its corner, or else in its side condition.
 */
static bool a_direction_is_measured_on_a_face(void) {
    bool ok = true;
    for (slong column = 0; column < 2; column++) {
        Cone cones[2];
        Face faces[2];
        for (int i = 0; i < 2; i++) {
            cone_init(cones + i, 2, 1);
            fmpz_one(AT(cones[i].normals, 0, 0));
            fmpz_mat_struct *form = cone_add_form(cones + i, SIGNS_LE);
            for (slong a = 0; a < 4; a++)
                fmpz_set_si(AT(form, a / 2, a % 2), i && a / 2 + a % 2 == 1 + column ? 1 << 30 : 1);
            ok &= face_init(faces + i, cones + i, 1);
        }
        Rounded rounded;
        rounded_init(&rounded, faces, (const slong[]){0}, 0);
        const slong size = rounded_size_of(&rounded, faces + 1, 0x1p-10);
        ok &= 39 <= size && size <= 43;
        rounded_clear(&rounded);
        for (int i = 0; i < 2; i++) {
            face_clear(faces + i);
            cone_clear(cones + i);
        }
    }
    return ok;
}

static bool frames_enclose_at_each_width(void) { return at_each_width(frames_enclose); }
static bool taylor_models_enclose_at_each_width(void) { return at_each_width(taylor_models_enclose); }

const Test SWEEP_TESTS[] = {
    {"a frame's entry error is a bound", frames_enclose_at_each_width},
    {"Taylor models enclose every system within the entry error", taylor_models_enclose_at_each_width},
    {"so do the bounds on a cluster", clusters_enclose},
    {"so do those on an arc of directions", arcs_enclose},
    {"Krawczyk's image holds the solution", krawczyk_holds_the_solution},
    {"a node is alone in its ball, and stays near under drift", a_node_is_alone_in_its_ball},
    {"a perturbation is measured on a face", a_direction_is_measured_on_a_face},
    {0}};
