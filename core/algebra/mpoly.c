#include "algebra/mpoly.h"

#include <math.h>

#include "algebra/factor.h"

void ring_init(Ring *ring, slong variables) { fmpz_mpoly_ctx_init(ring, FLINT_MAX(variables, 1), ORD_LEX); }

Mpoly *mpolys_new(slong count, const Ring *ring) {
    Mpoly *polys = NEW(Mpoly, count);
    for (slong i = 0; i < count; i++) fmpz_mpoly_init(polys + i, ring);
    return polys;
}

void mpolys_free(Mpoly *polys, slong count, const Ring *ring) {
    for (slong i = 0; i < count; i++) fmpz_mpoly_clear(polys + i, ring);
    flint_free(polys);
}

slong mpoly_level(const Mpoly *f, const Ring *ring) {
    slong level = fmpz_mpoly_ctx_nvars(ring) - 1;
    while (level >= 0 && fmpz_mpoly_degree_si(f, level, ring) <= 0) level--;
    return level;
}

slong mpoly_sole_variable(const Mpoly *f, const Ring *ring) {
    const slong level = mpoly_level(f, ring);
    return level < 0 || fmpz_mpoly_is_fmpz_poly(f, level, ring) ? level : -2;
}

void mpoly_coefficient(Mpoly *coefficient, const Mpoly *f, slong variable, slong power, const Ring *ring) {
    const ulong exponent = (ulong)power;
    fmpz_mpoly_get_coeff_vars_ui(coefficient, f, &variable, &exponent, 1, ring);
}

void mpoly_leading(Mpoly *coefficient, const Mpoly *f, slong variable, const Ring *ring) {
    fmpz_mpoly_t leading;
    fmpz_mpoly_init(leading, ring);
    mpoly_coefficient(leading, f, variable, fmpz_mpoly_degree_si(f, variable, ring), ring);
    fmpz_mpoly_swap(coefficient, leading, ring);
    fmpz_mpoly_clear(leading, ring);
}

void mpoly_remove_content(Mpoly *f, const Ring *ring) {
    fmpz_t content;
    fmpz_init(content);
    _fmpz_vec_content(content, f->coeffs, f->length);
    if (f->length) fmpz_mpoly_scalar_divexact_fmpz(f, f, content, ring);
    fmpz_clear(content);
}

uint64_t mpolys_hash(const Mpoly *polys, slong count) {
    uint64_t hash = 0;
    for (const Mpoly *f = polys; f < polys + count; f++)
        for (slong t = 0; t < f->length; t++) hash = hash_step(hash, f->coeffs + t);
    return hash;
}

void mpoly_set_difference(Mpoly *f, slong variable, const arf_t number, const Ring *ring) {
    fmpq_t value;
    fmpq_init(value);
    arf_get_fmpq(value, number);
    fmpz_mpoly_gen(f, variable, ring);
    fmpz_mpoly_scalar_mul_fmpz(f, f, fmpq_denref(value), ring);
    fmpz_mpoly_sub_fmpz(f, f, fmpq_numref(value), ring);
    fmpq_clear(value);
}

double mpoly_log_length(const Mpoly *f) {
    return (double)FLINT_ABS(_fmpz_vec_max_bits(f->coeffs, f->length)) + log2((double)f->length + 1);
}

void mpoly_transfer(Mpoly *result, const Mpoly *f, const Ring *ring, const Ring *target) {
    ulong *exponents = NEW(ulong, fmpz_mpoly_ctx_nvars(target));
    fmpz_mpoly_zero(result, target);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        fmpz_mpoly_push_term_fmpz_ui(result, f->coeffs + t, exponents, target);
    }
    fmpz_mpoly_sort_terms(result, target);
    flint_free(exponents);
}

void mpoly_evaluate_balls(arb_t value, const Mpoly *f, arb_srcptr x, const Ring *ring, slong precision) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    ulong *exponents = NEW(ulong, variables);
    arb_ptr term = _arb_vec_init(2), power = term + 1;
    arb_zero(value);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        arb_set_fmpz(term, f->coeffs + t);
        for (slong v = 0; v < variables; v++) {
            if (!exponents[v]) continue;
            arb_pow_ui(power, x + v, exponents[v], precision);
            arb_mul(term, term, power, precision);
        }
        arb_add(value, value, term, precision);
    }
    _arb_vec_clear(term, 2);
    flint_free(exponents);
}

void mpoly_compose(Mpoly *result, const Mpoly *f, const Mpoly *images, const Ring *ring, const Ring *target) {
    const slong count = fmpz_mpoly_ctx_nvars(ring);
    Mpoly *copies = NEW(Mpoly, count), **pointers = NEW(Mpoly *, count);
    for (slong i = 0; i < count; i++) {
        copies[i] = images[i];
        pointers[i] = copies + i;
    }
    fmpz_mpoly_t composed;
    fmpz_mpoly_init(composed, target);
    /* It fails only on exponents beyond a machine word. */
    fmpz_mpoly_compose_fmpz_mpoly(composed, f, pointers, ring, target);
    fmpz_mpoly_swap(result, composed, target);
    fmpz_mpoly_clear(composed, target);
    flint_free(copies);
    flint_free(pointers);
}

Bivariate bivariate_new(slong length) {
    const Bivariate f = {.rows = NEW(fmpz_poly_struct, length), .length = length, .room = length};
    for (slong i = 0; i < length; i++) fmpz_poly_init(f.rows + i);
    return f;
}

Bivariate bivariate_of(const Mpoly *f, slong x, slong y, const Ring *ring) {
    const Bivariate result = bivariate_new(fmpz_mpoly_degree_si(f, y, ring) + 1);
    for (slong t = 0; t < f->length; t++)
        fmpz_poly_set_coeff_fmpz(result.rows + fmpz_mpoly_get_term_var_exp_si(f, t, y, ring),
                                 fmpz_mpoly_get_term_var_exp_si(f, t, x, ring), f->coeffs + t);
    return result;
}

void bivariate_clear(Bivariate *f) {
    for (slong i = 0; i < f->room; i++) fmpz_poly_clear(f->rows + i);
    flint_free(f->rows);
}

static void factor_in_one_variable(fmpz_mpoly_factor_t factors, const Mpoly *f, slong variable,
                                   const Ring *ring) {
    fmpz_poly_t dense;
    fmpz_poly_factor_t parts;
    fmpz_poly_init(dense);
    fmpz_poly_factor_init(parts);
    fmpz_mpoly_get_fmpz_poly(dense, f, variable, ring);
    poly_irreducible_factors(parts, dense);
    fmpz_poly_content(factors->constant, dense);
    fmpz_mul_si(factors->constant, factors->constant, fmpz_sgn(fmpz_poly_lead(dense)));
    fmpz_mpoly_factor_fit_length(factors, parts->num, ring);
    for (factors->num = 0; factors->num < parts->num; factors->num++) {
        fmpz_mpoly_set_fmpz_poly(factors->poly + factors->num, parts->p + factors->num, variable, ring);
        fmpz_set_si(factors->exp + factors->num, parts->exp[factors->num]);
    }
    fmpz_poly_clear(dense);
    fmpz_poly_factor_clear(parts);
}

/* FLINT takes long over x^40 + y^40 - 1, which splits where it first looks. From this degree on, a polynomial
 * with fewer terms than that is first tried on another line. This affects only the time. */
enum { LEAST_SPARSE_DEGREE = 16 };

/* If f has its total degree in one variable then so has each factor, on any line along that axis. */
static bool is_irreducible_on_a_line(const Mpoly *f, const Ring *ring) {
    const slong degree = f->length > 1 ? fmpz_mpoly_total_degree_si(f, ring) : 0;
    if (degree < LEAST_SPARSE_DEGREE || f->length > degree) return false;
    slong axis = fmpz_mpoly_ctx_nvars(ring) - 1;
    while (axis >= 0 && fmpz_mpoly_degree_si(f, axis, ring) < degree) axis--;
    if (axis < 0) return false;
    fmpz_mpoly_t line;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_init(line, ring);
    fmpz_mpoly_factor_init(factors, ring);
    fmpz_mpoly_set(line, f, ring);
    for (slong v = 0; v < fmpz_mpoly_ctx_nvars(ring); v++)
        if (v != axis) fmpz_mpoly_evaluate_one_fmpz(line, line, v, &(const fmpz){v + 2}, ring);
    factor_in_one_variable(factors, line, axis, ring);
    const bool irreducible = factors->num == 1 && fmpz_is_one(factors->exp);
    fmpz_mpoly_clear(line, ring);
    fmpz_mpoly_factor_clear(factors, ring);
    return irreducible;
}

static void set_sole_factor(fmpz_mpoly_factor_t factors, const Mpoly *f, const Ring *ring) {
    fmpz_mpoly_factor_fit_length(factors, 1, ring);
    _fmpz_vec_content(factors->constant, f->coeffs, f->length);
    fmpz_mpoly_scalar_divexact_fmpz(factors->poly, f, factors->constant, ring);
    fmpz_one(factors->exp);
    factors->num = 1;
}

bool mpoly_irreducible_factors(fmpz_mpoly_factor_t factors, const Mpoly *f, const Ring *ring, Error *error) {
    const slong variable = mpoly_sole_variable(f, ring);
    if (variable >= 0) factor_in_one_variable(factors, f, variable, ring);
    else if (is_irreducible_on_a_line(f, ring)) set_sole_factor(factors, f, ring);
    else if (!fmpz_mpoly_factor(factors, f, ring)) return fail(error, "FLINT could not factor a polynomial");
    for (slong i = 0; i < factors->num; i++) {
        if (fmpz_sgn(factors->poly[i].coeffs) > 0) continue;
        fmpz_mpoly_neg(factors->poly + i, factors->poly + i, ring);
        if (fmpz_is_odd(factors->exp + i)) fmpz_neg(factors->constant, factors->constant);
    }
    return true;
}
