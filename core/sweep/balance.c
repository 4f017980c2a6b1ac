#include "sweep/balance.h"

#include <math.h>

#include "algebra/matrix.h"
#include "floating/dense.h"
#include "floating/verified_inertia.h"

/* Beyond LARGEST_SIZE the exact change of coordinates would cost as much as a sweep of two forms. */
enum { LARGEST_SIZE = 150, ROUNDS = 12, SPARE_BITS = 6 };
/* Condition numbers: of the sum of the squares of the forms, and of the whole change. */
static const double SKEWED = 16, ROUND_ENOUGH = 4, LARGEST_CONDITION = 0x1p20;

/* Rounded forms, followed by the squares of the normals. */
typedef struct {
    slong n, count, normals;
    double *forms;
} RoundedCone;

/* sum = the sum of the squares of the forms in that basis, each of norm 1. A normal weighs as much as one
 * direction of a form. `work` holds 2 n^2 numbers. */
static void sum_squares(double *sum, const RoundedCone *rounded, const double *basis, double *work) {
    const slong n = rounded->n;
    memset(sum, 0, (size_t)(n * n) * sizeof(double));
    for (slong i = 0; i < rounded->count + rounded->normals; i++) {
        double *form = work + n * n;
        dense_congruence(form, rounded->forms + i * n * n, basis, work, n);
        dense_product(work, form, form, n);
        const double weight =
            (i < rounded->count ? (double)n : 1) / (dense_dot(form, form, n * n) + UNDERFLOW_SLACK);
        for (slong a = 0; a < n * n; a++) sum[a] += weight * work[a];
    }
}

/* Multiplies the basis by that sum to the power -1/4, until the sum is nearly a multiple of the identity.
 * Returns a bound on the basis's condition number, which is 1 if it is left alone. */
static double propose_basis(double *basis, const RoundedCone *rounded) {
    const slong n = rounded->n;
    double *sum = NEW(double, 3 * n * n + n), *work = sum + n * n, *values = work + 2 * n * n, condition = 1;
    for (slong i = 0; i < n; i++) basis[i + i * n] = 1;
    for (int round = 0; round < ROUNDS; round++) {
        sum_squares(sum, rounded, basis, work);
        if (!dense_eigen(sum, values, n) || !(values[n - 1] > (round ? ROUND_ENOUGH : SKEWED) * values[0]))
            break;
        const double factor = dense_whitening(sum, values, 1e-12, n);
        if (condition * factor > LARGEST_CONDITION) break;
        condition *= factor;
        dense_multiply(basis, sum, work, n);
    }
    flint_free(sum);
    return condition;
}

/* Whether the singular values are proved to lie between 2^(SPARE_BITS - 1) and n 2^(SPARE_BITS + 21). */
static bool is_well_conditioned(const fmpz_mat_t exact) {
    const slong n = exact->r;
    fmpz_mat_t gram;
    fmpz_mat_init(gram, n, n);
    fmpz_mat_gram(gram, exact);
    for (slong i = 0; i < n; i++)
        fmpz_sub_ui(AT(gram, i, i), AT(gram, i, i), UWORD(1) << (2 * SPARE_BITS - 2));
    const bool proved =
        FLINT_ABS(fmpz_mat_max_bits(exact)) <= SPARE_BITS + 21 && matrix_inertia(gram).positive == n;
    fmpz_mat_clear(gram);
    return proved;
}

/* The singular values of the basis are meant to be at least 1, so a few bits after the point are enough. */
static bool round_basis(fmpz_mat_t exact, const double *basis, const slong *shifts) {
    const slong n = exact->r;
    for (slong a = 0; a < n * n; a++) fmpz_set_d(AT(exact, a % n, a / n), round(ldexp(basis[a], SPARE_BITS)));
    if (!is_well_conditioned(exact)) return false;
    slong lowest = 0;
    for (slong i = 0; i < n; i++) lowest = FLINT_MIN(lowest, shifts[i]);
    for (slong i = 0; i < n; i++)
        _fmpz_vec_scalar_mul_2exp(AT(exact, i, 0), AT(exact, i, 0), n, (ulong)(shifts[i] - lowest));
    return true;
}

/* If the shifts are not enough, sets `change` to an invertible matrix instead, and them to 0. */
static bool find_change(fmpz_mat_t change, slong *shifts, const Cone *cone, const fmpz_mat_struct *forms,
                        const fmpz_mat_t normals) {
    const slong n = normals->c, count = cone->count;
    if (n > LARGEST_SIZE) return false;
    RoundedCone rounded = {.n = n,
                           .count = count,
                           .normals = normals->r,
                           .forms = NEW(double, (count + normals->r + 1) * n * n)};
    double *basis = rounded.forms + (count + normals->r) * n * n;
    for (slong i = 0; i < count; i++) dense_from_form(rounded.forms + i * n * n, forms + i, shifts);
    matrix_reset(change, n, n);
    for (slong m = 0; m < normals->r; m++) {
        matrix_set_square(change, AT(normals, m, 0));
        dense_from_form(rounded.forms + (count + m) * n * n, change, shifts);
    }
    const bool found = propose_basis(basis, &rounded) > 1 && round_basis(change, basis, shifts);
    if (found) memset(shifts, 0, (size_t)n * sizeof(slong));
    flint_free(rounded.forms);
    return found;
}

void cone_balance(Cone *cone, ShiftRule *rule) {
    fmpz_mat_t change;
    fmpz_mat_init(change, 0, 0);
    cone->shifts = NEW(slong, cone->n);
    rule(cone->shifts, cone->forms, cone->count, cone->n);
    if (find_change(change, cone->shifts, cone, cone->forms, cone->normals)) {
        for (slong i = 0; i < cone->count; i++) matrix_congruence(cone->forms + i, cone->forms + i, change);
        fmpz_mat_mul(cone->normals, cone->normals, change);
    }
    fmpz_mat_clear(change);
}

/* Of the largest entry of a face's basis vector, in the balanced variables. */
static slong vector_exponent(const Face *face, slong j) {
    slong exponent = WORD_MIN;
    for (slong a = 0; a < face->cone->n; a++)
        if (!fmpz_is_zero(AT(face->span, a, j)))
            exponent = FLINT_MAX(exponent, (slong)fmpz_bits(AT(face->span, a, j)) - face->cone->shifts[a]);
    return exponent;
}

/* The first form is definite, so the face's other normals are not needed to tell its directions apart. */
void face_basis_init(FaceBasis *basis, const Face *face) {
    const slong n = face->n, count = face->cone->count;
    basis->shifts = NEW(slong, n);
    fmpz_mat_init(basis->change, 0, 0);
    if (!face->multipliers) {
        memcpy(basis->shifts, face->cone->shifts, (size_t)n * sizeof(slong));
        return;
    }
    for (slong j = 0; j < n; j++) basis->shifts[j] = -vector_exponent(face, j);
    fmpz_mat_struct corners[MAX_SWEEP_FORMS];
    fmpz_mat_t none;
    fmpz_mat_init(none, 0, n);
    for (slong i = 0; i < count; i++) fmpz_mat_window_init(corners + i, face->forms + i, 0, 0, n, n);
    if (!find_change(basis->change, basis->shifts, face->cone, corners, none))
        matrix_reset(basis->change, 0, 0);
    for (slong i = 0; i < count; i++) fmpz_mat_window_clear(corners + i);
    fmpz_mat_clear(none);
}

void face_basis_clear(FaceBasis *basis) {
    flint_free(basis->shifts);
    fmpz_mat_clear(basis->change);
}

void face_adopt(Face *face, const FaceBasis *basis) {
    if (!basis->change->r) return;
    fmpz_mat_t whole;
    fmpz_mat_init(whole, face->cone->n, face->cone->n);
    fmpz_mat_one(whole);
    for (slong a = 0; a < face->n; a++) _fmpz_vec_set(AT(whole, a, 0), AT(basis->change, a, 0), face->n);
    for (slong i = 0; i < face->cone->count; i++) matrix_congruence(face->owned + i, face->owned + i, whole);
    fmpz_mat_mul(face->constraints, face->constraints, basis->change);
    fmpz_mat_clear(whole);
}
