/* Gauss and Newton's steps of least length, damped by the square of the residual. That converges
 * quadratically on redundant equations too, and still gains a bit a step at an ordinary singular point. */
#include "points/polish.h"

#include "points/root.h"

enum { MOST_IDLE_STEPS = 10, SETTLED_BITS = 16, EDGE_BITS = 16 };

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

static bool take_step(arb_ptr x, const Failures *failures, slong damping_bits, slong precision) {
    const slong count = failures->count, n = failures->rows->c - 1;
    arb_mat_t gram, y;
    arb_t term;
    arb_mat_init(gram, count, count);
    arb_mat_init(y, count, 1);
    arb_init(term);
    arb_one(term);
    arb_mul_2exp_si(term, term, -damping_bits);
    for (slong i = 0; i < count; i++) {
        arb_set(arb_mat_entry(y, i, 0), arb_mat_entry(failures->rows, i, n));
        for (slong j = 0; j <= i; j++) {
            arb_approx_dot(arb_mat_entry(gram, i, j), i == j ? term : NULL, 0,
                           arb_mat_entry(failures->rows, i, 0), 1, arb_mat_entry(failures->rows, j, 0), 1, n,
                           precision);
            arb_set(arb_mat_entry(gram, j, i), arb_mat_entry(gram, i, j));
        }
    }
    const bool solved = arb_mat_approx_solve(y, gram, y, precision);
    for (slong j = 0; solved && j < n; j++) {
        for (slong i = 0; i < count; i++)
            arb_submul(x + j, arb_mat_entry(y, i, 0), arb_mat_entry(failures->rows, i, j), precision);
        arb_get_mid_arb(x + j, x + j);
    }
    arb_mat_clear(gram);
    arb_mat_clear(y);
    arb_clear(term);
    return solved;
}

Polished polish(arb_ptr x, const System *s, const Guess *guess, slong bits) {
    const slong precision = 3 * bits + 128, goal = bits + SETTLED_BITS;
    arb_ptr moving = _arb_vec_init(s->n);
    _arb_vec_set(moving, x, s->n);
    slong best = WORD_MIN;
    for (int idle = 0; idle < MOST_IDLE_STEPS && best < goal; idle++) {
        Failures failures;
        failures_init(&failures, moving, s, guess, bits, precision);
        const slong reached = residual_bits(&failures, goal);
        if (reached > best) {
            best = reached;
            idle = 0;
            _arb_vec_set(x, moving, s->n);
        }
        if (reached < goal && !take_step(moving, &failures, 2 * FLINT_MAX(reached, 16), precision))
            idle = MOST_IDLE_STEPS;
        failures_clear(&failures);
    }
    _arb_vec_clear(moving, s->n);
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
