#include "points/metric.h"

#include <math.h>

#include "floating/dense.h"

/* A smaller share of the largest eigenvalue is rounding, and its direction is as flat as the
 * flattest other. */
static const double NOISE = 1e-14;

bool metric_axes(double *axes, const System *s, const double *weights, const bool *frozen) {
    const slong n = s->n;
    double *sum = NEW(double, n *n + n), *values = sum + n * n;
    for (slong f = 0; f < s->count; f++) {
        const slong level = weights[f] == 0 ? 0 : -FLINT_ABS(fmpz_mat_max_bits(s->forms + f));
        for (slong k = 0; weights[f] != 0 && k < n * n; k++)
            if (!frozen[k / n] && !frozen[k % n])
                sum[k] += weights[f] * dense_scaled(AT(s->forms + f, k / n, k % n), level);
    }
    double size = 0;
    for (slong k = 0; k < n * n; k++) size = fmax(size, fabs(sum[k]));
    for (slong k = 0; size > 0 && k < n * n; k++) sum[k] /= size;
    const bool curved = size > 0 && isfinite(dense_dot(sum, sum, n * n)) && dense_eigen(sum, values, n);
    const double largest = fmax(-values[0], values[n - 1]);
    double least = largest;
    for (slong j = 0; j < n; j++)
        if (fabs(values[j]) > NOISE * largest) least = fmin(least, fabs(values[j]));
    for (slong k = 0; curved && k < n * n; k++)
        axes[k] = frozen[k % n] ? 0 : sum[k] * sqrt(largest / fmax(fabs(values[k / n]), least));
    flint_free(sum);
    return curved;
}
