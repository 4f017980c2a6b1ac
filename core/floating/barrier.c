/* With F = diag(sum w_i A_i, the signed w_i) - t I, it maximises t while a weighted trace of F + t I stays 1,
 * along the central path of t / mu + log det F. On that path the maximum is below t + mu * size(F). */
#include "floating/barrier.h"

#include <math.h>

#include "floating/cholesky.h"
#include "floating/dense.h"

enum { MOST_STEPS = 200, BISECTIONS = 50 };

static const double LAST_MU = 1e-11, DEFINITE_MARGIN = 1e-11, SEMIDEFINITE_SLACK = 1e-6;
/* A longer step ends so near the boundary that the next ones can only creep along it. */
static const double BOUNDARY_SHARE = 0.6;

/* The unknowns z are the weights, and then t. */
typedef struct {
    const double *matrices;
    slong count, signed_count, n;
    double *z, *traces, *step, *along, *hessian, *factor;
    double *scaled; /* for each unknown, the derivative of the first block in a basis where that is I */
    double *basis, *work, *values;
} CentralPath;

static bool rescale(CentralPath *p) {
    const slong n = p->n, m = p->count;
    dense_combine(p->basis, p->z, p->matrices, m, n);
    if (!dense_eigen(p->basis, p->values, n) || !(p->values[0] > p->z[m])) return false;
    double *identity = memset(p->scaled + m * n * n, 0, (size_t)(n * n) * sizeof(double));
    for (slong j = 0; j < n; j++) {
        identity[j + j * n] = -1 / (p->values[j] - p->z[m]);
        for (slong i = 0; i < n; i++) p->basis[i + j * n] *= sqrt(-identity[j + j * n]);
    }
    for (slong f = 0; f < m; f++)
        dense_congruence(p->scaled + f * n * n, p->matrices + f * n * n, p->basis, p->work, n);
    return true;
}

/* Newton's step within the plane of constant trace. Returns its squared decrement, or -1. */
static double newton_step(CentralPath *p, double mu) {
    const slong n = p->n, m = p->count, size = m + 1;
    double *gradient = p->values;
    for (slong f = 0; f <= m; f++) {
        gradient[f] = f == m ? 1 / mu : 0;
        for (slong i = 0; i < n; i++) gradient[f] += p->scaled[f * n * n + i + i * n];
        for (slong g = 0; g <= f; g++)
            p->hessian[f * size + g] = dense_dot(p->scaled + f * n * n, p->scaled + g * n * n, n * n);
    }
    for (slong f = 0; f < p->signed_count; f++) {
        const double inverse = 1 / (p->z[f] - p->z[m]);
        gradient[f] += inverse;
        gradient[m] -= inverse;
        p->hessian[f * size + f] += inverse * inverse;
        p->hessian[m * size + f] -= inverse * inverse;
        p->hessian[m * size + m] += inverse * inverse;
    }
    /* Near a semidefinite optimum F is nearly singular along z itself, which the plane excludes. */
    double stiffness = 0;
    for (slong f = 0; f < m; f++) stiffness = fmax(stiffness, p->hessian[f * size + f]);
    stiffness /= dense_dot(p->traces, p->traces, m);
    for (slong f = 0; f < m; f++) {
        for (slong g = 0; g <= f; g++) p->hessian[f * size + g] += stiffness * p->traces[f] * p->traces[g];
        p->hessian[f * size + f] *= 1 + 1e-14;
    }
    if (!cholesky_factor(p->factor, p->hessian, 0, size)) return -1;
    cholesky_solve(p->step, p->factor, gradient, size);
    cholesky_solve(p->along, p->factor, p->traces, size);
    const double excess = dense_dot(p->traces, p->step, m) / dense_dot(p->traces, p->along, m);
    for (slong f = 0; f <= m; f++) p->step[f] -= excess * p->along[f];
    return fabs(dense_dot(p->step, gradient, size));
}

/* Along the step the barrier is a sum of logarithms, whose rates are eigenvalues. */
static bool search_line(CentralPath *p, double mu) {
    const slong n = p->n, m = p->count, count = n + p->signed_count;
    double *rates = p->values, low = 0, high = 16;
    dense_combine(p->work, p->step, p->scaled, m + 1, n);
    if (!dense_eigen(p->work, rates, n)) return false;
    for (slong f = 0; f < p->signed_count; f++)
        rates[n + f] = (p->step[f] - p->step[m]) / (p->z[f] - p->z[m]);
    for (slong i = 0; i < count; i++)
        if (rates[i] < 0) high = fmin(high, -BOUNDARY_SHARE / rates[i]);
    for (int round = 0; round < BISECTIONS; round++) {
        const double middle = (low + high) / 2;
        double slope = p->step[m] / mu;
        for (slong i = 0; i < count; i++) slope += rates[i] / (1 + middle * rates[i]);
        if (slope > 0) low = middle;
        else high = middle;
    }
    for (slong f = 0; f <= m; f++) p->z[f] += low * p->step[f];
    return true;
}

static bool start(CentralPath *p) {
    const slong n = p->n, m = p->count;
    for (slong f = 0; f < m; f++) {
        p->traces[f] = f < p->signed_count;
        for (slong i = 0; i < n; i++) p->traces[f] += p->matrices[f * n * n + i + i * n] / (double)n;
    }
    const double length = dense_dot(p->traces, p->traces, m);
    if (length < 1e-20) return false;
    for (slong f = 0; f < m; f++) p->z[f] = p->traces[f] / length;
    dense_combine(p->basis, p->z, p->matrices, m, n);
    p->z[m] = -2 * (dense_norm(p->basis, n * n) + dense_norm(p->z, m));
    return true;
}

static Prospect follow(CentralPath *p) {
    const double size = (double)(p->n + p->signed_count), *t = p->z + p->count;
    if (!start(p)) return PROSPECT_NONE;
    double mu = -*t / size;
    for (int step = 0; step < MOST_STEPS && mu > LAST_MU && *t < DEFINITE_MARGIN && rescale(p); step++) {
        const double decrement = newton_step(p, mu);
        if (!(decrement >= 0)) break;
        if (decrement < 0.5 && *t + 2 * mu * size < -SEMIDEFINITE_SLACK) return PROSPECT_NONE;
        if (!search_line(p, mu)) break;
        if (decrement < 0.5) mu /= 8;
    }
    return *t >= DEFINITE_MARGIN      ? PROSPECT_DEFINITE
           : *t > -SEMIDEFINITE_SLACK ? PROSPECT_SEMIDEFINITE
                                      : PROSPECT_NONE;
}

Prospect barrier_propose(double *weights, const double *matrices, slong count, slong signed_count, slong n) {
    const slong size = count + 1;
    CentralPath p = {.matrices = matrices, .count = count, .signed_count = signed_count, .n = n};
    p.z = NEW(double, 5 * size + n + 2 * size * size + (size + 2) * n * n);
    p.traces = p.z + size;
    p.step = p.traces + size;
    p.along = p.step + size;
    p.values = p.along + size;
    p.hessian = p.values + size + n;
    p.factor = p.hessian + size * size;
    p.scaled = p.factor + size * size;
    p.basis = p.scaled + size * n * n;
    p.work = p.basis + n * n;
    const Prospect prospect = follow(&p);
    memcpy(weights, p.z, (size_t)count * sizeof(double));
    flint_free(p.z);
    return prospect;
}
