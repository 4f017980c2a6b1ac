#include "points/root.h"

enum { NEWTON_STEPS = 16, MOST_CONTRACTIONS = 60 };

Root root_new(slong count) {
    return (Root){.forms = matrices_new(count, count + 1), .box = _arb_vec_init(count), .count = count};
}

void root_clear(Root *root) {
    matrices_free(root->forms, root->count);
    if (root->box) _arb_vec_clear(root->box, root->count);
    *root = (Root){0};
}

void form_evaluate(arb_t value, arb_ptr image, const fmpz_mat_t form, arb_srcptr x, slong precision) {
    const slong n = form->r;
    for (slong i = 0; i < n; i++) {
        if (_fmpz_vec_is_zero(AT(form, i, 0), n)) arb_zero(image + i);
        else arb_dot_fmpz(image + i, NULL, 0, x, 1, AT(form, i, 0), 1, n, precision);
    }
    arb_dot(value, NULL, 0, x, 1, image, 1, n, precision);
}

int form_signs_on_box(const fmpz_mat_t form, arb_srcptr x, slong precision) {
    arb_ptr value = _arb_vec_init(form->r + 1);
    form_evaluate(value, value + 1, form, x, precision);
    const int sign = ball_sign(value);
    _arb_vec_clear(value, form->r + 1);
    return sign ? sign_bit(sign) : SIGNS_ANY;
}

void power_equation(fmpz_mat_t form, slong e, const Algebraic *t, slong first) {
    const slong top = field_degree(t) - 1;
    const fmpz one = 1, minus_one = -1;
    if (e) {
        matrix_add_monomial(form, first, first + e - 1, &one);
        matrix_add_monomial(form, 0, first + e, &minus_one);
        return;
    }
    for (slong k = 0; k <= top; k++)
        matrix_add_monomial(form, 0, k ? first + k - 1 : 0, t->minimal->coeffs + k);
    matrix_add_monomial(form, first, first + top - 1, t->minimal->coeffs + top + 1);
}

/* The values of the forms, as a column, and their Jacobian, on a box. */
static void linearise(arb_mat_t values, arb_mat_t jacobian, const Root *root, arb_srcptr box,
                      slong precision) {
    const slong m = root->count;
    arb_ptr x = _arb_vec_init(2 * m + 2), image = x + m + 1;
    arb_one(x);
    _arb_vec_set(x + 1, box, m);
    for (slong i = 0; i < m; i++) {
        form_evaluate(arb_mat_entry(values, i, 0), image, root->forms + i, x, precision);
        for (slong j = 0; j < m; j++) arb_mul_2exp_si(arb_mat_entry(jacobian, i, j), image + j + 1, 1);
    }
    _arb_vec_clear(x, 2 * m + 2);
}

/* K(X) = c - Y F(c) + (I - Y F'(X)) (X - c), with c the centre of X and Y any matrix. By the mean value
 * theorem it holds every zero in X. If it lies in the interior of X, then X holds exactly one, at which F'
 * is invertible. On a single point it is a step of Newton's method. */
static bool krawczyk(arb_ptr image, const Root *root, slong precision) {
    const slong m = root->count;
    arb_ptr centre = _arb_vec_init(2 * m), offset = centre + m;
    arb_mat_t values, step, jacobian, inverse, contraction;
    arb_mat_init(values, m, 1);
    arb_mat_init(step, m, 1);
    arb_mat_init(jacobian, m, m);
    arb_mat_init(inverse, m, m);
    arb_mat_init(contraction, m, m);
    for (slong j = 0; j < m; j++) {
        arb_get_mid_arb(centre + j, root->box + j);
        mag_set(arb_radref(offset + j), arb_radref(root->box + j));
    }
    linearise(values, jacobian, root, centre, precision);
    const bool invertible = arb_mat_approx_inv(inverse, jacobian, precision);
    if (invertible) {
        arb_mat_get_mid(inverse, inverse);
        arb_mat_mul(step, inverse, values, precision);
        linearise(values, jacobian, root, root->box, precision);
        arb_mat_mul(contraction, inverse, jacobian, precision);
    }
    for (slong i = 0; invertible && i < m; i++) {
        arb_sub_ui(arb_mat_entry(contraction, i, i), arb_mat_entry(contraction, i, i), 1, precision);
        arb_sub(centre + i, centre + i, arb_mat_entry(step, i, 0), precision);
        arb_dot(image + i, centre + i, 1, arb_mat_entry(contraction, i, 0), 1, offset, 1, m, precision);
    }
    arb_mat_clear(values);
    arb_mat_clear(step);
    arb_mat_clear(jacobian);
    arb_mat_clear(inverse);
    arb_mat_clear(contraction);
    _arb_vec_clear(centre, 2 * m);
    return invertible;
}

/* Returns whether the step was far below 2^-bits. */
static bool move_centre(Root *root, arb_srcptr image, slong bits) {
    bool settled = true;
    for (slong j = 0; j < root->count; j++) {
        arb_sub(root->box + j, root->box + j, image + j, MAG_BITS);
        settled &= arf_cmpabs_2exp_si(arb_midref(root->box + j), -bits - 4) < 0;
        arb_get_mid_arb(root->box + j, image + j);
    }
    return settled;
}

bool root_prove(Root *root, slong bits) {
    const slong m = root->count, precision = 3 * bits + 64;
    arb_ptr image = _arb_vec_init(m);
    bool settled = false;
    for (slong j = 0; j < m; j++) mag_zero(arb_radref(root->box + j));
    for (int step = 0; step < NEWTON_STEPS && !settled && krawczyk(image, root, precision); step++)
        settled = move_centre(root, image, bits);
    for (slong j = 0; j < m; j++) mag_set_ui_2exp_si(arb_radref(root->box + j), 1, -bits);
    bool proved = settled && krawczyk(image, root, precision);
    for (slong j = 0; proved && j < m; j++) proved = arb_contains_interior(root->box + j, image + j);
    if (proved) _arb_vec_set(root->box, image, m);
    _arb_vec_clear(image, m);
    return proved;
}

/* The greatest b <= most for which every radius is below 2^-b. */
static slong box_bits(const Root *root, slong most) {
    for (slong j = 0; j < root->count; j++) most = ball_bits(root->box + j, most);
    return most;
}

void root_narrow(Root *root, slong bits) {
    arb_ptr image = _arb_vec_init(root->count);
    slong guard = 64;
    for (int round = 0; round < MOST_CONTRACTIONS; round++) {
        const slong known = box_bits(root, bits);
        if (known == bits) break;
        /* The first box needed three times its accuracy, so an ill-conditioned root soon gets that again. */
        const bool mapped = krawczyk(image, root, 2 * FLINT_MAX(known, 0) + guard);
        for (slong j = 0; mapped && j < root->count; j++)
            if (arb_contains(root->box + j, image + j)) arb_swap(root->box + j, image + j);
        if (box_bits(root, bits) <= known + known / 4)
            guard = FLINT_MIN(2 * guard, 4 * FLINT_ABS(known) + 256);
    }
    _arb_vec_clear(image, root->count);
}
