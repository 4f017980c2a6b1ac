/* The solution is refined in Arb with the inverse Jacobian in doubles, which gains a few dozen bits a step.
 * A value that stays near 0 is proved to be 0 by an exact singular point within the node's ball. */
#include "sweep/node_value.h"

#include <math.h>

#include "algebra/matrix.h"
#include "floating/dense.h"
#include "numbers/recognise.h"

/* Bits. The precision doubles up to LAST_PRECISION, plus a multiple of the size of the coefficients. */
enum { FIRST_PRECISION = 128, LAST_PRECISION = 8192 };
static const slong GUARD = 64;
/* A point is looked for in fields up to this degree, and each degree takes so many bits. */
enum { HIGHEST_DEGREE = 16, BITS_PER_DEGREE = 64 };
/* For the budget, in seconds: a product in Arb, and each of its bits; and a lattice reduction, for each
 * square of its bits. Time `refine` and `value_is_zero` to fit them again. */
static const double PRODUCT_SECONDS = 1e-8, PRODUCT_BIT_SECONDS = 2e-11, LATTICE_SECONDS = 2e-11;

typedef struct {
    const NodeBall *node;
    const Face *face;
    const FaceScaling *scaling;
    Budget *budget;
    arb_ptr z, values; /* z is exact */
    mag_t error;       /* bounds the distance from z to the solution, if z is in the ball */
} Refinement;

/* number *= the scale of weighted form i. */
static void scale_by_form(arb_t number, const Refinement *r, slong i, slong precision) {
    const slong form = r->node->index[i];
    arf_t factor;
    arf_init(factor);
    arf_set_d(factor, r->scaling->factors[form]);
    arb_mul_arf(number, number, factor, precision);
    arb_mul_2exp_si(number, number, r->scaling->levels[form]);
    arf_clear(factor);
}

static void get_weight(arb_t weight, const Refinement *r, slong i) {
    if (i == r->node->fixed) arb_set_d(weight, r->node->fixed_weight);
    else arb_set(weight, r->z + r->node->n + i);
}

/* Sets `values` to F(z), and `error`. */
static void evaluate(Refinement *r, slong precision) {
    const NodeBall *node = r->node;
    const slong n = node->n, *shifts = r->scaling->shifts;
    arb_ptr shifted = _arb_vec_init(n + 2), entry = shifted + n, weight = entry + 1;
    arb_ptr chart = r->values + n + node->fixed;
    _arb_vec_zero(r->values, node->size);
    arb_one(chart);
    for (slong a = 0; a < n; a++) {
        arb_mul_2exp_si(shifted + a, r->z + a, shifts[a]);
        arb_set_d(entry, -node->centre[a]);
        arb_mul(r->values + a, entry, r->z + n + node->fixed, precision);
        arb_addmul(chart, entry, r->z + a, precision);
    }
    for (slong i = 0; i < node->size - n; i++) {
        get_weight(weight, r, i);
        for (slong a = 0; a < n; a++) {
            arb_dot_fmpz(entry, NULL, 0, shifted, 1, AT(r->face->forms + node->index[i], a, 0), 1, n,
                         precision);
            scale_by_form(entry, r, i, precision);
            arb_mul_2exp_si(entry, entry, shifts[a]);
            arb_addmul(r->values + a, weight, entry, precision);
            arb_mul_2exp_si(entry, entry, -1);
            if (i != node->fixed) arb_addmul(r->values + n + i, r->z + a, entry, precision);
        }
    }
    mag_t term;
    mag_init(term);
    mag_zero(r->error);
    for (slong a = 0; a < node->size; a++) {
        arb_get_mag(term, r->values + a);
        mag_add(r->error, r->error, term);
    }
    mag_set_d(term, 2 * node->t_norm * node->t_norm * ROUND_UP);
    mag_mul(r->error, r->error, term);
    mag_clear(term);
    _arb_vec_clear(shifted, n + 2);
}

/* z -= J^-1 F(z). */
static void correct(Refinement *r, slong precision) {
    const NodeBall *node = r->node;
    const slong size = node->size, exponent = fmpz_get_si(MAG_EXPREF(r->error));
    double *values = NEW(double, 2 * size), *step = values + size;
    arb_t entry;
    arb_init(entry);
    for (slong a = 0; a < size; a++) {
        arb_mul_2exp_si(entry, r->values + a, -exponent);
        values[a] = arf_get_d(arb_midref(entry), ARF_RND_NEAR);
    }
    for (slong a = 0; a < size; a++) {
        const double *vector = node->q + a * size, share = dense_dot(vector, values, size) / node->lambda[a];
        for (slong b = 0; b < size; b++) step[b] += share * vector[b];
    }
    for (slong a = 0; a < size; a++) {
        arb_set_d(entry, step[a]);
        arb_mul_2exp_si(entry, entry, exponent);
        arb_sub(r->z + a, r->z + a, entry, precision);
        mag_zero(arb_radref(r->z + a));
    }
    arb_clear(entry);
    flint_free(values);
}

/* Whether every point of a vector of balls lies in the node's ball. */
static bool is_inside(const NodeBall *node, arb_srcptr z) {
    const slong size = node->size;
    double *offset = NEW(double, 2 * size), *image = offset + size;
    arb_t entry;
    arb_init(entry);
    bool sharp = true;
    for (slong a = 0; a < size; a++) {
        arb_set_d(entry, node->centre[a]);
        arb_sub(entry, z + a, entry, 2 * GUARD);
        offset[a] = arf_get_d(arb_midref(entry), ARF_RND_NEAR);
        sharp &= mag_cmp_2exp_si(arb_radref(entry), -GUARD) < 0;
    }
    node_image(image, node, offset, size);
    const bool inside = sharp && dense_norm(offset, size) < 1 &&
                        node_holds(node, dense_norm(image, size) + node->image_error);
    arb_clear(entry);
    flint_free(offset);
    return inside;
}

/* The coordinate that is 1 in the exact point. */
static slong largest_coordinate(const NodeBall *node) {
    slong largest = 0;
    for (slong a = 1; a < node->n; a++)
        if (fabs(node->centre[a]) > fabs(node->centre[largest])) largest = a;
    return largest;
}

/* What takes an entry of z to one for the integer forms, up to the scales of x and of w. */
static void get_units(arb_ptr units, const Refinement *r, slong precision) {
    const NodeBall *node = r->node;
    for (slong a = 0; a < node->size; a++) {
        arb_one(units + a);
        if (a < node->n) arb_mul_2exp_si(units + a, units + a, r->scaling->shifts[a]);
        else scale_by_form(units + a, r, a - node->n, precision);
    }
}

/* Whether M(w) x and each P_i(x) are 0, for a point whose entries are x and then w. */
static bool is_singular(FieldPoint *point, const Refinement *r) {
    const slong n = r->node->n;
    Element *sums = elements_new(n + 2), *weight = sums + n, *image = weight + 1;
    bool zero = true;
    for (slong i = 0; zero && i < r->node->size - n; i++) {
        fmpz_mat_t form;
        fmpz_mat_window_init(form, r->face->forms + r->node->index[i], 0, 0, n, n);
        zero = !field_point_sign(point, form);
        field_point_coordinate(weight, point, n + i);
        for (slong a = 0; a < n; a++) {
            field_point_image(image, point, form, a);
            fmpq_poly_addmul(sums + a, weight, image);
        }
        fmpz_mat_window_clear(form);
    }
    for (slong a = 0; zero && a < n; a++) {
        element_reduce(sums + a, &point->generator);
        zero = fmpq_poly_is_zero(sums + a);
    }
    elements_free(sums, n + 2);
    return zero;
}

/* Whether an exact singular point, scaled to the node's chart, is the node's solution. */
static bool is_solution(FieldPoint *point, const Refinement *r, arb_srcptr units, slong precision) {
    const NodeBall *node = r->node;
    const slong n = node->n, size = node->size;
    arb_ptr z = _arb_vec_init(size + 2), scale = z + size, entry = scale + 1;
    Element *coordinate = elements_new(1);
    for (slong a = 0; a < size; a++) {
        field_point_coordinate(coordinate, point, a);
        element_get_ball(z + a, coordinate, &point->generator, precision);
        arb_div(z + a, z + a, units + a, precision);
    }
    elements_free(coordinate, 1);
    for (slong a = 0; a < n; a++) {
        arb_set_d(entry, node->centre[a]);
        arb_addmul(scale, entry, z + a, precision);
    }
    _arb_vec_scalar_div(z, z, n, scale, precision);
    arb_mul_si(scale, z + n + node->fixed, (slong)node->fixed_weight, precision);
    _arb_vec_scalar_div(z + n, z + n, size - n, scale, precision);
    arb_zero(z + n + node->fixed);
    const bool inside = !arb_contains_zero(scale) && is_inside(node, z);
    _arb_vec_clear(z, size + 2);
    return inside;
}

static bool value_is_zero(const Refinement *r, slong precision) {
    const NodeBall *node = r->node;
    const slong n = node->n, size = node->size, working = precision + GUARD;
    arb_ptr units = _arb_vec_init(2 * size + 1), guess = units + size, scale = guess + size;
    get_units(units, r, working);
    _arb_vec_set(guess, r->z, n);
    for (slong i = 0; i < size - n; i++) get_weight(guess + n + i, r, i);
    for (slong a = 0; a < size; a++) {
        arb_add_error_mag(guess + a, r->error);
        arb_mul(guess + a, guess + a, units + a, working);
    }
    arb_set(scale, guess + largest_coordinate(node));
    _arb_vec_scalar_div(guess, guess, n, scale, working);
    arb_set(scale, guess + n + node->fixed);
    _arb_vec_scalar_div(guess + n, guess + n, size - n, scale, working);
    slong bits = precision;
    for (slong a = 0; a < size; a++) bits = arb_is_finite(guess + a) ? ball_bits(guess + a, bits) : 0;
    FieldPoint point;
    field_point_init(&point);
    const slong degree = FLINT_MIN(HIGHEST_DEGREE, precision / BITS_PER_DEGREE);
    const bool zero = bits > 0 &&
                      budget_spend(r->budget, LATTICE_SECONDS * pow((double)(bits * degree), 2)) &&
                      recognise_point(&point, guess, size, bits, degree) && is_singular(&point, r) &&
                      is_solution(&point, r, units, 2 * working);
    field_point_clear(&point);
    _arb_vec_clear(units, 2 * size + 1);
    return zero;
}

/* Refines until the error is below 2^-precision, or the value's sign shows. */
static int refine(Refinement *r, slong precision) {
    const NodeBall *node = r->node;
    const arf_struct *value = arb_midref(r->z + node->n + node->fixed);
    const double products = (double)(node->n * node->n * (node->size - node->n));
    const double step_seconds = products * (PRODUCT_SECONDS + PRODUCT_BIT_SECONDS * (double)precision);
    /* Each step at least halves the distance to the solution. */
    for (slong step = 0; step < precision && budget_spend(r->budget, step_seconds); step++) {
        evaluate(r, precision + 2 * GUARD);
        if (arf_cmpabs_mag(value, r->error) > 0 && is_inside(node, r->z)) return sign_bit(arf_sgn(value));
        if (mag_cmp_2exp_si(r->error, -precision) < 0) break;
        correct(r, precision + 2 * GUARD);
    }
    return SIGNS_ANY;
}

int node_value_sign(const NodeBall *node, const Face *face, const FaceScaling *scaling, Budget *budget) {
    const slong size = node->size;
    Refinement r = {
        .node = node, .face = face, .scaling = scaling, .budget = budget, .z = _arb_vec_init(2 * size)};
    r.values = r.z + size;
    mag_init(r.error);
    for (slong a = 0; a < size; a++) arb_set_d(r.z + a, node->centre[a]);
    slong bits = 0;
    for (slong i = 0; i < size - node->n; i++)
        bits += FLINT_ABS(fmpz_mat_max_bits(face->forms + node->index[i]));
    int sign = SIGNS_ANY;
    for (slong precision = FIRST_PRECISION;
         sign == SIGNS_ANY && !budget->exhausted && precision <= LAST_PRECISION + 8 * bits; precision *= 2) {
        sign = refine(&r, precision);
        if (sign == SIGNS_ANY && value_is_zero(&r, precision)) sign = SIGN_ZERO;
    }
    mag_clear(r.error);
    _arb_vec_clear(r.z, 2 * size);
    return sign;
}
