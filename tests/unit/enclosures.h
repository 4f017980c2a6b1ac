/* What the tests of the sweep's bounds share: random sizes, and the true values in Arb. */
#pragma once

#include "sweep/taylor.h"
#include "unit.h"

enum { PRECISION = 320, FORMS = 3 };

static inline double uniform(uint64_t *seed) { return (double)random_signed(seed, WORD(1) << 53) * 0x1p-53; }
static inline double either_sign(uint64_t *seed) { return random_next(seed) & 1 ? 1 : -1; }

static inline double magnitude(uint64_t *seed) {
    static const double sizes[] = {0, 0, 1e-4, 1, 1};
    return sizes[random_next(seed) % 5];
}

/* Whether |exact - value| <= radius may hold. */
static inline bool is_within(const arb_t exact, const arb_t value, double radius) {
    arb_t difference, bound;
    arb_init(difference);
    arb_init(bound);
    arb_sub(difference, exact, value, PRECISION);
    arb_abs(difference, difference);
    arb_set_d(bound, radius);
    const bool within = !arb_gt(difference, bound);
    arb_clear(difference);
    arb_clear(bound);
    return within;
}

static inline bool is_near(const arb_t exact, double value, double radius) {
    arb_t number;
    arb_init(number);
    arb_set_d(number, value);
    const bool within = is_within(exact, number, radius);
    arb_clear(number);
    return within;
}

/* sum += a b. */
static inline void add_product(arb_t sum, double a, double b) {
    arb_ptr factors = _arb_vec_init(2);
    arb_set_d(factors, a);
    arb_set_d(factors + 1, b);
    arb_addmul(sum, factors, factors + 1, PRECISION);
    _arb_vec_clear(factors, 2);
}

/* result = x^T m x. */
static inline void congruence(arb_mat_t result, const arb_mat_t m, const arb_mat_t x) {
    arb_mat_t transposed;
    arb_mat_init(transposed, x->c, x->r);
    arb_mat_transpose(transposed, x);
    arb_mat_mul(transposed, transposed, m, PRECISION);
    arb_mat_mul(result, transposed, x, PRECISION);
    arb_mat_clear(transposed);
}

/* Initialises the vectors (u, y(u)) of S9b for the last matrix, and all the matrices on those vectors. */
static inline void eliminate(arb_mat_t kernel, arb_mat_t *values, arb_mat_t *matrices, slong core) {
    const slong n = matrices[FORMS]->r;
    arb_mat_t rows;
    arb_mat_init(rows, n, n);
    arb_mat_init(kernel, n, core);
    arb_mat_one(rows);
    arb_mat_one(kernel);
    for (slong a = core; a < n; a++)
        _arb_vec_set(arb_mat_entry(rows, a, 0), arb_mat_entry(matrices[FORMS], a, 0), n);
    arb_mat_solve(kernel, rows, kernel, PRECISION);
    for (slong i = 0; i <= FORMS; i++) {
        arb_mat_init(values[i], core, core);
        congruence(values[i], matrices[i], kernel);
    }
    arb_mat_clear(rows);
}

/* Whether a model holds the forms, and then S, on a part that is one point. */
static inline bool model_holds(const Model *model, const TaylorPart *part, arb_mat_t *values) {
    bool ok = true;
    for (slong i = 0; i <= FORMS; i++) {
        Taylor taylor;
        if (i < FORMS) model_form(&taylor, model, part, i);
        else model_schur(&taylor, model, part);
        for (slong r = 0; r < model->core; r++)
            for (slong s = 0; s <= r; s++)
                ok &= is_near(arb_mat_entry(values[i], r, s), taylor.value[r + s], taylor.error[r + s]);
    }
    return ok;
}

/* Initialises m to q^T (sum weights[i] P_i + shift I) q. */
static inline void true_member(arb_mat_t m, const Frame *frame, const double *weights, double shift) {
    const slong n = frame->n;
    arb_mat_t q;
    arb_mat_init(m, n, n);
    arb_mat_init(q, n, n);
    for (slong a = 0; a < n * n; a++) {
        arb_ptr entry = arb_mat_entry(m, a / n, a % n);
        arb_set_d(entry, a / n == a % n ? shift : 0);
        for (slong i = 0; i < FORMS; i++) add_product(entry, weights[i], frame->query->forms[i].matrix[a]);
        arb_set_d(arb_mat_entry(q, a % n, a / n), frame->q[a % n + a / n * frame->stride]);
    }
    congruence(m, m, q);
    arb_mat_clear(q);
}

static inline bool entries_within(const arb_mat_t m, const double *expected, slong stride, double error) {
    bool ok = true;
    for (slong j = 0; j < m->c; j++)
        for (slong i = 0; i < m->r; i++)
            ok &= is_near(arb_mat_entry(m, i, j), expected[i + j * stride], error);
    return ok;
}
