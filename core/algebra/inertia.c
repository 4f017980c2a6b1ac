#include "algebra/inertia.h"

#include "algebra/matrix.h"

/* The entry (i, j) of a symmetric matrix kept in its lower triangle. */
#define LOWER(entry, m, i, j) entry(m, FLINT_MAX(i, j), FLINT_MIN(i, j))

static void swap_exact(fmpz_mat_t a, slong p, slong q) {
    for (slong i = 0; i < a->r; i++)
        if (i != p && i != q) fmpz_swap(LOWER(AT, a, i, p), LOWER(AT, a, i, q));
    fmpz_swap(AT(a, p, p), AT(a, q, q));
}

/* Makes a[k][k] non-zero by a unimodular congruence of the trailing block, unless that block is 0. */
static bool bring_pivot(fmpz_mat_t a, slong k) {
    const slong n = a->r;
    for (slong i = k; i < n; i++)
        if (!fmpz_is_zero(AT(a, i, i))) {
            swap_exact(a, k, i);
            return true;
        }
    for (slong i = k; i < n; i++)
        for (slong j = k; j < i; j++) {
            if (fmpz_is_zero(AT(a, i, j))) continue;
            for (slong t = k; t < n; t++)
                if (t != i) fmpz_add(LOWER(AT, a, i, t), LOWER(AT, a, i, t), LOWER(AT, a, j, t));
            fmpz_mul_2exp(AT(a, i, i), AT(a, i, j), 1);
            swap_exact(a, k, i);
            return true;
        }
    return false;
}

/* Bareiss: the pivots are the leading minors, whose sign changes count the negative eigenvalues. */
Inertia matrix_inertia_exact(const fmpz_mat_t m) {
    const slong n = m->r;
    Inertia inertia = {.zero = n};
    fmpz_mat_t a;
    fmpz_t previous;
    fmpz_mat_init_set(a, m);
    fmpz_init_set_ui(previous, 1);
    for (slong k = 0; k < n && bring_pivot(a, k); k++) {
        inertia.zero--;
        if (fmpz_sgn(AT(a, k, k)) == fmpz_sgn(previous)) inertia.positive++;
        else inertia.negative++;
        for (slong i = k + 1; i < n; i++)
            for (slong j = k + 1; j <= i; j++) {
                fmpz_mul(AT(a, i, j), AT(a, i, j), AT(a, k, k));
                fmpz_submul(AT(a, i, j), AT(a, i, k), AT(a, j, k));
                fmpz_divexact(AT(a, i, j), AT(a, i, j), previous);
            }
        fmpz_set(previous, AT(a, k, k));
    }
    fmpz_mat_clear(a);
    fmpz_clear(previous);
    return inertia;
}

#define BALL(m, i, j) LOWER(arb_mat_entry, m, i, j)

static void swap_balls(arb_mat_t m, slong p, slong q) {
    for (slong i = 0; i < m->r; i++)
        if (i != p && i != q) arb_swap(BALL(m, i, p), BALL(m, i, q));
    arb_swap(BALL(m, p, p), BALL(m, q, q));
}

/* Bunch and Parlett's choice: the largest entry that is certainly not zero, on the diagonal unless
 * another is over four times as large. Returns the size of the pivot, now at k, or 0. */
static slong bring_ball_pivot(arb_mat_t m, slong k) {
    slong row = -1, column = -1;
    mag_t best, size;
    mag_init(best);
    mag_init(size);
    for (slong i = k; i < m->r; i++)
        for (slong j = k; j <= i; j++) {
            if (arb_contains_zero(BALL(m, i, j))) continue;
            arf_get_mag(size, arb_midref(BALL(m, i, j)));
            if (i == j) mag_mul_2exp_si(size, size, 2);
            if (mag_cmp(size, best) <= 0) continue;
            mag_swap(size, best);
            row = i;
            column = j;
        }
    mag_clear(best);
    mag_clear(size);
    if (row < 0) return 0;
    swap_balls(m, k, column);
    if (row == column) return 1;
    swap_balls(m, k + 1, row);
    return 2;
}

/* Subtracts from the rows after the pivot block, whose determinant is given, their multiples of it. */
static void eliminate_balls(arb_mat_t m, slong k, slong size, const arb_t determinant, slong precision) {
    arb_ptr factors = _arb_vec_init(2);
    for (slong i = k + size; i < m->r; i++) {
        for (slong t = 0; t < size; t++) {
            arb_set(factors + t, BALL(m, i, k + t));
            if (size == 2) {
                arb_mul(factors + t, factors + t, BALL(m, k + 1 - t, k + 1 - t), precision);
                arb_submul(factors + t, BALL(m, i, k + 1 - t), BALL(m, k + 1, k), precision);
            }
            arb_div(factors + t, factors + t, determinant, precision);
        }
        for (slong t = 0; t < size; t++)
            for (slong j = k + size; j <= i; j++)
                arb_submul(BALL(m, i, j), factors + t, BALL(m, j, k + t), precision);
    }
    _arb_vec_clear(factors, 2);
}

Inertia ball_inertia(arb_mat_t m, arb_t minor, slong precision) {
    Inertia inertia = {.zero = m->r};
    arb_t determinant;
    arb_init(determinant);
    arb_one(minor);
    while (inertia.zero) {
        const slong k = m->r - inertia.zero, size = bring_ball_pivot(m, k);
        if (!size) break;
        arb_set(determinant, BALL(m, k, k));
        if (size == 2) {
            arb_mul(determinant, determinant, BALL(m, k + 1, k + 1), precision);
            arb_submul(determinant, BALL(m, k + 1, k), BALL(m, k + 1, k), precision);
            if (!arb_is_negative(determinant)) break;
        }
        inertia.positive += size == 2 || arb_is_positive(determinant);
        inertia.negative += arb_is_negative(determinant) != 0;
        inertia.zero -= size;
        arb_mul(minor, minor, determinant, precision);
        eliminate_balls(m, k, size, determinant, precision);
    }
    arb_clear(determinant);
    return inertia;
}

bool matrix_is_plainly_indefinite(const fmpz_mat_t m) {
    bool positive = false, negative = false;
    for (slong i = 0; i < m->r; i++) {
        const int sign = fmpz_sgn(AT(m, i, i));
        if (!sign && !_fmpz_vec_is_zero(AT(m, i, 0), m->c)) return true;
        positive |= sign > 0;
        negative |= sign < 0;
    }
    return positive && negative;
}
