/* Gauss and Newton's steps of least length, damped by the square of the residual. That converges
 * quadratically on redundant equations too, and still gains a bit a step at an ordinary singular point. */
#include "points/polish.h"

#include "points/metric.h"
#include "points/root.h"

/* It ends after so many steps without a gain. A residual SETTLED_BITS below 2^-bits counts as inside, and one
 * up to EDGE_BITS above it as on the edge. */
enum { MOST_IDLE_STEPS = 14, FIRST_METRIC_STEP = 4, SETTLED_BITS = 16, EDGE_BITS = 16 };

/* Row i holds the gradient of form forms[i], and then its value, over about its largest coefficient. */
typedef struct {
    arb_mat_t rows;
    slong *forms, count;
} Failures;

/* Subtracts the target from the value of a form. Returns whether it has to move: an equation always does. */
static bool aim(arb_t value, int signs, slong bits, slong precision) {
    if (signs == SIGN_ZERO) return true;
    const bool below = signs & SIGN_NEGATIVE && (arf_sgn(arb_midref(value)) < 0 || !(signs & SIGN_POSITIVE));
    arb_t target;
    arb_init(target);
    arb_set_si(target, below ? -1 : 1);
    arb_mul_2exp_si(target, target, -bits);
    arb_sub(value, value, target, precision);
    arb_mul_2exp_si(target, target, -1);
    /* One that was just put on its target stays among them, or two of them would take turns. */
    const bool near = arf_cmpabs(arb_midref(value), arb_midref(target)) < 0;
    arb_clear(target);
    return near || arf_sgn(arb_midref(value)) == (below ? 1 : -1);
}

static void failures_init(Failures *failures, arb_srcptr x, const System *s, const Guess *guess, slong bits,
                          slong precision) {
    const slong n = s->n;
    arb_mat_init(failures->rows, s->count, n + 1);
    failures->forms = NEW(slong, s->count);
    failures->count = 0;
    for (slong f = 0; f < s->count; f++) {
        if (guess->signs[f] == SIGNS_ANY) continue;
        arb_ptr row = arb_mat_entry(failures->rows, failures->count, 0);
        const slong level = -FLINT_ABS(fmpz_mat_max_bits(s->forms + f));
        form_evaluate(row + n, row, s->forms + f, x, precision);
        for (slong j = 0; j <= n; j++) {
            arb_get_mid_arb(row + j, row + j);
            arb_mul_2exp_si(row + j, row + j, level + (j < n));
            if (j < n && guess->frozen[j]) arb_zero(row + j);
        }
        if (aim(row + n, guess->signs[f], bits, precision)) failures->forms[failures->count++] = f;
    }
}

static void failures_clear(Failures *failures) {
    arb_mat_clear(failures->rows);
    flint_free(failures->forms);
}

/* The greatest b <= most for which every residual is below 2^-b. */
static slong residual_bits(const Failures *failures, slong most) {
    for (slong i = 0; i < failures->count; i++) {
        const arf_struct *residual = arb_midref(arb_mat_entry(failures->rows, i, failures->rows->c - 1));
        most = FLINT_MIN(most, -arf_abs_bound_lt_2exp_si(residual));
    }
    return most;
}

typedef struct {
    const System *system;
    const Guess *guess;
    slong precision;
    arb_ptr x;
    double *weights; /* of the forms in the last step */
    arb_mat_t axes;  /* as rows, the steps of unit length; at first there are none, for the usual length */
} Iteration;

static void adopt_metric(Iteration *iteration) {
    const slong n = iteration->system->n;
    double *axes = NEW(double, (n * n));
    if (metric_axes(axes, iteration->system, iteration->weights, iteration->guess->frozen)) {
        arb_mat_clear(iteration->axes);
        arb_mat_init(iteration->axes, n, n);
        for (slong k = 0; k < n * n; k++) arb_set_d(arb_mat_entry(iteration->axes, k / n, k % n), axes[k]);
    }
    flint_free(axes);
}

static void record_weights(Iteration *iteration, const Failures *failures, const arb_mat_t y) {
    slong top = -ARF_PREC_EXACT;
    for (slong i = 0; i < y->r; i++)
        top = FLINT_MAX(top, arf_abs_bound_lt_2exp_si(arb_midref(arb_mat_entry(y, i, 0))));
    arf_t weight;
    arf_init(weight);
    memset(iteration->weights, 0, (size_t)iteration->system->count * sizeof(double));
    for (slong i = 0; i < y->r; i++) {
        arf_mul_2exp_si(weight, arb_midref(arb_mat_entry(y, i, 0)), -top);
        iteration->weights[failures->forms[i]] = arf_get_d(weight, ARF_RND_NEAR);
    }
    arf_clear(weight);
}

/* Multiplies a vector by the axes, or by their transpose: that is decided by the strides. */
static void apply_axes(arb_ptr vector, const Iteration *iteration, slong outer, slong inner) {
    const slong n = iteration->axes->r;
    if (!n) return;
    arb_ptr image = _arb_vec_init(n);
    for (slong j = 0; j < n; j++)
        arb_approx_dot(image + j, NULL, 0, iteration->axes->entries + j * outer, inner, vector, 1, n,
                       iteration->precision);
    _arb_vec_set(vector, image, n);
    _arb_vec_clear(image, n);
}

static bool take_step(Iteration *iteration, Failures *failures, slong damping_bits) {
    const slong count = failures->count, n = iteration->system->n, precision = iteration->precision;
    arb_mat_t gram, y;
    arb_ptr step = _arb_vec_init(n + 1), damping = step + n;
    arb_mat_init(gram, count, count);
    arb_mat_init(y, count, 1);
    arb_one(damping);
    arb_mul_2exp_si(damping, damping, -damping_bits);
    for (slong i = 0; i < count; i++) {
        arb_ptr row = arb_mat_entry(failures->rows, i, 0);
        apply_axes(row, iteration, n, 1);
        arb_set(arb_mat_entry(y, i, 0), row + n);
        for (slong j = 0; j <= i; j++) {
            arb_approx_dot(arb_mat_entry(gram, i, j), i == j ? damping : NULL, 0, row, 1,
                           arb_mat_entry(failures->rows, j, 0), 1, n, precision);
            arb_set(arb_mat_entry(gram, j, i), arb_mat_entry(gram, i, j));
        }
    }
    const bool solved = arb_mat_approx_solve(y, gram, y, precision);
    for (slong i = 0; solved && i < count; i++)
        _arb_vec_scalar_addmul(step, arb_mat_entry(failures->rows, i, 0), n, arb_mat_entry(y, i, 0),
                               precision);
    if (solved) record_weights(iteration, failures, y);
    apply_axes(step, iteration, 1, n);
    for (slong j = 0; j < n; j++) {
        arb_sub(iteration->x + j, iteration->x + j, step + j, precision);
        arb_get_mid_arb(iteration->x + j, iteration->x + j);
    }
    arb_mat_clear(gram);
    arb_mat_clear(y);
    _arb_vec_clear(step, n + 1);
    return solved;
}

Polished polish(arb_ptr x, const System *s, const Guess *guess, slong bits) {
    const slong goal = bits + SETTLED_BITS;
    Iteration iteration = {.system = s,
                           .guess = guess,
                           .precision = 3 * bits + 128,
                           .x = _arb_vec_init(s->n),
                           .weights = NEW(double, s->count)};
    arb_mat_init(iteration.axes, 0, 0);
    _arb_vec_set(iteration.x, x, s->n);
    slong best = WORD_MIN;
    for (slong step = 1, idle = 0; idle < MOST_IDLE_STEPS && best < goal; step++, idle++) {
        Failures failures;
        failures_init(&failures, iteration.x, s, guess, bits, iteration.precision);
        const slong reached = residual_bits(&failures, goal);
        if (reached > best) {
            best = reached;
            idle = 0;
            _arb_vec_set(x, iteration.x, s->n);
        }
        /* A regular point needs only a few steps. */
        if (reached < goal && step >= FIRST_METRIC_STEP && (step & (step - 1)) == 0) adopt_metric(&iteration);
        if (reached < goal && !take_step(&iteration, &failures, 2 * FLINT_MAX(reached, 16)))
            idle = MOST_IDLE_STEPS;
        failures_clear(&failures);
    }
    _arb_vec_clear(iteration.x, s->n);
    arb_mat_clear(iteration.axes);
    flint_free(iteration.weights);
    return best == goal ? POLISHED_INSIDE : best > bits - EDGE_BITS ? POLISHED_EDGE : POLISHED_AWAY;
}

/* Gaussian elimination with complete pivoting. At a singular point the last pivots are about the square root
 * of the residual, so one below its cube root counts as zero. */
slong choose_pivots(slong *forms, slong *coordinates, arb_srcptr x, const System *s, const Guess *guess,
                    slong bits) {
    const slong n = s->n, precision = bits + 64;
    Failures failures;
    failures_init(&failures, x, s, guess, bits, precision);
    arb_t factor;
    arb_init(factor);
    slong rank = 0;
    for (;; rank++) {
        arb_srcptr pivot = NULL;
        slong row = 0, column = 0;
        for (slong i = 0; i < failures.count; i++)
            for (slong j = n - 1; j >= 0 && guess->signs[failures.forms[i]] == SIGN_ZERO; j--) {
                arb_srcptr entry = arb_mat_entry(failures.rows, i, j);
                if (pivot && arf_cmpabs(arb_midref(entry), arb_midref(pivot)) <= 0) continue;
                pivot = entry;
                row = i;
                column = j;
            }
        if (!pivot || arf_cmpabs_2exp_si(arb_midref(pivot), -bits / 3) < 0) break;
        forms[rank] = failures.forms[row];
        coordinates[rank] = column;
        for (slong i = 0; i < failures.count; i++) {
            if (i == row || arb_is_zero(arb_mat_entry(failures.rows, i, column))) continue;
            arb_div(factor, arb_mat_entry(failures.rows, i, column), pivot, precision);
            arb_get_mid_arb(factor, factor);
            arb_neg(factor, factor);
            _arb_vec_scalar_addmul(arb_mat_entry(failures.rows, i, 0), pivot - column, n, factor, precision);
            arb_zero(arb_mat_entry(failures.rows, i, column));
        }
        _arb_vec_zero(arb_mat_entry(failures.rows, row, 0), n);
    }
    arb_clear(factor);
    failures_clear(&failures);
    return rank;
}
