#include "points/coordinates.h"

enum { MOST_DOUBLINGS = 12 };

static bool is_constant(const Witness *w, slong row) {
    return _fmpz_vec_is_zero(AT(w->point.basis, row, 0) + 1, w->point.basis->c - 1);
}

/* What the coordinates are divided by, off the sphere. A rational projective point is left in integers. */
static void find_divisor(fmpz_t divisor, const Witness *w, Space space) {
    fmpz_mat_content(divisor, w->point.basis);
    if (space == SPACE_AFFINE) fmpz_set(divisor, AT(w->point.basis, 0, 0));
    for (slong i = 0; space == SPACE_PROJECTIVE && !witness_is_rational(w) && i < w->point.basis->r; i++)
        if (is_constant(w, i) && fmpz_cmpabs(AT(w->point.basis, i, 0), divisor) > 0)
            fmpz_abs(divisor, AT(w->point.basis, i, 0));
}

/* x / |x| is the signed root of x^2 / |x|^2, which lies in the field. */
static void unit_coordinates(Algebraics *numbers, bool *exact, Witness *w) {
    Element *work = elements_new(2), *x = work, *scale = work + 1;
    Error ignored;
    for (slong i = 0; i < w->point.basis->r; i++) {
        field_point_coordinate(x, &w->point, i);
        element_mul(x, x, x, &w->point.generator);
        fmpq_poly_add(scale, scale, x);
    }
    element_invert(scale, scale, &w->point.generator);
    for (slong i = 0; i < w->point.basis->r; i++) {
        field_point_coordinate(x, &w->point, i);
        const int sign = element_sign(x, &w->point.generator);
        element_mul(x, x, x, &w->point.generator);
        element_mul(x, x, scale, &w->point.generator);
        Algebraic *number = algebraics_push_zero(numbers);
        element_get_number(number, x, &w->point.generator);
        exact[i] = algebraic_radical(number, 2, &ignored);
        if (sign < 0) algebraic_negate(number);
    }
    elements_free(work, 2);
}

void witness_coordinates(Algebraics *numbers, bool *exact, Witness *w, Space space) {
    if (space == SPACE_SPHERE && witness_is_exact(w)) {
        unit_coordinates(numbers, exact, w);
        return;
    }
    const slong first = space == SPACE_AFFINE;
    fmpq_poly_t x;
    fmpq_t value;
    fmpz_t divisor;
    fmpq_poly_init(x);
    fmpq_init(value);
    fmpz_init(divisor);
    find_divisor(divisor, w, space);
    for (slong i = first; i < w->point.basis->r; i++) {
        field_point_coordinate(x, &w->point, i);
        fmpq_poly_scalar_div_fmpz(x, x, divisor);
        fmpq_poly_get_coeff_fmpq(value, x, 0);
        Algebraic *number = algebraics_push_zero(numbers);
        if (witness_is_exact(w) && x->length > 1) element_get_number(number, x, &w->point.generator);
        else algebraic_set_rational(number, value);
        exact[i - first] = witness_is_exact(w) || x->length <= (space != SPACE_SPHERE);
    }
    fmpq_poly_clear(x);
    fmpq_clear(value);
    fmpz_clear(divisor);
}

static bool is_sharp(const arb_t ball, slong bits) {
    return arb_rel_accuracy_bits(ball) >= bits || mag_cmp_2exp_si(arb_radref(ball), -2 * bits) < 0;
}

bool witness_coordinate_balls(arb_ptr balls, Witness *w, Space space, slong bits, Error *error) {
    const slong n = w->point.basis->r, first = space == SPACE_AFFINE;
    arb_ptr x = _arb_vec_init(n + 1), scale = x + n;
    fmpz_t divisor;
    fmpz_init(divisor);
    find_divisor(divisor, w, space);
    bool sharp = false;
    for (int doubling = 0; !sharp && doubling < MOST_DOUBLINGS; doubling++) {
        const slong precision = (bits + 64) << doubling;
        witness_get_balls(x, w, precision);
        arb_set_fmpz(scale, divisor);
        if (space == SPACE_SPHERE) {
            arb_dot(scale, NULL, 0, x, 1, x, 1, n, precision);
            arb_sqrt(scale, scale, precision);
        }
        sharp = true;
        for (slong i = first; i < n; i++) {
            arb_div(balls + i - first, x + i, scale, precision);
            sharp &= is_sharp(balls + i - first, bits);
        }
    }
    _arb_vec_clear(x, n + 1);
    fmpz_clear(divisor);
    return sharp || fail(error, "the enclosure could not be refined to that many digits");
}
