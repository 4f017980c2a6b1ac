#include "points/membership.h"

#include "sets/derived.h"

enum { BALL_BITS = 256, MOST_ENCLOSURE_BITS = 4096 };

/* Narrows the signs that polynomial `index` of a set may have at a point. */
typedef bool SignTest(int *signs, const void *set, slong index, void *point, Error *error);

static bool decide_formula(bool *inside, const Formula *formula, slong count, const void *set, SignTest *test,
                           void *point, Error *error) {
    int *possible = NEW(int, count);
    for (slong i = 0; i < count; i++) possible[i] = SIGNS_ANY;
    int truth = formula_truth(formula, possible);
    for (slong i = 0; truth < 0 && i < count; i++)
        if (test(possible + i, set, i, point, error)) truth = formula_truth(formula, possible);
    flint_free(possible);
    *inside = truth > 0;
    return truth >= 0;
}

static bool decide(bool *inside, const System *s, SignTest *test, void *point, Error *error) {
    return decide_formula(inside, &s->formula, s->count, s, test, point, error);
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
static bool test_numbers(int *signs, const void *set, slong index, void *point, Error *error) {
    const System *s = set;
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

static bool check_point(const Algebraics *point, Space space, Error *error) {
    bool zero = true;
    for (slong j = 0; j < point->count; j++) zero &= fmpz_is_zero(point->items[j].minimal->coeffs);
    return !zero || space != SPACE_PROJECTIVE ||
           fail(error, "a point of projective space needs a coordinate that is not 0");
}

static bool refuse_enclosure(Error *error) {
    return fail(
        error,
        "the point is known only by an enclosure, and lies on a boundary of the set or too near one to tell");
}

bool contains_numbers(bool *inside, const System *s, Algebraics *point, Error *error) {
    if (!check_point(point, s->space, error)) return false;
    if (!decide(inside, s, test_numbers, point, error)) return false;
    return !*inside || s->space != SPACE_SPHERE || has_length_one(inside, point, error);
}

static bool test_witness(int *signs, const void *set, slong index, void *point, Error *error) {
    const System *s = set;
    *signs = SIGN_ZERO;
    for (slong e = 0; e < s->layers && *signs == SIGN_ZERO; e++)
        *signs = witness_signs(point, system_form(s, index) + e, MOST_ENCLOSURE_BITS);
    return *signs != SIGNS_ANY || refuse_enclosure(error);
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

/* One of the two is NULL. */
typedef struct {
    bool is_witness;
    Algebraics *numbers;
    Witness *witness;
} GivenPoint;

/* The sign of f if balls tell it, and otherwise 0. */
static int poly_sign_by_balls(const PolySet *set, const Mpoly *f, const GivenPoint *point, slong bits) {
    const slong first = set->space == SPACE_AFFINE;
    arb_ptr x = _arb_vec_init(set->n + 2), value = x + set->n + 1;
    if (point->is_witness) witness_get_balls(x, point->witness, bits);
    for (slong j = 0; !point->is_witness && j < set->n; j++)
        algebraic_get_ball(x + j, point->numbers->items + j, bits);
    for (slong j = 1; first && j < set->n; j++) arb_div(x + j, x + j, x, bits);
    if (parameter_number(set->parameter)) {
        Algebraic number CLEARED_BY(algebraic_clear);
        algebraic_init(&number);
        algebraic_set(&number, parameter_number(set->parameter));
        algebraic_get_ball(x + set->n, &number, bits);
    }
    mpoly_evaluate_balls(value, f, x + first, &set->ring, bits);
    const int sign = ball_sign(value);
    _arb_vec_clear(x, set->n + 2);
    return sign;
}

/* Writes the variables and the fixed parameter as elements of one field. The point has one already, which is
 * far cheaper to join to the parameter than its coordinates one by one. */
static bool extend_field(Algebraic *generator, Element *values, const PolySet *set, const FieldPoint *point,
                         Error *error) {
    const slong first = set->space == SPACE_AFFINE;
    for (slong v = 0; v < set->variables; v++) {
        field_point_coordinate(values + v, point, first + v);
        if (first) fmpq_poly_scalar_div_fmpz(values + v, values + v, AT(point->basis, 0, 0));
    }
    algebraic_set(generator, &point->generator);
    if (!parameter_number(set->parameter)) return true;
    Algebraics numbers CLEARED_BY(algebraics_clear) = {0};
    algebraics_push(&numbers, &point->generator);
    algebraics_push(&numbers, parameter_number(set->parameter));
    Element *images = elements_new(2);
    const bool ok = field_of_numbers(generator, images, &numbers, error);
    for (slong v = 0; ok && v < set->variables; v++) element_compose(values + v, images, generator);
    fmpq_poly_set(values + set->variables, images + 1);
    elements_free(images, 2);
    return ok;
}

/* The same for any point, but only for the variables that occur in f. */
static bool find_common_field(Algebraic *generator, Element *values, const PolySet *set, const Mpoly *f,
                              const GivenPoint *point, Error *error) {
    if (point->is_witness) return extend_field(generator, values, set, &point->witness->point, error);
    Algebraics numbers CLEARED_BY(algebraics_clear) = {0};
    for (slong v = 0; v < fmpz_mpoly_ctx_nvars(&set->ring); v++) {
        Algebraic *number = algebraics_push_zero(&numbers);
        if (fmpz_mpoly_degree_si(f, v, &set->ring) <= 0) continue;
        if (v == set->variables) algebraic_set(number, parameter_number(set->parameter));
        else algebraic_set(number, point->numbers->items + (set->space == SPACE_AFFINE) + v);
    }
    return field_of_numbers(generator, values, &numbers, error);
}

/* No infinitesimal occurs in f. */
static bool poly_sign_at(int *sign, const PolySet *set, const Mpoly *f, const GivenPoint *point,
                         Error *error) {
    const bool is_exact = !point->is_witness || witness_is_exact(point->witness);
    *sign = poly_sign_by_balls(set, f, point, is_exact ? BALL_BITS : MOST_ENCLOSURE_BITS);
    if (*sign || !f->length) return true;
    if (!is_exact) return refuse_enclosure(error);
    Algebraic generator CLEARED_BY(algebraic_clear);
    algebraic_init(&generator);
    Element *values = elements_new(set->variables + 2), *value = values + set->variables + 1;
    const bool ok = find_common_field(&generator, values, set, f, point, error);
    if (ok) mpoly_evaluate_elements(value, f, values, &generator, &set->ring);
    *sign = ok ? element_sign(value, &generator) : 0;
    elements_free(values, set->variables + 2);
    return ok;
}

static bool test_polynomial(int *signs, const void *polynomials, slong index, void *point, Error *error) {
    const PolySet *set = polynomials;
    const Mpoly *f = set->polys + index;
    const bool has_eps = set->parameter == PARAMETER_INFINITESIMAL;
    const slong highest = has_eps ? fmpz_mpoly_degree_si(f, set->variables, &set->ring) : 0;
    Mpoly *layer = mpolys_new(1, &set->ring);
    int sign = 0;
    bool ok = true;
    for (slong e = 0; ok && !sign && e <= highest; e++) {
        if (has_eps) mpoly_coefficient(layer, f, set->variables, e, &set->ring);
        ok = poly_sign_at(&sign, set, has_eps ? layer : f, point, error);
    }
    if (ok) *signs = sign_bit(sign);
    mpolys_free(layer, 1, &set->ring);
    return ok;
}

bool poly_set_contains_numbers(bool *inside, const PolySet *set, Algebraics *point, Error *error) {
    return check_point(point, set->space, error) &&
           decide_formula(inside, &set->formula, set->count, set, test_polynomial,
                          &(GivenPoint){.numbers = point}, error);
}

bool poly_set_contains_witness(bool *inside, const PolySet *set, Witness *point, Error *error) {
    return decide_formula(inside, &set->formula, set->count, set, test_polynomial,
                          &(GivenPoint){.is_witness = true, .witness = point}, error);
}
