#include "spectral/eigenframe.h"

#include <math.h>

#include "algebra/matrix.h"
#include "floating/cholesky.h"
#include "floating/dense.h"
#include "floating/verified_inertia.h"

/* These affect only whether a proof succeeds. The bits are those of a change of basis, and of a frame. */
enum { BALANCING_ROUNDS = 16, BASIS_BITS = 30, FRAME_BITS = 44 };
/* Eigenvalues of the rounded forms below this size are not trusted. */
static const double NOISE = 1e-11;

static void round_columns(fmpz_mat_t columns, const double *vectors, slong n, slong count, int bits) {
    matrix_reset(columns, n, count);
    for (slong j = 0; j < count; j++)
        for (slong i = 0; i < n; i++) fmpz_set_d(AT(columns, i, j), ldexp(vectors[i + j * n], bits));
}

static void change_basis(EigenframePencil *pencil, const fmpz_mat_struct *forms, const fmpz_mat_t basis,
                         int sign) {
    const slong n = pencil->n;
    slong bits[3];
    pencil->exponent = 0;
    for (slong f = 0; f < 3; f++) {
        matrix_congruence(pencil->forms + f, forms + f, basis);
        bits[f] = FLINT_ABS(fmpz_mat_max_bits(pencil->forms + f));
        pencil->exponent = FLINT_MAX(pencil->exponent, bits[f]);
    }
    for (slong f = 0; f < 3; f++) {
        fmpz_mat_struct *form = pencil->forms + f;
        pencil->shifts[f] = pencil->exponent - bits[f];
        fmpz_mat_scalar_mul_2exp(form, form, (ulong)pencil->shifts[f]);
        fmpz_mat_scalar_mul_si(form, form, sign);
        for (slong i = 0; i < n * n; i++)
            pencil->rounded[f * n * n + i] = dense_scaled(AT(form, i / n, i % n), -pencil->exponent);
    }
}

/* One step towards a basis in which the squares of the forms add up to a multiple of I. False if it is near
 * enough, or if the step is of no use. */
static bool improve_basis(fmpz_mat_t basis, const EigenframePencil *pencil) {
    const slong n = pencil->n;
    double *sum = NEW(double, 2 * n * n + n), *square = sum + n * n, *values = square + n * n;
    for (slong f = 0; f < 3; f++) {
        dense_product(square, pencil->rounded + f * n * n, pencil->rounded + f * n * n, n);
        for (slong i = 0; i < n * n; i++) sum[i] += square[i];
    }
    bool improved = dense_eigen(sum, values, n) && values[n - 1] > 8 * values[0];
    if (improved) {
        dense_whitening(sum, values, 1e-12, n);
        fmpz_mat_struct *work = matrices_new(2, n);
        round_columns(work, sum, n, n, BASIS_BITS);
        fmpz_mat_mul(work + 1, basis, work);
        fmpz_mat_scalar_tdiv_q_2exp(work + 1, work + 1, BASIS_BITS);
        improved = matrix_rank_lower_bound(work + 1) == n;
        if (improved) fmpz_mat_swap(basis, work + 1);
        matrices_free(work, 2);
    }
    flint_free(sum);
    return improved;
}

EigenframePencil eigenframe_pencil_new(const fmpz_mat_struct *forms, int sign) {
    const slong n = forms->r;
    EigenframePencil pencil = {.forms = matrices_new(3, n), .rounded = NEW(double, 3 * n * n), .n = n};
    fmpz_mat_t basis;
    fmpz_mat_init(basis, n, n);
    fmpz_mat_one(basis);
    fmpz_mat_scalar_mul_2exp(basis, basis, BASIS_BITS);
    change_basis(&pencil, forms, basis, sign);
    for (int round = 0; round < BALANCING_ROUNDS && improve_basis(basis, &pencil); round++)
        change_basis(&pencil, forms, basis, sign);
    fmpz_mat_clear(basis);
    return pencil;
}

void eigenframe_pencil_clear(EigenframePencil *pencil) {
    matrices_free(pencil->forms, 3);
    flint_free(pencil->rounded);
}

/* Corners 0 to 3 of a square; 4 is its centre. */
enum { CORNERS = 4, CENTRE = 4 };

static void square_point(int64_t *point, const EigenframeBox *square, slong corner) {
    for (slong i = 0, bits = corner; i < 3; i++) {
        if (corner == CENTRE) point[i] = (square->low[i] + square->high[i]) / 2;
        else point[i] = bits % 2 ? square->high[i] : square->low[i];
        if (square->low[i] < square->high[i]) bits /= 2;
    }
}

static void rounded_form(double *m, const EigenframePencil *pencil, const EigenframeBox *square,
                         slong corner) {
    const slong size = pencil->n * pencil->n;
    int64_t point[3];
    square_point(point, square, corner);
    memset(m, 0, (size_t)size * sizeof *m);
    for (slong f = 0; f < 3; f++) {
        const double weight = ldexp((double)point[f], -CUBE_BITS);
        for (slong i = 0; i < size; i++) m[i] += weight * pencil->rounded[f * size + i];
    }
}

/* The eigenvectors at the centre, followed by their eigenvalues in increasing order. */
static double *centre_eigen(const EigenframePencil *pencil, const EigenframeBox *square) {
    const slong n = pencil->n;
    double *vectors = NEW(double, n *(n + 1));
    rounded_form(vectors, pencil, square, CENTRE);
    if (!dense_eigen(vectors, vectors + n * n, n)) memset(vectors, 0, (size_t)(n * (n + 1)) * sizeof(double));
    return vectors;
}

/* Whether sign * (m - threshold) looks positive definite on the coordinates from `first` to before `last`. */
static bool looks_definite(const double *m, slong n, slong first, slong last, int sign, double threshold) {
    const slong size = last - first;
    double *a = NEW(double, 2 * size * size);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j <= i; j++) a[i * size + j] = sign * m[(first + i) * n + first + j];
    const bool definite = cholesky_factor(a + size * size, a, -sign * threshold, size);
    flint_free(a);
    return definite;
}

EigenframeGuess eigenframe_guess(const EigenframePencil *pencil, const EigenframeBox *square, slong j) {
    const slong n = pencil->n, place = n - j;
    double *vectors = centre_eigen(pencil, square), *m = NEW(double, 3 * n * n), *turned = m + n * n;
    const double *values = vectors + n * n;
    const double middle = j > 1 ? (values[place] + values[place + 1]) / 2 : 0;
    EigenframeGuess guess = {.positive = true, .negative = true, .gapped = true};
    for (slong corner = 0; corner < CORNERS; corner++) {
        rounded_form(m, pencil, square, corner);
        dense_congruence(turned, m, vectors, turned + n * n, n);
        guess.positive = guess.positive && looks_definite(turned, n, place, n, 1, NOISE);
        guess.negative = guess.negative && looks_definite(turned, n, 0, place + 1, -1, NOISE);
        if (j > 1)
            guess.gapped = guess.gapped && looks_definite(turned, n, place + 1, n, 1, middle + NOISE) &&
                           looks_definite(turned, n, 0, place + 1, -1, middle - NOISE);
    }
    flint_free(vectors);
    flint_free(m);
    return guess;
}

/* M(point) - threshold * I. */
static void exact_form(fmpz_mat_t m, const EigenframePencil *pencil, const int64_t *point,
                       const fmpz_t threshold) {
    fmpz_mat_zero(m);
    for (slong f = 0; f < 3; f++) fmpz_mat_scalar_addmul_si(m, pencil->forms + f, point[f]);
    for (slong i = 0; i < pencil->n; i++) fmpz_sub(AT(m, i, i), AT(m, i, i), threshold);
}

static bool is_definite_on_square(const EigenframePencil *pencil, const EigenframeBox *square,
                                  const fmpz_mat_t columns, const fmpz_t threshold, int sign) {
    fmpz_mat_struct *work = matrices_new(2, pencil->n);
    bool definite = true;
    for (slong corner = 0; definite && corner < CORNERS; corner++) {
        int64_t point[3];
        square_point(point, square, corner);
        exact_form(work, pencil, point, threshold);
        matrix_congruence(work + 1, work, columns);
        Inertia inertia; /* the entries are long, so floating point comes first at any size */
        if (!matrix_inertia_verified(&inertia, work + 1)) inertia = matrix_inertia(work + 1);
        definite = (sign > 0 ? inertia.positive : inertia.negative) == columns->c;
    }
    matrices_free(work, 2);
    return definite;
}

static void eigenframe_init(Eigenframe *frame, const double *vectors, slong n, slong count) {
    fmpz_mat_init(frame->columns, 0, 0);
    fmpz_init(frame->threshold);
    round_columns(frame->columns, vectors + (n - count) * n, n, count, FRAME_BITS);
}

bool eigenframe_init_positive(Eigenframe *frame, const EigenframePencil *pencil, const EigenframeBox *square,
                              slong j) {
    double *vectors = centre_eigen(pencil, square);
    eigenframe_init(frame, vectors, pencil->n, j);
    flint_free(vectors);
    return is_definite_on_square(pencil, square, frame->columns, frame->threshold, 1);
}

bool eigenframe_init_gapped(Eigenframe *frame, const EigenframePencil *pencil, const EigenframeBox *square,
                            slong m) {
    const slong n = pencil->n;
    double *vectors = centre_eigen(pencil, square);
    const double *values = vectors + n * n;
    eigenframe_init(frame, vectors, n, m);
    fmpz_set_d(frame->threshold, ldexp((values[n - m - 1] + values[n - m]) / 2, CUBE_BITS));
    fmpz_mul_2exp(frame->threshold, frame->threshold, (ulong)pencil->exponent);
    fmpz_mat_struct *rest = matrices_new(1, 0);
    round_columns(rest, vectors, n, n - m, FRAME_BITS);
    const bool proved = is_definite_on_square(pencil, square, frame->columns, frame->threshold, 1) &&
                        is_definite_on_square(pencil, square, rest, frame->threshold, -1);
    matrices_free(rest, 1);
    flint_free(vectors);
    return proved;
}

void eigenframe_clear(Eigenframe *frame) {
    fmpz_mat_clear(frame->columns);
    fmpz_clear(frame->threshold);
}

/* B10: both spans are maximal positive subspaces of one form, which therefore pairs them without degeneracy.
 * Such subspaces make a contractible space, so the sign of that pairing's determinant is the answer. */
bool eigenframes_disagree(const Eigenframe *a, const Eigenframe *b, const EigenframePencil *pencil,
                          const int64_t *point) {
    fmpz_mat_struct *form = matrices_new(2, pencil->n), *pairing = form + 1;
    fmpz_t determinant;
    fmpz_init(determinant);
    exact_form(form, pencil, point, fmpz_cmp(a->threshold, b->threshold) < 0 ? a->threshold : b->threshold);
    matrix_transpose_into(pairing, a->columns);
    matrix_multiply(pairing, pairing, form);
    matrix_multiply(pairing, pairing, b->columns);
    fmpz_mat_det(determinant, pairing);
    const bool opposite = fmpz_sgn(determinant) < 0;
    matrices_free(form, 2);
    fmpz_clear(determinant);
    return opposite;
}
