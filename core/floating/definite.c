#include "floating/definite.h"

#include <math.h>

#include "floating/dense.h"
#include "floating/verified_inertia.h"

enum { ROUNDS = 60, WEIGHT_BITS = 40 };

/* Gilbert's algorithm. `inside` stays in the convex hull of the values (P_1(x), P_2(x), ...) at unit
 * vectors, and moves toward the cone that the signs forbid. The weights separate the two. */
bool definite_propose(double *weights, const DefiniteFamily *family, double least) {
    const double *matrices = family->matrices;
    const int *signs = family->signs;
    const slong count = family->count, n = family->n;
    double *sum = NEW(double, n *n + n + 2 * count), *values = sum + n * n, *inside = values + n,
           *step = inside + count;
    for (slong f = 0; f < count; f++)
        for (slong i = 0; i < n; i++) inside[f] += matrices[f * n * n + i + i * n] / (double)n;
    bool found = false;
    for (int round = 0; round < ROUNDS && !found; round++) {
        for (slong f = 0; f < count; f++) weights[f] = inside[f] * signs[f] < 0 ? 0 : inside[f];
        const double distance = dense_dot(weights, weights, count);
        dense_combine(sum, weights, matrices, count, n);
        if (distance < 1e-24 + least * least || !dense_eigen(sum, values, n)) break;
        found = values[0] > (round < ROUNDS / 3 ? 0.1 : 1e-6) * distance + least * sqrt(distance);
        for (slong f = 0; f < count; f++)
            step[f] = dense_form_value(matrices + f * n * n, sum, n) - inside[f];
        const double share = fmin(1, (distance - values[0]) / (dense_dot(step, step, count) + 1e-300));
        for (slong f = 0; f < count; f++) inside[f] += share * step[f];
    }
    flint_free(sum);
    return found;
}

bool definite_combination_exists(const fmpz_mat_struct *matrices, const int *signs, slong count, slong n) {
    slong *levels = NEW(slong, count), lowest = 0;
    double *rounded = dense_from_forms(levels, matrices, count, n), *weights = NEW(double, count);
    for (slong f = 0; f < count; f++) lowest = FLINT_MIN(lowest, levels[f]);
    const DefiniteFamily family = {.matrices = rounded, .signs = signs, .count = count, .n = n};
    bool proved = definite_propose(weights, &family, 0);
    if (proved) {
        const double size = dense_norm(weights, count);
        fmpz_mat_t sum;
        fmpz_t weight;
        fmpz_mat_init(sum, n, n);
        fmpz_init(weight);
        for (slong f = 0; f < count; f++) {
            fmpz_set_d(weight, ldexp(weights[f] / size, WEIGHT_BITS));
            fmpz_mul_2exp(weight, weight, (ulong)(levels[f] - lowest));
            fmpz_mat_scalar_addmul_fmpz(sum, matrices + f, weight);
        }
        proved = matrix_inertia(sum).positive == n;
        fmpz_mat_clear(sum);
        fmpz_clear(weight);
    }
    flint_free(levels);
    flint_free(weights);
    flint_free(rounded);
    return proved;
}

/* F5: Q^T M Q >= gap I by its diagonal and the norm of the rest, and |Q|^2 <= 1 + |Q^T Q - I|. */
double definite_margin(const double *matrix, slong n) {
    double *q = NEW(double, 3 * n * n), *g = q + n * n, *work = g + n * n, gap = 0;
    memcpy(q, matrix, (size_t)(n * n) * sizeof(double));
    if (dense_eigen(q, work, n)) {
        const double q_norm = dense_column_norm(q, n);
        dense_congruence(g, matrix, q, work, n);
        dense_product(work, q, q, n);
        gap = INFINITY;
        for (slong i = 0; i < n; i++) {
            gap = fmin(gap, g[i + i * n]);
            g[i + i * n] = 0;
            work[i + i * n] -= 1;
        }
        gap -= (dense_norm(g, n * n) +
                (double)n * dense_congruence_error(dense_norm(matrix, n * n), q_norm, n)) *
               ROUND_UP;
        gap /= (1 + dense_norm(work, n * n) + (double)n * dense_congruence_error(1, q_norm, n)) * ROUND_UP;
    }
    flint_free(q);
    return gap > 0 ? gap : 0;
}
