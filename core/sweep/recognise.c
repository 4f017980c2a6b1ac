#include "sweep/recognise.h"

#include <flint/fmpz_lll.h>

#include "algebra/matrix.h"

/* A relation must save this many bits on what chance would give. Each degree takes BITS_PER_DEGREE. */
enum { HIGHEST_DEGREE = 16, SIGNIFICANT_BITS = 40, BITS_PER_DEGREE = 64 };

/* Finds small integers, not all zero, that seem to combine the numbers to 0. */
static bool find_relation(fmpz *relation, arb_srcptr numbers, slong count) {
    mag_t radius;
    mag_init(radius);
    for (slong i = 0; i < count; i++) mag_max(radius, radius, arb_radref(numbers + i));
    const slong accuracy = mag_is_finite(radius) ? -fmpz_get_si(MAG_EXPREF(radius)) : 0;
    mag_clear(radius);
    if (accuracy < SIGNIFICANT_BITS) return false;
    fmpz_mat_t lattice;
    fmpz_lll_t context;
    arf_t scaled;
    fmpz_mat_init(lattice, count, count + 1);
    arf_init(scaled);
    for (slong i = 0; i < count; i++) {
        fmpz_one(AT(lattice, i, i));
        arf_mul_2exp_si(scaled, arb_midref(numbers + i), accuracy);
        arf_get_fmpz(AT(lattice, i, count), scaled, ARF_RND_NEAR);
    }
    const slong chance = FLINT_ABS(fmpz_mat_max_bits(lattice));
    fmpz_lll_context_init_default(context);
    fmpz_lll(lattice, NULL, context);
    _fmpz_vec_set(relation, AT(lattice, 0, 0), count);
    const slong bits = FLINT_ABS(_fmpz_vec_max_bits(AT(lattice, 0, 0), count + 1));
    fmpz_mat_clear(lattice);
    arf_clear(scaled);
    return bits * count < chance - SIGNIFICANT_BITS;
}

/* The root, within the ball, of a polynomial of at most that degree that seems to vanish there. */
static bool find_generator(Algebraic *generator, const arb_t ball, slong degree, slong precision) {
    arb_ptr powers = _arb_vec_init(degree + 1);
    fmpz_poly_t f;
    fmpz_poly_init2(f, degree + 1);
    _arb_vec_set_powers(powers, ball, degree + 1, precision);
    const bool related = find_relation(f->coeffs, powers, degree + 1);
    _fmpz_poly_set_length(f, degree + 1);
    _fmpz_poly_normalise(f);
    Algebraics roots = {0};
    if (related && fmpz_poly_degree(f) > 0) algebraic_real_roots(&roots, f);
    bool found = false;
    for (slong i = 0; !found && i < roots.count; i++) {
        algebraic_get_ball(powers, roots.items + i, precision);
        found = arb_overlaps(powers, ball);
        if (found) algebraic_set(generator, roots.items + i);
    }
    algebraics_clear(&roots);
    fmpz_poly_clear(f);
    _arb_vec_clear(powers, degree + 1);
    return found;
}

static bool find_entries(FieldPoint *point, arb_srcptr balls, const arb_t generator, slong precision) {
    const slong degree = fmpz_poly_degree(point->generator.minimal);
    arb_ptr numbers = _arb_vec_init(degree + 1);
    fmpz *relation = _fmpz_vec_init(degree + 1);
    _arb_vec_set_powers(numbers, generator, degree, precision);
    bool ok = true;
    for (slong i = 0; ok && i < point->count; i++) {
        arb_neg(numbers + degree, balls + i);
        arb_add_error_2exp_si(numbers + degree, -precision);
        ok = find_relation(relation, numbers, degree + 1) && !fmpz_is_zero(relation + degree);
        if (!ok) break;
        fmpq_poly_zero(point->entries + i);
        for (slong e = 0; e < degree; e++) fmpq_poly_set_coeff_fmpz(point->entries + i, e, relation + e);
        fmpq_poly_scalar_div_fmpz(point->entries + i, point->entries + i, relation + degree);
    }
    _fmpz_vec_clear(relation, degree + 1);
    _arb_vec_clear(numbers, degree + 1);
    return ok;
}

/* An irregular combination of the coordinates generates their field, but for an accident that the next
 * precision does not repeat. */
bool field_point_recognise(FieldPoint *point, arb_srcptr balls, slong count, slong precision) {
    *point = (FieldPoint){.entries = NEW(fmpq_poly_struct, count), .count = count};
    algebraic_init(&point->generator);
    const slong working = precision + BITS_PER_DEGREE;
    uint64_t seed = (uint64_t)precision;
    arb_t mix;
    arb_init(mix);
    for (slong i = 0; i < count; i++) {
        fmpq_poly_init(point->entries + i);
        arb_addmul_si(mix, balls + i, 8 + random_signed(&seed, 7), working);
    }
    arb_add_error_2exp_si(mix, -precision);
    bool found = false;
    for (slong degree = 1; !found && degree <= FLINT_MIN(HIGHEST_DEGREE, precision / BITS_PER_DEGREE);
         degree *= 2)
        found = find_generator(&point->generator, mix, degree, working);
    found = found && find_entries(point, balls, mix, working);
    arb_clear(mix);
    return found;
}

void field_point_clear(FieldPoint *point) {
    for (slong i = 0; i < point->count; i++) fmpq_poly_clear(point->entries + i);
    flint_free(point->entries);
    algebraic_clear(&point->generator);
}

bool field_point_annuls(const FieldPoint *point, const fmpq_poly_t f) {
    fmpq_poly_t rest;
    fmpq_poly_init(rest);
    fmpq_poly_set_fmpz_poly(rest, point->generator.minimal);
    fmpq_poly_rem(rest, f, rest);
    const bool zero = fmpq_poly_is_zero(rest);
    fmpq_poly_clear(rest);
    return zero;
}

void field_point_balls(arb_ptr balls, FieldPoint *point, slong precision) {
    arb_t generator;
    arb_poly_t entry;
    arb_init(generator);
    arb_poly_init(entry);
    algebraic_get_ball(generator, &point->generator, precision);
    for (slong i = 0; i < point->count; i++) {
        arb_poly_set_fmpq_poly(entry, point->entries + i, precision);
        arb_poly_evaluate(balls + i, entry, generator, precision);
    }
    arb_clear(generator);
    arb_poly_clear(entry);
}
