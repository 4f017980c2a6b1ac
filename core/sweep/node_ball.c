#include "sweep/node_ball.h"

#include <math.h>

#include "floating/dense.h"

enum { NEWTON_STEPS = 9 };
static const double LARGEST_WEIGHT = 1.5;
/* What the first drift takes of the 1/4 that S22 allows the defect. The rest is left for rounding. */
static const double DRIFT_DEFECT = 0.04;

/* The system at a node's centre. */
typedef struct {
    double *values, *jacobian;
    double *work; /* three matrices */
} Linearisation;

static double node_weight(const NodeBall *node, slong i) {
    return i == node->fixed ? node->fixed_weight : node->centre[node->n + i];
}

/* Makes x a unit vector, evaluates there, and diagonalises the Jacobian. */
static bool linearise(Linearisation *at, NodeBall *node, const Query *query) {
    const slong n = node->n, size = node->size, last = n + node->fixed;
    double *x = node->centre, *j = at->jacobian;
    const double length = sqrt(dense_dot(x, x, n));
    if (!(length > 0.1)) return false;
    for (slong a = 0; a < n; a++) x[a] /= length;
    memset(j, 0, (size_t)(size * size) * sizeof(double));
    for (slong a = 0; a < n; a++) at->values[a] = -node->centre[last] * x[a];
    for (slong i = 0; i < query->weights; i++) {
        const double weight = node_weight(node, i), *p = query->forms[i].matrix;
        double *border = j + (n + i) * size;
        if (!(fabs(weight) < LARGEST_WEIGHT)) return false;
        for (slong a = 0; a < n; a++) {
            const double image = dense_dot(p + a * n, x, n);
            at->values[a] += weight * image;
            border[a] = j[n + i + a * size] = i == node->fixed ? -x[a] : image;
            for (slong b = 0; b < n; b++) j[b + a * size] += weight * p[b + a * n];
        }
        at->values[n + i] = i == node->fixed ? 1 + dense_dot(border, x, n) : dense_dot(border, x, n) / 2;
    }
    memcpy(node->q, j, (size_t)(size * size) * sizeof(double));
    return fabs(node->centre[last]) < 1 && dense_eigen(node->q, node->lambda, size);
}

static bool converge(Linearisation *at, NodeBall *node, const Query *query) {
    const slong size = node->size;
    double moved = 1;
    for (int round = 0; round < NEWTON_STEPS && linearise(at, node, query); round++) {
        if (moved < 1e-20) return true;
        moved = 0;
        for (slong a = 0; a < size; a++) {
            const double *vector = node->q + a * size;
            const double step = dense_dot(vector, at->values, size) / node->lambda[a];
            for (slong b = 0; b < size; b++) node->centre[b] -= step * vector[b];
            moved += step * step;
        }
        if (!(moved < 0.1)) break;
    }
    return false;
}

/* S23c: bounds the change of T^T J T over |zeta|. Each varying weight k adds to J three terms that are linear
 * in z - centre, each a product of row k of T with T^T P_k T. */
static double lipschitz_bound(const Linearisation *at, const NodeBall *node, const Query *query,
                              const double *scale) {
    const slong n = node->n, size = node->size, area = size * size;
    const double q_norm = dense_column_norm(node->q, size);
    double *form = at->work, *moved = form + area, bound = 0;
    for (slong k = 0; k < query->weights; k++) {
        if (k == node->fixed) continue;
        memset(form, 0, (size_t)area * sizeof(double));
        for (slong a = 0; a < n; a++)
            memcpy(form + a * size, query->forms[k].matrix + a * n, (size_t)n * sizeof(double));
        dense_congruence(moved, form, node->q, moved + area, size);
        for (slong a = 0; a < size; a++) form[a] = node->q[n + k + a * size] * scale[a];
        const double error =
            dense_congruence_error(query->forms[k].norm, q_norm, size) + node->drift * q_norm * q_norm;
        bound += 3 * dense_norm(form, size) * dense_scaled_norm(moved, error, scale, size);
    }
    return bound * ROUND_UP;
}

/* S23a: bounds how far the computed F and J at the centre are from those of any system within the drift. */
static double system_error(const NodeBall *node, const Query *query) {
    double norm = 1;
    for (slong i = 0; i < query->weights; i++) norm = larger_bound(norm, query->forms[i].norm);
    const double form_error = node->drift + (double)(2 * node->size + 8) * ROUNDOFF * norm;
    return 4 * (double)query->weights * form_error;
}

/* Sets J T, the sign (S22b) and the radius, for a drift that may only be lowered afterwards. */
static bool prove_regular(const Linearisation *at, NodeBall *node, const Query *query, double *scale) {
    const slong size = node->size;
    const double q_norm = dense_column_norm(node->q, size), norm = dense_norm(at->jacobian, size * size);
    double *g = at->work;
    dense_congruence(g, at->jacobian, node->q, node->jt, size);
    dense_product(node->jt, at->jacobian, node->q, size);
    node->sign = parity_sign(query->weights);
    for (slong a = 0; a < size; a++) {
        scale[a] = 1 / sqrt(fabs(node->lambda[a]));
        g[a + a * size] -= node->lambda[a];
        node->sign *= node->lambda[a] < 0 ? -1 : 1;
        for (slong b = 0; b < size; b++) node->jt[b + a * size] *= scale[a];
    }
    node->t_norm = q_norm * dense_norm(scale, size) * ROUND_UP;
    const double t_square = node->t_norm * node->t_norm;
    /* S23d counts 6 size + 4 roundings, and the size is at least 2. */
    node->image_error = 8 * (double)(size * size) * ROUNDOFF * node->t_norm * norm;
    node->drift = DRIFT_DEFECT / (4 * (double)query->weights * t_square);
    double defect = dense_scaled_norm(g, dense_congruence_error(norm, q_norm, size), scale, size); /* S23b */
    defect += t_square * system_error(node, query);
    node->radius = 1 / (1 + 4 * lipschitz_bound(at, node, query, scale)); /* it overwrites g */
    return defect < 0.25 - NODE_MARGIN;
}

/* S24a. */
static int side_signs(const SideCondition *side, const NodeBall *node, const Query *query) {
    const slong n = node->n;
    const double distance = node->distance + (double)(n + 32) * ROUNDOFF;
    double value = 0, range = 0;
    for (slong i = 0; i <= query->weights; i++) {
        const double *vector = i < query->weights ? side->vectors[i] : side->constant;
        if (!vector) continue;
        value += (i < query->weights ? node_weight(node, i) : 1) * dense_dot(vector, node->centre, n);
        range += 3 * distance * dense_norm(vector, n) + 2 * node->drift;
    }
    return possible_signs(value, range * ROUND_UP);
}

/* S24a, for a distance below 10^-3. Returns -1 if some inequality is open and none is broken. */
static int find_multiplicity(const NodeBall *node, const Query *query) {
    const slong n = node->n;
    const double distance = node->distance + (double)(2 * n + 8) * ROUNDOFF;
    int margins = 0; /* the possible signs of all that has to be positive */
    bool broken = false;
    for (slong i = 0; i < query->count; i++) {
        const SweepForm *form = query->forms + i;
        int signs[2] = {SIGN_POSITIVE, SIGN_POSITIVE};
        if (i >= query->weights) {
            signs[0] = possible_signs(-dense_form_value(form->matrix, node->centre, n),
                                      3 * distance * form->norm + 2 * node->drift + UNDERFLOW_SLACK);
        } else if (i != node->fixed) {
            signs[0] = possible_signs(1 - fabs(node_weight(node, i)), distance);
            if (form->weight_signs != SIGNS_ANY) signs[1] = possible_signs(node_weight(node, i), distance);
        }
        margins |= signs[0] | signs[1];
        broken |= signs[0] == SIGN_NEGATIVE || signs[1] == SIGN_NEGATIVE;
    }
    int sides[MAX_SWEEP_LINEAR + 1];
    for (slong s = 0; s < query->side_count; s++) sides[s] = side_signs(query->sides + s, node, query);
    const int multiplicity = side_multiplicity(sides, query->side_count);
    if (broken || multiplicity == 0) return 0;
    return margins == SIGN_POSITIVE ? multiplicity : -1;
}

/* Lowers the drift until the solution exists (S22a), and is known well enough to decide the inequalities. */
static bool prove_solution(const Linearisation *at, NodeBall *node, const Query *query) {
    while (node->drift > ROUNDOFF) {
        node->drift /= 2;
        const double residual =
            node->t_norm * (dense_norm(at->values, node->size) + system_error(node, query)) * ROUND_UP;
        node->distance = 2 * node->t_norm * residual;
        if (!(residual < node->radius / 4 && node->distance < 1e-3)) continue;
        node->multiplicity = find_multiplicity(node, query);
        if (node->multiplicity >= 0) return true;
    }
    return false;
}

bool node_init(NodeBall *node, const Query *query, const double *x, const double *w, slong fixed) {
    const slong n = query->n, size = n + query->weights, area = size * size;
    *node = (NodeBall){.n = n,
                       .size = size,
                       .fixed = fixed,
                       .fixed_weight = w[fixed],
                       .centre = NEW(double, 2 * area + 2 * size),
                       .mirrored = query_is_mirrored(query)};
    node->lambda = node->centre + size;
    node->q = node->lambda + size;
    node->jt = node->q + area;
    memcpy(node->centre, x, (size_t)n * sizeof(double));
    for (slong i = 0; i < query->weights; i++) {
        node->centre[n + i] = i == fixed ? 0 : w[i];
        node->index[i] = query->forms[i].index;
    }
    double *numbers = NEW(double, 4 * area + 2 * size), *scale = numbers + size;
    Linearisation at = {.values = numbers, .jacobian = scale + size, .work = scale + size + area};
    const bool ok = converge(&at, node, query) && prove_regular(&at, node, query, scale) &&
                    prove_solution(&at, node, query);
    flint_free(numbers);
    if (!ok) node_clear(node);
    return ok;
}

void node_clear(NodeBall *node) { flint_free(node->centre); }

bool nodes_differ(const NodeBall *a, const NodeBall *b) {
    if (a->fixed != b->fixed || a->fixed_weight != b->fixed_weight) return true;
    /* The centres are unit vectors but for rounding, and normalising at most doubles a small distance. */
    const double margin = 3 * (a->distance + b->distance) + 1e-9;
    for (slong i = 0; i < a->size - a->n; i++)
        if (fabs(node_weight(a, i) - node_weight(b, i)) > margin) return true;
    double sum = 0, difference = 0;
    for (slong i = 0; i < a->n; i++) {
        sum += pow(a->centre[i] + b->centre[i], 2);
        difference += pow(a->centre[i] - b->centre[i], 2);
    }
    return sum > margin * margin && difference > margin * margin;
}

void node_image(double *image, const NodeBall *node, const double *vector, slong length) {
    for (slong a = 0; a < node->size; a++) image[a] = dense_dot(node->jt + a * node->size, vector, length);
}
