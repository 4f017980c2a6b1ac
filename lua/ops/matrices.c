/* Rational matrices. Lua has checked that the shapes fit. */
#include <math.h>

#include "floating/verified_inertia.h"
#include "ops/ops.h"

static bool give(Call *call, fmpq_mat_t m) {
    write_matrix(&call->out, m);
    fmpq_mat_clear(m);
    return true;
}

/* (rows, columns, list of rows) */
static bool matrix_from_rows(Call *call) {
    const slong rows = read_integer(&call->in), columns = read_integer(&call->in);
    fmpq_mat_t m;
    fmpq_mat_init(m, rows, columns);
    expect_tag(&call->in, TAG_LIST);
    for (slong i = 0; i < rows; i++) {
        expect_tag(&call->in, TAG_LIST);
        for (slong j = 0; j < columns; j++) read_rat(&call->in, fmpq_mat_entry(m, i, j));
        expect_tag(&call->in, TAG_END);
    }
    return give(call, m);
}

static bool matrix_to_rows(Call *call) {
    fmpq_mat_t m;
    read_matrix(&call->in, m);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; i < m->r; i++) {
        write_tag(&call->out, TAG_LIST);
        for (slong j = 0; j < m->c; j++) write_rat(&call->out, fmpq_mat_entry(m, i, j));
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    fmpq_mat_clear(m);
    return true;
}

/* (m): its size; then, if it is square but not symmetric, the place and values of the pair of entries
 * that differ most, and that difference as a share of the largest entry. */
static bool matrix_describe(Call *call) {
    fmpq_mat_t m;
    read_matrix(&call->in, m);
    write_integer(&call->out, m->r);
    write_integer(&call->out, m->c);
    slong row = -1, column = 0;
    double worst = -1, largest = 0;
    for (slong i = 0; m->r == m->c && i < m->r; i++)
        for (slong j = i; j < m->c; j++) {
            const fmpq *upper = fmpq_mat_entry(m, i, j), *lower = fmpq_mat_entry(m, j, i);
            const double value = fmpz_get_d(fmpq_numref(upper)) / fmpz_get_d(fmpq_denref(upper));
            largest = fmax(largest, fabs(value));
            const double gap = fmpq_equal(upper, lower) ? -1 : fmax(0, fabs(value - fmpq_get_d(lower)));
            if (gap > worst) {
                worst = gap;
                row = i;
                column = j;
            }
        }
    if (row >= 0) {
        write_integer(&call->out, row + 1);
        write_integer(&call->out, column + 1);
        write_rat(&call->out, fmpq_mat_entry(m, row, column));
        write_rat(&call->out, fmpq_mat_entry(m, column, row));
        write_float(&call->out, worst / largest);
    }
    fmpq_mat_clear(m);
    return true;
}

/* (operator, a, b): + - and * for matrices, and s for a times the number b. */
static bool matrix_arithmetic(Call *call) {
    const char symbol = *read_string(&call->in);
    fmpq_mat_t a, b, result;
    read_matrix(&call->in, a);
    if (symbol == 's') {
        fmpq_mat_init(b, 1, 1);
        read_rat(&call->in, fmpq_mat_entry(b, 0, 0));
    } else {
        read_matrix(&call->in, b);
    }
    fmpq_mat_init(result, a->r, symbol == '*' ? b->c : a->c);
    if (symbol == '*') fmpq_mat_mul(result, a, b);
    else if (symbol == 's') fmpq_mat_scalar_mul_fmpq(result, a, fmpq_mat_entry(b, 0, 0));
    else (symbol == '+' ? fmpq_mat_add : fmpq_mat_sub)(result, a, b);
    fmpq_mat_clear(a);
    fmpq_mat_clear(b);
    return give(call, result);
}

static bool matrix_transpose(Call *call) {
    fmpq_mat_t m, result;
    read_matrix(&call->in, m);
    fmpq_mat_init(result, m->c, m->r);
    fmpq_mat_transpose(result, m);
    fmpq_mat_clear(m);
    return give(call, result);
}

static bool matrix_inverse(Call *call) {
    fmpq_mat_t m;
    read_matrix(&call->in, m);
    const bool ok = fmpq_mat_inv(m, m) || fail(&call->error, "the matrix is singular");
    return give(call, m) && ok;
}

static bool matrix_determinant(Call *call) {
    fmpq_mat_t m;
    fmpq_t determinant;
    read_matrix(&call->in, m);
    fmpq_init(determinant);
    fmpq_mat_det(determinant, m);
    write_rat(&call->out, determinant);
    fmpq_mat_clear(m);
    fmpq_clear(determinant);
    return true;
}

static bool matrix_rank(Call *call) {
    fmpz_mat_t m;
    read_integer_matrix(&call->in, m);
    const slong least = matrix_rank_lower_bound(m);
    write_integer(&call->out, least == FLINT_MIN(m->r, m->c) ? least : fmpz_mat_rank(m));
    fmpz_mat_clear(m);
    return true;
}

/* (m): a basis of its kernel, in columns. */
static bool matrix_null_space(Call *call) {
    fmpz_mat_t m;
    fmpq_mat_t result;
    read_integer_matrix(&call->in, m);
    matrix_kernel(m, m);
    fmpq_mat_init(result, m->r, m->c);
    fmpq_mat_set_fmpz_mat(result, m);
    fmpz_mat_clear(m);
    return give(call, result);
}

static bool matrix_signature(Call *call) {
    fmpz_mat_t m;
    read_integer_matrix(&call->in, m);
    const Inertia inertia = matrix_inertia(m);
    write_integer(&call->out, inertia.positive);
    write_integer(&call->out, inertia.negative);
    write_integer(&call->out, inertia.zero);
    fmpz_mat_clear(m);
    return true;
}

/* (m, {name}): det(name I - m). */
static bool matrix_charpoly(Call *call) {
    fmpq_mat_t m;
    fmpq_poly_t fresh;
    fmpq_t coefficient;
    Names names CLEARED_BY(names_clear) = {0};
    Poly p CLEARED_BY(poly_clear) = {0};
    read_matrix(&call->in, m);
    read_names(&call->in, &names);
    fmpq_poly_init(fresh);
    fmpq_init(coefficient);
    fmpq_mat_charpoly(fresh, m);
    for (slong e = m->r; e >= 0; e--) {
        fmpq_poly_get_coeff_fmpq(coefficient, fresh, e);
        poly_push(&p, coefficient, &(Power){0, (int32_t)e}, e > 0);
    }
    write_poly(&call->out, &p, &names);
    fmpq_clear(coefficient);
    fmpq_poly_clear(fresh);
    fmpq_mat_clear(m);
    return true;
}

/* (m, names): x^T m x. With one name too few, x starts with 1. */
static bool matrix_to_poly(Call *call) {
    fmpq_mat_t m;
    fmpq_t coefficient;
    Names names CLEARED_BY(names_clear) = {0};
    Poly p CLEARED_BY(poly_clear) = {0};
    read_matrix(&call->in, m);
    read_names(&call->in, &names);
    fmpq_init(coefficient);
    const slong skip = m->r - names.count;
    for (slong i = 0; i < m->r; i++)
        for (slong j = i; j < m->r; j++) {
            const Power powers[2] = {{(int32_t)(i - skip), 1}, {(int32_t)(j - skip), i == j ? 2 : 1}};
            const slong count = j < skip ? 0 : i == j || i < skip ? 1 : 2;
            fmpq_mul_2exp(coefficient, fmpq_mat_entry(m, i, j), i != j);
            poly_push(&p, coefficient, powers + 2 - count, count);
        }
    poly_normalise(&p);
    write_poly(&call->out, &p, &names);
    fmpq_clear(coefficient);
    fmpq_mat_clear(m);
    return true;
}

/* (system of one polynomial) */
static bool matrix_from_poly(Call *call) {
    System s CLEARED_BY(system_clear);
    fmpq_t scale;
    fmpq_mat_t m;
    fmpq_init(scale);
    const bool ok = read_system(call, &s, scale) &&
                    (s.layers == 1 || fail(&call->error, "the polynomial is not rational"));
    fmpq_mat_init(m, s.n, s.n);
    if (ok) fmpq_mat_set_fmpz_mat_div_fmpz(m, s.forms, fmpq_denref(scale));
    fmpq_clear(scale);
    return give(call, m) && ok;
}

/* Box and Muller's standard normal, in units of 2^-20. */
static slong random_normal(uint64_t *seed) {
    const double u = ldexp((double)(random_next(seed) >> 11) + 0.5, -53),
                 v = ldexp((double)(random_next(seed) >> 11), -53);
    return lround(ldexp(sqrt(-2 * log(u)) * cos(6.283185307179586 * v), 20));
}

/* (n, seed, bound): the matrix of a form with coefficients in [-bound, bound], or G + G^T for bound 0. */
static bool matrix_random(Call *call) {
    const slong n = read_integer(&call->in);
    uint64_t seed = (uint64_t)read_integer(&call->in);
    const slong bound = read_integer(&call->in);
    fmpq_mat_t m;
    fmpq_mat_init(m, n, n);
    for (slong i = 0; i < n; i++)
        for (slong j = i; j < n; j++) {
            fmpq *entry = fmpq_mat_entry(m, i, j);
            const slong draw = bound ? random_signed(&seed, bound) : random_normal(&seed);
            if (bound) fmpq_set_si(entry, draw, i == j ? 1 : 2);
            else fmpq_set_si(entry, draw + (i == j ? draw : random_normal(&seed)), 1 << 20);
            fmpq_set(fmpq_mat_entry(m, j, i), entry);
        }
    return give(call, m);
}

const Operation MATRIX_OPERATIONS[] = {
    {"matrix_from_rows", matrix_from_rows, QUICK_LINEAR},
    {"matrix_to_rows", matrix_to_rows, QUICK_LINEAR},
    {"matrix_describe", matrix_describe, QUICK_LINEAR},
    {"matrix_arithmetic", matrix_arithmetic, QUICK_QUADRATIC},
    {"matrix_transpose", matrix_transpose, QUICK_LINEAR},
    {"matrix_to_poly", matrix_to_poly, QUICK_LINEAR},
    {"matrix_inverse", matrix_inverse, 0},
    {"matrix_determinant", matrix_determinant, 0},
    {"matrix_rank", matrix_rank, 0},
    {"matrix_null_space", matrix_null_space, 0},
    {"matrix_signature", matrix_signature, 0},
    {"matrix_charpoly", matrix_charpoly, 0},
    {"matrix_from_poly", matrix_from_poly, 0},
    {"matrix_random", matrix_random, 0},
    {0},
};
