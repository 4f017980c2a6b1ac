#include "points/membership.h"

#include "sets/derived.h"

enum { BALL_BITS = 256, MOST_ENCLOSURE_BITS = 4096 };

/* Narrows the signs that form `index` may have at a point. */
typedef bool SignTest(int *signs, const System *s, slong index, void *point, Error *error);

static bool decide(bool *inside, const System *s, SignTest *test, void *point, Error *error) {
    int *possible = NEW(int, s->count);
    for (slong i = 0; i < s->count; i++) possible[i] = SIGNS_ANY;
    int truth = formula_truth(&s->formula, possible);
    for (slong i = 0; truth < 0 && i < s->count; i++)
        if (test(possible + i, s, i, point, error)) truth = formula_truth(&s->formula, possible);
    flint_free(possible);
    *inside = truth > 0;
    return truth >= 0;
}

static int sign_by_balls(const fmpz_mat_t form, Algebraics *point) {
    const slong n = point->count;
    arb_ptr x = _arb_vec_init(n);
    for (slong j = 0; j < n; j++)
        if (!_fmpz_vec_is_zero(AT(form, j, 0), n)) algebraic_get_ball(x + j, point->items + j, BALL_BITS);
    const int signs = form_signs_on_box(form, x, BALL_BITS);
    _arb_vec_clear(x, n);
    return signs;
}

/* The sign of the sum of t^e layers[e], in the field of t and of the coordinates that occur. */
static bool sign_in_field(int *signs, const fmpz_mat_struct *layers, slong count, const Algebraic *t,
                          const Algebraics *point, Error *error) {
    const slong n = point->count;
    Algebraics numbers = {0};
    Algebraic generator;
    FieldPoint exact;
    Element *x = elements_new(n + 3), *sum = x + n + 1, *value = sum + 1;
    field_point_init(&exact);
    algebraic_init(&generator);
    for (slong j = 0; j < n; j++) {
        bool occurs = false;
        for (slong e = 0; e < count; e++) occurs |= !_fmpz_vec_is_zero(AT(layers + e, j, 0), n);
        algebraics_push(&numbers, occurs ? point->items + j : &generator);
    }
    algebraics_push(&numbers, t ? t : &generator);
    const bool ok = field_of_numbers(&generator, x, &numbers, error);
    if (ok) field_point_set_elements(&exact, &generator, x, n);
    for (slong e = count - 1; ok && e >= 0; e--) {
        element_mul(sum, sum, x + n, &generator);
        field_point_value(value, &exact, layers + e);
        fmpq_poly_add(sum, sum, value);
    }
    if (ok) *signs = sign_bit(element_sign(sum, &generator));
    elements_free(x, n + 3);
    field_point_clear(&exact);
    algebraics_clear(&numbers);
    algebraic_clear(&generator);
    return ok;
}

/* With an infinitesimal, the lowest layer that is not zero gives the sign. */
static bool test_numbers(int *signs, const System *s, slong index, void *point, Error *error) {
    const fmpz_mat_struct *layers = system_form(s, index);
    if (parameter_number(s->parameter))
        return sign_in_field(signs, layers, s->layers, parameter_number(s->parameter), point, error);
    *signs = SIGN_ZERO;
    for (slong e = 0; e < s->layers && *signs == SIGN_ZERO; e++) {
        *signs = sign_by_balls(layers + e, point);
        if (*signs == SIGNS_ANY && !sign_in_field(signs, layers + e, 1, NULL, point, error)) return false;
    }
    return true;
}

static bool has_length_one(bool *unit, const Algebraics *point, Error *error) {
    Algebraics padded CLEARED_BY(algebraics_clear) = {0};
    const System whole = system_new(SPACE_SPHERE, point->count, PARAMETER_NONE, 1);
    System sphere CLEARED_BY(system_clear) = system_in_affine_space(&whole, UNIT_SPHERE);
    algebraic_set_rational(algebraics_push_zero(&padded), &(const fmpq){1, 1});
    for (slong j = 0; j < point->count; j++) algebraics_push(&padded, point->items + j);
    return decide(unit, &sphere, test_numbers, &padded, error);
}

bool contains_numbers(bool *inside, const System *s, Algebraics *point, Error *error) {
    bool zero = true;
    for (slong j = 0; j < point->count; j++) zero &= fmpz_is_zero(point->items[j].minimal->coeffs);
    if (zero && s->space == SPACE_PROJECTIVE)
        return fail(error, "a point of projective space needs a coordinate that is not 0");
    if (!decide(inside, s, test_numbers, point, error)) return false;
    return !*inside || s->space != SPACE_SPHERE || has_length_one(inside, point, error);
}

static bool test_witness(int *signs, const System *s, slong index, void *point, Error *error) {
    *signs = SIGN_ZERO;
    for (slong e = 0; e < s->layers && *signs == SIGN_ZERO; e++)
        *signs = witness_signs(point, system_form(s, index) + e, MOST_ENCLOSURE_BITS);
    return *signs != SIGNS_ANY || fail(error, "the point is known only by an enclosure, and lies on a "
                                              "boundary of the set or too near one to tell");
}

static bool contains_exact(bool *inside, const System *s, FieldPoint *point, Error *error) {
    Algebraics numbers = {0};
    fmpq_poly_t coordinate;
    fmpq_poly_init(coordinate);
    for (slong j = 0; j < s->n; j++) {
        field_point_coordinate(coordinate, point, j);
        element_get_number(algebraics_push_zero(&numbers), coordinate, &point->generator);
    }
    const bool ok = decide(inside, s, test_numbers, &numbers, error);
    algebraics_clear(&numbers);
    fmpq_poly_clear(coordinate);
    return ok;
}

bool contains_witness(bool *inside, const System *s, Witness *point, Error *error) {
    if (!parameter_number(s->parameter)) return decide(inside, s, test_witness, point, error);
    if (witness_is_exact(point)) return contains_exact(inside, s, &point->point, error);
    return fail(
        error, "a point that is known only by an enclosure cannot be tested against irrational coefficients");
}
