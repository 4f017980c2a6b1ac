/* The proof of a point. With a core of size 1, the unknowns are the varying weights and the equations
 * are S = 0 and P_i = 0. Krawczyk's operator mapping the box into itself gives a solution (Brouwer), and
 * a Jacobian that is invertible throughout makes it the only one. */
#include <math.h>

#include "floating/dense.h"
#include "sweep/model.h"

typedef double Square[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS];

/* Covers the rounding of a sum of a few products, relative to the sum of their sizes. */
static const double SUM_SLACK = 64 * ROUNDOFF;

typedef struct {
    Square middle, radius;
    slong size;
} Intervals;

/* An approximate inverse of the middle, by Gauss and Jordan. It may be garbage. */
static void invert(Square inverse, const Intervals *m) {
    const slong n = m->size;
    double rows[MAX_SWEEP_FORMS][2 * MAX_SWEEP_FORMS] = {{0}}, held[2 * MAX_SWEEP_FORMS];
    for (slong i = 0; i < n; i++)
        memcpy(rows[i], m->middle[i], (size_t)n * sizeof(double)), rows[i][n + i] = 1;
    for (slong k = 0; k < n; k++) {
        slong pivot = k;
        for (slong i = k + 1; i < n; i++)
            if (fabs(rows[i][k]) > fabs(rows[pivot][k])) pivot = i;
        for (slong j = 0; j < 2 * n; j++) held[j] = rows[pivot][j] / rows[pivot][k];
        memmove(rows[pivot], rows[k], sizeof held);
        for (slong i = 0; i < n; i++) {
            const double factor = rows[i][k];
            for (slong j = 0; j < 2 * n; j++) rows[i][j] = i == k ? held[j] : rows[i][j] - factor * held[j];
        }
    }
    for (slong i = 0; i < n; i++) memcpy(inverse[i], rows[i] + n, (size_t)n * sizeof(double));
}

/* Bounds |I - C A| for every A in the intervals. */
static void defect(Square result, Square inverse, const Intervals *m) {
    for (slong i = 0; i < m->size; i++)
        for (slong j = 0; j < m->size; j++) {
            double middle = i == j, radius = SUM_SLACK;
            for (slong k = 0; k < m->size; k++) {
                middle -= inverse[i][k] * m->middle[k][j];
                radius += fabs(inverse[i][k]) * (m->radius[k][j] + SUM_SLACK * fabs(m->middle[k][j]));
            }
            result[i][j] = (fabs(middle) + radius) * ROUND_UP;
        }
}

/* Whether every matrix in the intervals is invertible: |I - C A| v < v for some v > 0. */
static bool all_invertible(const Intervals *m) {
    Square inverse, bound;
    invert(inverse, m), defect(bound, inverse, m);
    double v[MAX_SWEEP_FORMS], image[MAX_SWEEP_FORMS];
    for (slong i = 0; i < m->size; i++) v[i] = 1;
    for (int round = 0; round < 4; round++) {
        bool contracts = true;
        for (slong i = 0; i < m->size; i++) {
            image[i] = dense_dot(bound[i], v, m->size) * ROUND_UP;
            contracts &= image[i] < v[i];
        }
        if (contracts) return true;
        for (slong i = 0; i < m->size; i++) v[i] = image[i] + v[i] / 4;
    }
    return false;
}

/* The common sign of the determinants, or 0. */
static int determinant_sign(const Intervals *m) {
    if (!all_invertible(m)) return 0;
    arb_mat_t middle;
    arb_t determinant;
    arb_mat_init(middle, m->size, m->size), arb_init(determinant);
    for (slong i = 0; i < m->size; i++)
        for (slong j = 0; j < m->size; j++) arb_set_d(arb_mat_entry(middle, i, j), m->middle[i][j]);
    arb_mat_det(determinant, middle, 256);
    const int sign = arb_contains_zero(determinant) ? 0 : arf_sgn(arb_midref(determinant));
    arb_mat_clear(middle), arb_clear(determinant);
    return sign;
}

/* Encloses H = (P_i x) . R^-1 (P_k x), on the outer parts. The derivative of P_i(x) by w_k is -2 H. */
static void enclose_curvature(double *middle, double *radius, const Model *model, const Part *part, slong i,
                              slong k) {
    const double a = model->length[i][0], b = model->length[k][0];
    const double a_moved = (model->outer_norm[i] + model->outer_noise) * part->outer[0],
                 b_moved = (model->outer_norm[k] + model->outer_noise) * part->outer[0];
    *middle = model->bend[i][k][0][0];
    *radius = (a * b * part->excess + (a * b_moved + b * a_moved + a_moved * b_moved) / (1 - part->rho) +
               model->coupling_noise * (a + b)) *
              ROUND_UP;
}

/* Scaling a row changes nothing here, so the factor -2 is left out. */
static bool is_unique(const Model *model, const Part *part) {
    const Frame *frame = model->frame;
    Intervals jacobian = {.size = frame->axis_count};
    for (slong k = 0; k < frame->axis_count; k++) {
        Taylor form; /* the derivative of S by w_k is P_k(x) */
        model_form(&form, model, part, frame->axes[k]);
        jacobian.middle[0][k] = form.value[0][0], jacobian.radius[0][k] = form.range[0][0];
        for (slong i = 1; i < frame->axis_count; i++)
            enclose_curvature(&jacobian.middle[i][k], &jacobian.radius[i][k], model, part, i - 1,
                              frame->axes[k]);
    }
    return all_invertible(&jacobian);
}

/* On the vectors orthogonal to each P_i x, the determinant of R has the sign of det R det H. */
static int tangent_sign(const Model *model, const Part *part) {
    Intervals curvature = {.size = model->frame->search->equations};
    for (slong i = 0; i < curvature.size; i++)
        for (slong k = 0; k < curvature.size; k++)
            enclose_curvature(&curvature.middle[i][k], &curvature.radius[i][k], model, part, i, k);
    return model->outer_sign * determinant_sign(&curvature);
}

static bool inequalities_hold(const Model *model, const Part *part) {
    const Search *search = model->frame->search;
    for (slong i = search->equations; i < search->count; i++) {
        Taylor form;
        model_form(&form, model, part, i);
        if (!(-search->forms[i].sign * form.value[0][0] > form.range[0][0])) return false;
    }
    return true;
}

/* Adds weight * vector . x, for weights within `spread`, to a value and its error. */
static void add_functional(double *value, double *error, const double *vector, double weight, double spread,
                           const Model *model, const Part *part) {
    const Frame *frame = model->frame;
    const slong n = frame->search->n;
    if (!vector) return;
    for (slong a = 0; a < n; a++) frame->work[a] = dense_dot(frame->q + a * n, vector, n);
    const double inner = frame->work[frame->order[0]],
                 noise = dense_congruence_error(dense_norm(vector, n), 1 + dense_column_norm(frame->q, n),
                                                n + MAX_SWEEP_FORMS);
    for (slong a = 0; a < n; a++) frame->work[a] = (fabs(frame->work[a]) + noise) * frame->scale[a];
    *value += weight * inner;
    *error +=
        (weight + spread) * (dense_norm(frame->work, n) * part->outer[0] + noise) + spread * fabs(inner);
}

/* How many of x and -x meet the side conditions, or -1 if that is not certain. */
static slong side_multiplicity(const Model *model, const Part *part, const Box *box) {
    const Search *search = model->frame->search;
    slong positive = 0, negative = 0;
    for (const SideCondition *side = search->sides; side && side < search->sides + search->side_count;
         side++) {
        double value = 0, error = 0;
        add_functional(&value, &error, side->constant, 1, 0, model, part);
        for (slong i = 0; i < search->weights; i++)
            add_functional(&value, &error, side->vectors[i], (box->low[i] + box->high[i]) / 2,
                           (box->high[i] - box->low[i]) / 2 + ROUNDOFF, model, part);
        positive += value > error * ROUND_UP, negative += -value > error * ROUND_UP;
        if (positive && negative) return 0;
    }
    return positive + negative < search->side_count ? -1 : !positive + !negative;
}

/* Sets `image` to Krawczyk's box, which holds every solution in `box`. */
static void krawczyk(Box *image, const Box *box, const Model *model, const Part *part) {
    const Frame *frame = model->frame;
    Intervals slopes = {.size = frame->axis_count};
    double values[MAX_SWEEP_FORMS], errors[MAX_SWEEP_FORMS];
    for (slong i = 0; i < slopes.size; i++) {
        Taylor equation;
        if (i) model_form(&equation, model, part, i - 1);
        else model_schur(&equation, model, part);
        values[i] = equation.value[0][0], errors[i] = equation.error[0][0] + SUM_SLACK * fabs(values[i]);
        for (slong k = 0; k < slopes.size; k++) slopes.middle[i][k] = equation.slope[k][0][0];
    }
    Square inverse, bound;
    invert(inverse, &slopes), defect(bound, inverse, &slopes);
    *image = *box;
    for (slong k = 0; k < slopes.size; k++) {
        const slong axis = frame->axes[k];
        const double middle =
            (box->low[axis] + box->high[axis]) / 2 - dense_dot(inverse[k], values, slopes.size);
        double radius = dense_dot(bound[k], part->radius, slopes.size) + 8 * ROUNDOFF * (1 + fabs(middle));
        for (slong i = 0; i < slopes.size; i++) radius += fabs(inverse[k][i]) * errors[i];
        image->low[axis] = middle - radius * ROUND_UP, image->high[axis] = middle + radius * ROUND_UP;
    }
}

/* `inside` holds a solution, and all those of the box. */
static bool settle(slong *count, const Box *inside, const Model *model) {
    Part part;
    if (!model_restrict(&part, model, inside)) return false;
    const slong multiplicity = side_multiplicity(model, &part, inside);
    *count = 0;
    if (multiplicity < 0 || !inequalities_hold(model, &part) || !is_unique(model, &part)) return false;
    const int sign = tangent_sign(model, &part);
    *count = sign * multiplicity;
    return sign != 0;
}

bool newton_step(slong *count, Box *box, const Model *model) {
    const Frame *frame = model->frame;
    Part part;
    Box image;
    if (!model_restrict(&part, model, box)) return false;
    krawczyk(&image, box, model, &part);
    bool inside = true;
    *count = 0;
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        if (!isfinite(image.high[i] - image.low[i])) return false;
        if (image.high[i] < box->low[i] || image.low[i] > box->high[i]) return true;
        inside &= box->low[i] < image.low[i] && image.high[i] < box->high[i];
    }
    if (inside && settle(count, &image, model)) return true;
    /* A margin keeps the point away from the new sides, so that the next step can succeed. */
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        const double margin = (image.high[i] - image.low[i]) / 16 + frame->radius[i] / 512;
        box->low[i] = fmax(box->low[i], image.low[i] - margin),
        box->high[i] = fmin(box->high[i], image.high[i] + margin);
    }
    return false;
}
