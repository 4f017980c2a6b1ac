#include "floating/index_bound.h"

#include <math.h>

#include "floating/definite.h"
#include "floating/dense.h"

/* The products of two forms have at most so many entries in all. That bounds the rounding, and leaves
 * room for about 40 forms. */
static const double MOST_ENTRIES = 0x1p25;
enum { WHITENING_ROUNDS = 16 };

/* Matrices A_i that are nearly orthonormal. They are within `error` in all, in spectral norm, of a basis of
 * the pencil in the coordinates `basis`. */
typedef struct {
    slong count, n;
    double *given, *basis, *matrices, *work;
    double error;
} Whitened;

static double *matrix_at(const Whitened *w, slong i) { return w->matrices + i * w->n * w->n; }

/* Gram and Schmidt, with F1 and F2 for the errors. */
static void orthonormalise(Whitened *w) {
    const slong n = w->n, area = n * n;
    double *errors = NEW(double, w->count);
    w->error = 0;
    for (slong i = 0; i < w->count; i++) {
        double *a = matrix_at(w, i);
        const double *given = w->given + i * area;
        dense_congruence(a, given, w->basis, w->work, n);
        double error =
            (double)n * dense_congruence_error(dense_norm(given, area), dense_column_norm(w->basis, n), n);
        double terms = dense_norm(a, area);
        for (slong j = 0; j < i; j++) {
            const double *earlier = matrix_at(w, j), factor = dense_dot(a, earlier, area);
            for (slong e = 0; e < area; e++) a[e] -= factor * earlier[e];
            error += fabs(factor) * errors[j];
            terms += fabs(factor) * dense_norm(earlier, area);
        }
        const double scale = 1 / sqrt(dense_dot(a, a, area));
        for (slong e = 0; e < area; e++) a[e] *= scale;
        errors[i] = (error + (double)(i + 3) * ROUNDOFF * terms) * scale * ROUND_UP;
        w->error += errors[i];
    }
    flint_free(errors);
}

/* A step towards coordinates in which the sum of the A_i^2 is a multiple of I. False once it is about as near
 * as for random forms. This only proposes. */
static bool whiten(Whitened *w) {
    const slong n = w->n, area = n * n;
    const double count = (double)w->count;
    double *sum = NEW(double, area + n), *values = sum + area;
    for (slong i = 0; i < w->count; i++) {
        dense_product(w->work, matrix_at(w, i), matrix_at(w, i), n);
        for (slong e = 0; e < area; e++) sum[e] += w->work[e];
    }
    const bool is_uneven = (double)n * dense_dot(sum, sum, area) > count * (count + 1.2);
    const bool moves = is_uneven && dense_eigen(sum, values, n);
    if (moves) {
        dense_whitening(sum, values, 1e-8, n);
        dense_multiply(w->basis, sum, w->work, n);
    }
    flint_free(sum);
    return moves;
}

/* Minus the Gram matrix of some consecutive vectors. */
static double *negated_gram(const double *vectors, slong count, slong length) {
    double *gram = NEW(double, count *count);
    for (slong i = 0; i < count; i++)
        for (slong j = 0; j <= i; j++)
            gram[i * count + j] = gram[j * count + i] =
                -dense_dot(vectors + i * length, vectors + j * length, length);
    return gram;
}

static bool is_orthonormal(const Whitened *w) {
    double *gram = negated_gram(w->matrices, w->count, w->n * w->n);
    for (slong i = 0; i < w->count; i++) gram[i * w->count + i] += 1;
    const bool near = dense_norm(gram, w->count * w->count) < 1e-6;
    flint_free(gram);
    return near;
}

/* The T_ij of I1: A_i^2 - I / n, and (A_i A_j + A_j A_i) / sqrt(2). */
static double *centred_products(const Whitened *w, slong pairs) {
    const slong n = w->n, area = n * n;
    double *products = NEW(double, pairs *area), *t = products;
    for (slong i = 0; i < w->count; i++)
        for (slong j = 0; j <= i; j++, t += area) {
            dense_product(w->work, matrix_at(w, i), matrix_at(w, j), n);
            for (slong e = 0; e < area; e++)
                t[e] = (w->work[e] + w->work[e / n + e % n * n]) * (i == j ? 0.5 : M_SQRT1_2);
            for (slong e = 0; i == j && e < n; e++) t[e * n + e] -= 1 / (double)n;
        }
    return products;
}

/* A bound on tr A(w)^4 for all unit weights, or infinity. */
static double fourth_moment(const Whitened *w) {
    const slong pairs = w->count * (w->count + 1) / 2, area = pairs * pairs;
    double *products = centred_products(w, pairs), *gram = negated_gram(products, pairs, w->n * w->n);
    double *vectors = NEW(double, area + pairs), *values = vectors + area;
    memcpy(vectors, gram, (size_t)area * sizeof(double));
    const double largest = dense_eigen(vectors, values, pairs) ? 1e-7 - 1.001 * values[0] : 0;
    for (slong i = 0; i < pairs; i++) gram[i * pairs + i] += largest;
    const bool proved = definite_margin(gram, pairs) > 0;
    flint_free(products);
    flint_free(gram);
    flint_free(vectors);
    return proved ? largest + 1e-7 + 1.0001 / (double)w->n : INFINITY;
}

static double trace_bound(const Whitened *w) {
    double squares = 0;
    for (slong i = 0; i < w->count; i++) {
        double trace = 0;
        for (slong e = 0; e < w->n; e++) trace += matrix_at(w, i)[e * w->n + e];
        squares += trace * trace;
    }
    return sqrt(squares) * ROUND_UP + 1e-6;
}

/* I1, with the best s for a trace of 0. */
static slong bound_from_moments(const Whitened *w) {
    if (!is_orthonormal(w)) return 0;
    const double fourth = fourth_moment(w), s = sqrt(1.5 / fourth), blur = w->error * s;
    const double sum = 2.999 * s * s - 2 * s * trace_bound(w) - pow(s, 4) * fourth - 3 * (double)w->n * blur;
    return blur < 0.3 && sum > 0 ? (slong)ceil(sum / 4.85) : 0;
}

/* A restriction has no more negative eigenvalues. */
slong least_negative_index(const fmpz_mat_struct *forms, slong count, slong n) {
    n = FLINT_MIN(n, (slong)sqrt(2 * MOST_ENTRIES / (double)(count * (count + 1))));
    if (!index_bound_may_serve(count, n)) return 0;
    fmpz_mat_struct *corners = NEW(fmpz_mat_struct, count);
    for (slong i = 0; i < count; i++) fmpz_mat_window_init(corners + i, forms + i, 0, 0, n, n);
    Whitened w = {.count = count,
                  .n = n,
                  .given = dense_from_forms(NULL, corners, count, n),
                  .matrices = NEW(double, (count + 2) * n * n)};
    w.basis = matrix_at(&w, count);
    w.work = matrix_at(&w, count + 1);
    for (slong e = 0; e < n; e++) w.basis[e * n + e] = 1;
    orthonormalise(&w);
    for (int round = 0; round < WHITENING_ROUNDS && whiten(&w); round++) orthonormalise(&w);
    const slong bound = bound_from_moments(&w);
    for (slong i = 0; i < count; i++) fmpz_mat_window_clear(corners + i);
    flint_free(corners);
    flint_free(w.given);
    flint_free(w.matrices);
    return bound;
}
