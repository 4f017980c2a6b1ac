#include "numbers/recognise.h"

#include <flint/fmpz_lll.h>

#include "algebra/rational.h"

/* A guess must be shorter than its evidence by SPARE_BITS. Mixing the coordinates loses about MIXING_BITS. */
enum { SPARE_BITS = 10, MIXING_BITS = 8 };

static bool recognise_rational(Element *value, const arb_t x, slong bits) {
    arb_ptr ends = _arb_vec_init(2);
    fmpq_t simplest;
    fmpq_init(simplest);
    for (int side = 0; side < 2; side++) {
        arf_set_si_2exp_si(arb_midref(ends + side), side ? 1 : -1, -bits);
        arb_add(ends + side, ends + side, x,
                2 * bits + FLINT_MAX(0, arf_abs_bound_lt_2exp_si(arb_midref(x))));
    }
    rational_simplest(simplest, arb_midref(ends), arb_midref(ends + 1));
    const bool is_short = 2 * (slong)fmpz_bits(fmpq_denref(simplest)) + SPARE_BITS < bits;
    fmpq_poly_set_fmpq(value, simplest);
    _arb_vec_clear(ends, 2);
    fmpq_clear(simplest);
    return is_short;
}

/* A short integer vector that is nearly orthogonal to the numbers, by lattice reduction. */
static bool find_relation(fmpz_poly_t relation, arb_srcptr numbers, slong count, slong bits) {
    fmpz_mat_t lattice;
    fmpz_lll_t context;
    fmpz_mat_init(lattice, count, count + 1);
    slong size = 0;
    for (slong i = 0; i < count; i++)
        size = FLINT_MAX(size, arf_abs_bound_lt_2exp_si(arb_midref(numbers + i)));
    for (slong i = 0; i < count; i++) {
        fmpz_one(AT(lattice, i, i));
        arf_get_fmpz_fixed_si(AT(lattice, i, count), arb_midref(numbers + i), size - bits);
    }
    fmpz_lll_context_init_default(context);
    fmpz_lll(lattice, NULL, context);
    fmpz_poly_zero(relation);
    for (slong i = 0; i < count; i++) fmpz_poly_set_coeff_fmpz(relation, i, AT(lattice, 0, i));
    const slong height = FLINT_ABS(_fmpz_vec_max_bits(AT(lattice, 0, 0), count + 1));
    fmpz_mat_clear(lattice);
    return count * (height + 2) + SPARE_BITS + size < bits;
}

static bool recognise_number(Algebraic *number, const arb_t x, slong bits, slong most_degree) {
    arb_ptr powers = _arb_vec_init(most_degree + 2), ball = powers + most_degree + 1;
    fmpz_poly_t relation;
    Algebraics roots = {0};
    fmpz_poly_init(relation);
    _arb_vec_set_powers(powers, x, most_degree + 1, 2 * bits);
    for (slong degree = 2; degree <= most_degree && !roots.count; degree *= 2)
        if (find_relation(relation, powers, degree + 1, bits) && relation->length > 1)
            algebraic_real_roots(&roots, relation);
    bool found = false;
    for (slong i = 0; i < roots.count && !found; i++) {
        algebraic_get_ball(ball, roots.items + i, 2 * bits);
        arb_sub(ball, ball, x, 2 * bits);
        found = arf_cmpabs_2exp_si(arb_midref(ball), -bits / 2) < 0;
        algebraic_set(number, roots.items + i);
    }
    algebraics_clear(&roots);
    fmpz_poly_clear(relation);
    _arb_vec_clear(powers, most_degree + 2);
    return found;
}

/* Writes x as g(a) / f'(a), where f is the minimal polynomial of a: then g is about as short as f. */
static bool recognise_element(Element *value, const arb_t x, Algebraic *generator, slong bits) {
    const slong degree = field_degree(generator);
    arb_ptr numbers = _arb_vec_init(degree + 1), last = numbers + degree;
    fmpz_poly_t relation;
    fmpq_poly_t slope;
    fmpz_poly_init(relation);
    fmpq_poly_init(slope);
    fmpq_poly_set_fmpz_poly(slope, generator->minimal);
    fmpq_poly_derivative(slope, slope);
    algebraic_get_ball(last, generator, 2 * bits);
    _arb_vec_set_powers(numbers, last, degree, 2 * bits);
    element_get_ball(last, slope, generator, 2 * bits);
    arb_mul(last, last, x, 2 * bits);
    const bool found = find_relation(relation, numbers, degree + 1, bits) && relation->length > degree;
    if (found) {
        fmpq_poly_scalar_mul_fmpz(slope, slope, relation->coeffs + degree);
        fmpq_poly_neg(slope, slope);
        element_invert(slope, slope, generator);
        fmpq_poly_set_fmpz_poly(value, relation);
        fmpq_poly_truncate(value, degree);
        element_mul(value, value, slope, generator);
    }
    fmpz_poly_clear(relation);
    fmpq_poly_clear(slope);
    _arb_vec_clear(numbers, degree + 1);
    return found;
}

/* An irregular combination of the coordinates generates their field, but for an accident that another number
 * of bits does not repeat. */
bool recognise_point(FieldPoint *point, arb_srcptr x, slong n, slong bits, slong most_degree) {
    Element *coordinates = elements_new(n);
    bool *irrational = NEW(bool, n), any = false;
    Algebraic generator;
    arb_t mix;
    algebraic_init(&generator);
    arb_init(mix);
    uint64_t seed = (uint64_t)bits;
    for (slong j = 0; j < n; j++) {
        irrational[j] = !recognise_rational(coordinates + j, x + j, bits);
        if (irrational[j]) arb_addmul_si(mix, x + j, any ? 2 * random_signed(&seed, 3) + 1 : 2, 2 * bits);
        any |= irrational[j];
    }
    bool found = !any || recognise_number(&generator, mix, bits - MIXING_BITS, most_degree);
    for (slong j = 0; found && j < n; j++)
        if (irrational[j]) found = recognise_element(coordinates + j, x + j, &generator, bits);
    if (found) field_point_set_elements(point, &generator, coordinates, n);
    elements_free(coordinates, n);
    flint_free(irrational);
    algebraic_clear(&generator);
    arb_clear(mix);
    return found;
}
