#include "algebra/matrix.h"

void matrix_reset(fmpz_mat_t m, slong rows, slong columns) {
    fmpz_mat_clear(m);
    fmpz_mat_init(m, rows, columns);
}

fmpz_mat_struct *matrices_new(slong count, slong n) {
    fmpz_mat_struct *matrices = NEW(fmpz_mat_struct, count);
    for (slong i = 0; i < count; i++) fmpz_mat_init(matrices + i, n, n);
    return matrices;
}

void matrices_free(fmpz_mat_struct *matrices, slong count) {
    for (slong i = 0; i < count; i++) fmpz_mat_clear(matrices + i);
    flint_free(matrices);
}

void matrix_make_primitive(fmpz_mat_t m) {
    fmpz_t content;
    fmpz_init(content);
    fmpz_mat_content(content, m);
    if (fmpz_cmp_ui(content, 1) > 0) fmpz_mat_scalar_divexact_fmpz(m, m, content);
    fmpz_clear(content);
}

int matrix_leading_sign(const fmpz_mat_t m) {
    for (slong i = 0; i < m->r; i++)
        for (slong j = 0; j < m->c; j++)
            if (!fmpz_is_zero(AT(m, i, j))) return fmpz_sgn(AT(m, i, j));
    return 0;
}

void matrix_principal(fmpz_mat_t part, const fmpz_mat_t m, const slong *indices, slong count) {
    fmpz_mat_t result;
    fmpz_mat_init(result, count, count);
    for (slong i = 0; i < count; i++)
        for (slong j = 0; j < count; j++) fmpz_set(AT(result, i, j), AT(m, indices[i], indices[j]));
    fmpz_mat_swap(part, result);
    fmpz_mat_clear(result);
}

void matrix_drop_first(fmpz_mat_t part, const fmpz_mat_t m, slong count) {
    slong *indices = NEW(slong, m->r);
    for (slong i = count; i < m->r; i++) indices[i - count] = i;
    matrix_principal(part, m, indices, m->r - count);
    flint_free(indices);
}

/* result = (basis^T m)^T. */
static void multiply_transposed(fmpz_mat_t result, const fmpz_mat_t m, const fmpz_mat_t basis) {
    fmpz_mat_t product;
    fmpz_mat_init(product, basis->c, m->c);
    for (slong i = 0; i < basis->r && m->c; i++)
        for (slong j = 0; j < basis->c; j++)
            if (!fmpz_is_zero(AT(basis, i, j)))
                _fmpz_vec_scalar_addmul_fmpz(AT(product, j, 0), AT(m, i, 0), m->c, AT(basis, i, j));
    matrix_reset(result, product->c, product->r);
    fmpz_mat_transpose(result, product);
    fmpz_mat_clear(product);
}

void matrix_congruence(fmpz_mat_t result, const fmpz_mat_t m, const fmpz_mat_t basis) {
    multiply_transposed(result, m, basis);
    multiply_transposed(result, result, basis);
}

void matrix_add_monomial(fmpz_mat_t form, slong i, slong j, const fmpz_t coefficient) {
    fmpz_add(AT(form, i, j), AT(form, i, j), coefficient);
    fmpz_add(AT(form, j, i), AT(form, j, i), coefficient);
}

void matrix_set_square(fmpz_mat_t form, const fmpz *linear) {
    for (slong i = 0; i < form->r; i++)
        _fmpz_vec_scalar_mul_fmpz(AT(form, i, 0), linear, form->c, linear + i);
}

void matrix_append_rows(fmpz_mat_t m, const fmpz_mat_t more) {
    fmpz_mat_t longer;
    fmpz_mat_init(longer, m->r + more->r, more->c);
    for (slong i = 0; more->c && i < longer->r; i++)
        _fmpz_vec_set(AT(longer, i, 0), i < m->r ? AT(m, i, 0) : AT(more, i - m->r, 0), more->c);
    fmpz_mat_swap(m, longer);
    fmpz_mat_clear(longer);
}

void matrix_transpose_into(fmpz_mat_t result, const fmpz_mat_t m) {
    matrix_reset(result, m->c, m->r);
    fmpz_mat_transpose(result, m);
}

void matrix_multiply(fmpz_mat_t result, const fmpz_mat_t a, const fmpz_mat_t b) {
    fmpz_mat_t product;
    fmpz_mat_init(product, a->r, b->c);
    if (a->r && a->c && b->c) fmpz_mat_mul(product, a, b);
    fmpz_mat_swap(result, product);
    fmpz_mat_clear(product);
}

void matrix_polynomial(fmpz_mat_t result, const fmpz_poly_t f, const fmpz_mat_t a) {
    matrix_reset(result, a->r, a->r);
    for (slong power = f->length - 1; power >= 0; power--) {
        matrix_multiply(result, result, a);
        for (slong i = 0; i < a->r; i++) fmpz_add(AT(result, i, i), AT(result, i, i), f->coeffs + power);
    }
}

int vector_dot_sign(const fmpz *a, const fmpz *b, slong length) {
    fmpz_t sum;
    fmpz_init(sum);
    _fmpz_vec_dot(sum, a, b, length);
    const int sign = fmpz_sgn(sum);
    fmpz_clear(sum);
    return sign;
}

slong matrix_echelon(fmpz_mat_t echelon, fmpz_t denominator, slong *pivots, const fmpz_mat_t m) {
    fmpz_t scale;
    fmpz_init_set_ui(scale, 1);
    matrix_reset(echelon, m->r, m->c);
    const slong rank = fmpz_mat_is_zero(m) ? 0 : fmpz_mat_rref(echelon, scale, m);
    if (fmpz_sgn(scale) < 0) fmpz_mat_neg(echelon, echelon);
    if (denominator) fmpz_abs(denominator, scale);
    fmpz_clear(scale);
    for (slong i = 0, j = 0; i < rank; i++) {
        while (fmpz_is_zero(AT(echelon, i, j))) j++;
        pivots[i] = j;
    }
    return rank;
}

slong matrix_pivots(slong *pivots, const fmpz_mat_t m) {
    fmpz_mat_t echelon;
    fmpz_mat_init(echelon, 0, 0);
    const slong rank = matrix_echelon(echelon, NULL, pivots, m);
    fmpz_mat_clear(echelon);
    return rank;
}

void matrix_kernel(fmpz_mat_t basis, const fmpz_mat_t m) {
    const slong n = m->c;
    slong *pivots = NEW(slong, n);
    fmpz_mat_t echelon, vector;
    fmpz_t denominator;
    fmpz_mat_init(echelon, 0, 0);
    fmpz_mat_init(vector, n, 1);
    fmpz_init(denominator);
    const slong rank = matrix_echelon(echelon, denominator, pivots, m);
    matrix_reset(basis, n, n - rank);
    for (slong j = 0, passed = 0; j < n; j++) {
        if (passed < rank && pivots[passed] == j) {
            passed++;
            continue;
        }
        fmpz_mat_zero(vector);
        fmpz_set(AT(vector, j, 0), denominator);
        for (slong i = 0; i < passed; i++) fmpz_neg(AT(vector, pivots[i], 0), AT(echelon, i, j));
        matrix_make_primitive(vector);
        for (slong i = 0; i < n; i++) fmpz_swap(AT(basis, i, j - passed), AT(vector, i, 0));
    }
    fmpz_mat_clear(echelon);
    fmpz_mat_clear(vector);
    fmpz_clear(denominator);
    flint_free(pivots);
}

slong matrix_rank_lower_bound(const fmpz_mat_t m) {
    nmod_mat_t reduced;
    nmod_mat_init(reduced, m->r, m->c, SMALL_PRIME);
    fmpz_mat_get_nmod_mat(reduced, m);
    const slong rank = nmod_mat_rank(reduced);
    nmod_mat_clear(reduced);
    return rank;
}

void matrices_mix(fmpz_mat_t mix, const fmpz_mat_struct *matrices, slong count, slong bound, uint64_t *seed) {
    fmpz_mat_zero(mix);
    for (slong i = 0; i < count; i++)
        fmpz_mat_scalar_addmul_si(mix, matrices + i, random_signed(seed, bound));
}

slong matrices_essential(slong *indices, const fmpz_mat_struct *matrices, slong count, slong n) {
    fmpz_mat_t stacked;
    uint64_t seed = 1;
    fmpz_mat_init(stacked, n, n);
    matrices_mix(stacked, matrices, count, 1000, &seed);
    slong rank = matrix_rank_lower_bound(stacked);
    if (rank == n) {
        for (slong j = 0; j < n; j++) indices[j] = j;
    } else {
        /* Column 0 goes last, so that it is a pivot only when it must be. */
        matrix_reset(stacked, count * n, n);
        for (slong i = 0; i < count * n; i++)
            for (slong j = 0; j < n; j++)
                fmpz_set(AT(stacked, i, j), AT(matrices + i / n, i % n, (j + 1) % n));
        rank = matrix_pivots(indices, stacked);
        const bool with_first = rank && indices[rank - 1] == n - 1;
        for (slong j = rank - 1; j >= with_first; j--) indices[j] = indices[j - with_first] + 1;
        if (with_first) indices[0] = 0;
    }
    fmpz_mat_clear(stacked);
    return rank;
}
