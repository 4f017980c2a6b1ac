#include "floating/dense.h"

#include <math.h>

#include "algebra/matrix.h"
#include "floating/lapack.h"
#include "floating/padded.h"

/* Below this size a library call costs more than it saves. */
enum { LIBRARY_PRODUCT_SIZE = 24 };
/* Integers of so few bits are near enough in size as they are. */
enum { BALANCED_BITS = 12 };

void dense_order(slong *order, const double *keys, slong n) {
    for (slong i = 0; i < n; i++) {
        slong place = i;
        for (; place > 0 && keys[order[place - 1]] > keys[i]; place--) order[place] = order[place - 1];
        order[place] = i;
    }
}

bool dense_eigen(double *matrix, double *values, slong n) {
    if (!n) return true;
    const slong stride = padded_stride(n), area = stride * stride;
    double *padded = padded_new(3 * area + n), *vectors = padded + area, *unsorted = padded + 3 * area;
    slong *order = NEW(slong, n);
    padded_copy(padded_square(padded, n), padded_at(matrix, n, n, n));
    padded_eigen(&(Eigenproblem){
        .matrix = padded, .vectors = vectors, .values = unsorted, .work = vectors + area, .n = n});
    dense_order(order, unsorted, n);
    for (slong j = 0; j < n; j++) {
        values[j] = unsorted[order[j]];
        memcpy(matrix + j * n, vectors + order[j] * stride, (size_t)n * sizeof(double));
    }
    padded_free(padded);
    flint_free(order);
    return isfinite(dense_dot(values, values, n)) && dense_dot(matrix, matrix, n * n) < 2.0 * (double)n + 1;
}

double dense_whitening(double *vectors, const double *values, double least_share, slong n) {
    double greatest = 0;
    for (slong j = 0; j < n; j++) {
        const double factor = pow(fmax(values[j] / values[n - 1], least_share), -0.25);
        for (slong i = 0; i < n; i++) vectors[i + j * n] *= factor;
        greatest = fmax(greatest, factor);
    }
    return greatest;
}

double dense_dot(const double *a, const double *b, slong length) {
    double lanes[4] = {0};
    slong i = 0;
    for (; i + 4 <= length; i += 4)
        for (int j = 0; j < 4; j++) lanes[j] += a[i + j] * b[i + j];
    for (; i < length; i++) lanes[0] += a[i] * b[i];
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

double dense_form_value(const double *matrix, const double *x, slong n) {
    double value = 0;
    for (slong j = 0; j < n; j++) value += x[j] * dense_dot(matrix + j * n, x, n);
    return value;
}

void dense_combine(double *sum, const double *weights, const double *matrices, slong count, slong n) {
    memset(sum, 0, (size_t)(n * n) * sizeof(double));
    for (slong f = 0; f < count; f++)
        for (slong i = 0; i < n * n; i++) sum[i] += weights[f] * matrices[f * n * n + i];
}

/* c = a^T b for `rows` columns of a and `columns` of b; all have n rows. */
static void product_block(double *c, const double *a, const double *b, slong rows, slong columns, slong n) {
    if (n >= LIBRARY_PRODUCT_SIZE &&
        lapack_product(padded_at(c, rows, columns, n), padded_transposed(padded_reading(a, n, rows, n)),
                       padded_reading(b, n, columns, n)))
        return;
    for (slong j = 0; j < columns; j++)
        for (slong i = 0; i < rows; i++) c[i + j * n] = dense_dot(a + i * n, b + j * n, n);
}

void dense_product(double *c, const double *a, const double *b, slong n) { product_block(c, a, b, n, n, n); }

void dense_multiply(double *a, const double *b, double *work, slong n) {
    padded_copy(padded_at(work, n, n, n), padded_transposed(padded_at(a, n, n, n)));
    dense_product(a, work, b, n);
}

/* Of the second product one triangle is computed, in strips, and mirrored. */
void dense_congruence(double *result, const double *p, const double *q, double *work, slong n) {
    const slong strip = n < LIBRARY_PRODUCT_SIZE ? 1 : FLINT_MAX(32, n / 48 * 8);
    dense_product(work, p, q, n);
    for (slong j = 0; j < n; j += strip)
        product_block(result + j + j * n, q + j * n, work + j * n, n - j, FLINT_MIN(strip, n - j), n);
    for (slong j = 0; j < n; j++)
        for (slong i = 0; i < j; i++) result[i + j * n] = result[j + i * n];
}

double dense_norm(const double *a, slong length) {
    return sqrt(dense_dot(a, a, length)) * ROUND_UP + UNDERFLOW_SLACK;
}

double dense_column_norm(const double *q, slong n) {
    double largest = 0;
    for (slong j = 0; j < n; j++) largest = larger_bound(largest, dense_norm(q + j * n, n));
    return largest;
}

double dense_scaled_norm(const double *a, double error, const double *scale, slong n) {
    double squares = 0;
    for (slong j = 0; j < n; j++)
        for (slong i = 0; i < n; i++) {
            const double entry = (fabs(a[i + j * n]) + error) * scale[i] * scale[j];
            squares += entry * entry;
        }
    return sqrt(squares) * ROUND_UP + UNDERFLOW_SLACK;
}

/* fmpz_mat_max_bits branches on each sign, which random entries make several times slower. */
static slong largest_bits(const fmpz_mat_struct *forms, slong count) {
    slong bits = 0;
    for (const fmpz_mat_struct *form = forms; form < forms + count; form++) {
        ulong sizes = 0;
        for (slong i = 0; i < form->r; i++)
            for (const fmpz *entry = AT(form, i, 0), *end = entry + form->c; entry < end; entry++)
                sizes |= (ulong)labs(*entry);
        /* The word of a large entry is above COEFF_MAX. */
        const slong own = sizes > COEFF_MAX ? fmpz_mat_max_bits(form) : (slong)FLINT_BIT_COUNT(sizes);
        bits = FLINT_MAX(bits, FLINT_ABS(own));
    }
    return bits;
}

slong dense_top_exponent(const fmpz_mat_t form, const slong *shifts) {
    slong top = WORD_MIN;
    for (slong i = 0; i < form->r; i++)
        for (slong j = 0; j <= i; j++)
            if (!fmpz_is_zero(AT(form, i, j)))
                top = FLINT_MAX(top, (slong)fmpz_bits(AT(form, i, j)) + shifts[i] + shifts[j]);
    return top == WORD_MIN ? 0 : top;
}

/* Adds the residuals log2 |entry (i, j)| + scale[i] + scale[j] + level over the non-zero entries of row i.
 * Returns their number. */
static double add_residuals(double *sum, const fmpz_mat_t form, slong i, const double *scale, double level) {
    double entries = 0;
    for (slong j = 0; j < form->c; j++) {
        if (fmpz_is_zero(AT(form, i, j))) continue;
        *sum += (double)fmpz_bits(AT(form, i, j)) + scale[i] + scale[j] + level;
        entries++;
    }
    return entries;
}

/* One round of Gauss-Seidel for the least squares of the residuals. A diagonal one has its scale twice. */
static void balance_round(double *scale, double *level, const fmpz_mat_struct *forms, slong count, slong n) {
    for (slong f = 0; f < count; f++) {
        double sum = 0, weight = 0;
        for (slong i = 0; i < n; i++) weight += add_residuals(&sum, forms + f, i, scale, level[f]);
        if (weight > 0) level[f] -= sum / weight;
    }
    for (slong i = 0; i < n; i++) {
        double sum = 0, weight = 0;
        for (slong f = 0; f < count; f++)
            weight += add_residuals(&sum, forms + f, i, scale, level[f]) + !fmpz_is_zero(AT(forms + f, i, i));
        if (weight > 0) scale[i] -= sum / weight;
    }
}

void dense_balance(slong *shifts, const fmpz_mat_struct *forms, slong count, slong n) {
    /* A round costs n^2 a form, so these stay below the n^3 of what follows. Raise them if another round
     * would still change the shifts of a banded form, which converges slowest. */
    const slong rounds = largest_bits(forms, count) > BALANCED_BITS ? 4 + 3000 / (n + 10) : 0;
    double *scale = NEW(double, n), *level = NEW(double, count), mean = 0;
    for (slong round = 0; round < rounds; round++) balance_round(scale, level, forms, count, n);
    for (slong i = 0; i < n; i++) mean += scale[i] / (double)n;
    for (slong i = 0; i < n; i++) shifts[i] = fabs(scale[i] - mean) < 2 ? 0 : lround(scale[i] - mean);
    flint_free(scale);
    flint_free(level);
}

/* Each round halves, on a logarithmic scale, what the largest entry of a row lacks. */
void dense_equilibrate(slong *shifts, const fmpz_mat_struct *forms, slong count, slong n) {
    slong *rows = NEW(slong, n);
    memset(shifts, 0, (size_t)n * sizeof(slong));
    bool moving = largest_bits(forms, count) > BALANCED_BITS;
    for (int round = 0; moving && round < FLINT_BITS; round++) {
        for (slong i = 0; i < n; i++) rows[i] = WORD_MIN;
        for (const fmpz_mat_struct *form = forms; form < forms + count; form++) {
            const slong top = dense_top_exponent(form, shifts);
            for (slong i = 0; i < n; i++)
                for (slong j = 0; j < n; j++)
                    if (!fmpz_is_zero(AT(form, i, j)))
                        rows[i] = FLINT_MAX(rows[i],
                                            (slong)fmpz_bits(AT(form, i, j)) + shifts[i] + shifts[j] - top);
        }
        moving = false;
        for (slong i = 0; i < n; i++) {
            if (rows[i] == WORD_MIN || rows[i] > -3) continue;
            shifts[i] -= rows[i] / 2;
            moving = true;
        }
    }
    flint_free(rows);
}

double dense_scaled(const fmpz_t value, slong shift) {
    if (fmpz_is_zero(value)) return 0;
    slong exponent;
    const double mantissa = fmpz_get_d_2exp(&exponent, value);
    return exponent + shift < -600 ? 0 : ldexp(mantissa, (int)FLINT_MIN(exponent + shift, 2000));
}

/* Most forms have small entries and need no balancing, so that one product rounds each entry. */
static bool round_plainly(double *result, slong *level, const fmpz_mat_t form, const slong *shifts) {
    const slong n = form->r, bits = largest_bits(form, 1);
    bool plain = bits <= FLINT_BITS - 2;
    for (slong i = 0; i < n; i++) plain &= shifts[i] == 0;
    if (!plain) return false;
    *level = -bits;
    const double unit = ldexp(1, (int)*level);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < n; j++) result[j + i * n] = (double)*AT(form, i, j) * unit;
    return true;
}

slong dense_from_form(double *result, const fmpz_mat_t form, const slong *shifts) {
    const slong n = form->r;
    slong level;
    if (round_plainly(result, &level, form, shifts)) return level;
    level = -dense_top_exponent(form, shifts);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j <= i; j++)
            result[i + j * n] = result[j + i * n] =
                dense_scaled(AT(form, i, j), shifts[i] + shifts[j] + level);
    return level;
}

double *dense_from_forms(slong *levels, const fmpz_mat_struct *forms, slong count, slong n) {
    slong *shifts = NEW(slong, n);
    double *rounded = NEW(double, count *n *n);
    dense_balance(shifts, forms, count, n);
    for (slong f = 0; f < count; f++) {
        const slong level = dense_from_form(rounded + f * n * n, forms + f, shifts);
        if (levels) levels[f] = level;
    }
    flint_free(shifts);
    return rounded;
}
