#include "points/rational_systems.h"

#include "points/root.h"
#include "sets/derived.h"

enum { APPROXIMATION_BITS = 40 };

/* Form i lies between the new forms 2 i + 1 and 2 i. */
static void replace_atom(Formula *atom, Approach approach) {
    const slong upper = 2 * atom->form, lower = upper + 1;
    /* Inside, the relation must be sure to hold; outside, its negation must not be. */
    const int sure = approach == APPROACH_INSIDE ? atom->signs : atom->signs ^ SIGNS_ANY;
    *atom = (Formula){.kind = FORMULA_OR};
    if (sure & SIGN_NEGATIVE) formula_add(atom, formula_atom(upper, SIGN_NEGATIVE));
    if (sure & SIGN_POSITIVE) formula_add(atom, formula_atom(lower, SIGN_POSITIVE));
    if (approach == APPROACH_OUTSIDE) formula_negate(atom);
}

static void replace_atoms(Formula *f, const bool *is_exact, Approach approach) {
    if (f->kind != FORMULA_ATOM)
        for (slong i = 0; i < f->count; i++) replace_atoms(f->parts + i, is_exact, approach);
    else if (is_exact[f->form]) f->form *= 2;
    else replace_atom(f, approach);
}

/* Each entry is within 2 of a positive multiple of the true form, and the entries that are 0 in every layer
 * are exact. For an infinitesimal, any multiple of layer 0 is. */
static System nearby_system(const System *s) {
    System near;
    if (parameter_number(s->parameter)) {
        system_approximate(&near, s, APPROXIMATION_BITS);
        return near;
    }
    near = system_new(s->space, s->n, PARAMETER_NONE, 1);
    near.formula = formula_copy(&s->formula);
    for (slong i = 0; i < s->count; i++)
        fmpz_mat_scalar_mul_2exp(system_add_form(&near), system_form(s, i), APPROXIMATION_BITS);
    return near;
}

static bool is_inexact(const System *s, slong form, slong i, slong j) {
    for (slong e = parameter_number(s->parameter) ? 0 : 1; e < s->layers; e++)
        if (!fmpz_is_zero(AT(system_form(s, form) + e, i, j))) return true;
    return false;
}

/* An error of at most 2 in entry (i, j) changes the form by at most x_i^2 + x_j^2. */
System system_approach(const System *s, Approach approach) {
    System near = nearby_system(s), result = system_new(s->space, s->n, PARAMETER_NONE, 1);
    bool *is_exact = NEW(bool, s->count);
    for (slong f = 0; f < s->count; f++) {
        is_exact[f] = true;
        for (slong e = 1; e < s->layers; e++) is_exact[f] &= fmpz_mat_is_zero(system_form(s, f) + e) != 0;
        for (slong side = 2; side >= -2; side -= 4) {
            fmpz_mat_struct *form = system_add_form(&result);
            fmpz_mat_set(form, is_exact[f] ? system_form(s, f) : near.forms + f);
            for (slong k = 0; !is_exact[f] && k < s->n * s->n; k++) {
                fmpz *diagonal = AT(form, k / s->n, k / s->n);
                if (is_inexact(s, f, k / s->n, k % s->n)) fmpz_add_si(diagonal, diagonal, side);
            }
        }
    }
    result.formula = formula_copy(&s->formula);
    replace_atoms(&result.formula, is_exact, approach);
    system_normalise(&result);
    system_clear(&near);
    flint_free(is_exact);
    return result;
}

static void place_layer(fmpz_mat_t form, const fmpz_mat_t layer, slong offset) {
    for (slong i = 0; i < layer->r; i++)
        _fmpz_vec_scalar_mul_2exp(AT(form, offset + i, offset), AT(layer, i, 0), layer->c, 1);
}

/* The unknowns from `first` on are the powers t, ..., t^(d-1), and a bracket tells t from its conjugates. */
static void pin_powers(System *s, const Algebraic *t, slong first) {
    for (slong e = 0; e < field_degree(t) - 1; e++)
        power_equation(system_add_constraint(s, SIGN_ZERO), e, t, first);
    fmpq_t end;
    fmpq_init(end);
    for (int side = 0; side < 2; side++) {
        arf_get_fmpq(end, side ? &t->bracket.high : &t->bracket.low);
        fmpq_neg(end, end);
        fmpz_mat_struct *form = system_add_constraint(s, side ? SIGN_NEGATIVE : SIGN_POSITIVE);
        matrix_add_monomial(form, 0, 0, fmpq_numref(end));
        matrix_add_monomial(form, 0, first, fmpq_denref(end));
    }
    fmpq_clear(end);
}

/* The value of each higher layer that is not zero gets an unknown, which is then multiplied by a power. */
System system_with_number_as_variable(fmpz_mat_t projection, const System *s) {
    const slong offset = s->space != SPACE_AFFINE, powers = offset + s->n;
    const fmpz one = 1, minus_one = -1;
    slong next = powers + s->layers - 1, n = next;
    for (slong m = 0; m < system_matrices(s); m++) n += m % s->layers && !fmpz_mat_is_zero(s->forms + m);
    System result = system_new(SPACE_AFFINE, n, PARAMETER_NONE, 1);
    formula_add(&result.formula, formula_copy(&s->formula));
    for (slong f = 0; f < s->count; f++) place_layer(system_add_form(&result), system_form(s, f), offset);
    for (slong m = 0; m < system_matrices(s); m++) {
        if (m % s->layers == 0 || fmpz_mat_is_zero(s->forms + m)) continue;
        fmpz_mat_struct *definition = system_add_constraint(&result, SIGN_ZERO);
        place_layer(definition, s->forms + m, offset);
        matrix_add_monomial(definition, 0, next, &minus_one);
        matrix_add_monomial(result.forms + m / s->layers, powers + m % s->layers - 1, next++, &one);
    }
    pin_powers(&result, parameter_number(s->parameter), powers);
    fmpz_mat_struct *sphere = offset ? system_add_constraint(&result, SIGN_ZERO) : NULL;
    for (slong j = 0; sphere && j < powers; j++) fmpz_set_si(AT(sphere, j, j), j ? 1 : -1);
    matrix_reset(projection, s->n, n);
    for (slong j = 0; j < s->n; j++) fmpz_one(AT(projection, j, offset + j));
    system_normalise(&result);
    return result;
}
