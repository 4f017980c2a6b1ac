#include "sets/system.h"

const ParameterValue ANY_REAL = {0}, AN_INFINITESIMAL = {0};

System system_new(Space space, slong n, Parameter parameter, slong layers) {
    return (System){space, parameter, n, 0, layers, NULL, {0}};
}

void system_clear(System *s) {
    matrices_free(s->forms, system_matrices(s));
    formula_clear(&s->formula);
    s->forms = NULL;
    s->count = 0;
}

fmpz_mat_struct *system_add_form(System *s) {
    slong total = system_matrices(s);
    for (slong e = 0; e < s->layers; e++) fmpz_mat_init(PUSH(s->forms, total), s->n, s->n);
    return system_form(s, s->count++);
}

static void append_forms(System *s, const System *from) {
    for (slong i = 0; i < from->count; i++) {
        fmpz_mat_struct *form = system_add_form(s);
        for (slong e = 0; e < s->layers; e++) fmpz_mat_set(form + e, system_form(from, i) + e);
    }
    s->formula = formula_copy(&from->formula);
}

System system_copy(const System *s) {
    System copy = system_new(s->space, s->n, s->parameter, s->layers);
    append_forms(&copy, s);
    return copy;
}

/* A few rows at a time, so that the columns that are read stay in the cache. */
static void mirror_upper_half(fmpz_mat_t m) {
    enum { BAND = 16 };
    for (slong first = 0; first < m->r; first += BAND)
        for (slong j = 0; j < FLINT_MIN(first + BAND, m->r); j++)
            for (slong i = FLINT_MAX(first, j + 1); i < FLINT_MIN(first + BAND, m->r); i++)
                if (!fmpz_is_zero(AT(m, j, i))) fmpz_set(AT(m, i, j), AT(m, j, i));
}

bool system_add_poly(System *s, fmpq_t scale, const Poly *p, const slong *coordinate, Error *error) {
    fmpz_mat_struct *form = system_add_form(s);
    fmpz_t common;
    fmpz_init_set_ui(common, 1);
    for (slong t = 0; t < p->length; t++)
        if (!fmpz_is_one(fmpq_denref(&p->terms[t].coefficient)))
            fmpz_lcm(common, common, fmpq_denref(&p->terms[t].coefficient));
    fmpq_one(scale);
    fmpz_mul_2exp(fmpq_denref(scale), common, 1);
    bool ok = true;
    for (slong t = 0; ok && t < p->length; t++) {
        const Term *term = &p->terms[t];
        slong ends[2] = {0, 0}, degree = 0, layer = 0;
        for (uint32_t i = 0; i < term->count; i++) {
            const Power power = p->powers[term->first + i];
            if (coordinate[power.variable] < 0) layer -= coordinate[power.variable] * power.exponent;
            else
                for (int32_t e = 0; e < power.exponent; e++, degree++)
                    ends[degree % 2] = coordinate[power.variable];
        }
        if (degree > 2) ok = fail(error, "has degree %ld, but the degree must be at most 2", degree);
        else if (degree < 2 && s->space != SPACE_AFFINE)
            ok = fail(error, "is not homogeneous of degree 2: it has a term of degree %ld", degree);
        if (!ok) break;
        fmpz *entry = AT(form + layer, FLINT_MIN(ends[0], ends[1]), FLINT_MAX(ends[0], ends[1]));
        fmpz_mul(entry, fmpq_numref(&term->coefficient), ends[0] == ends[1] ? fmpq_denref(scale) : common);
        if (!fmpz_is_one(fmpq_denref(&term->coefficient)))
            fmpz_divexact(entry, entry, fmpq_denref(&term->coefficient));
    }
    for (slong e = 0; e < s->layers; e++) mirror_upper_half(form + e);
    fmpz_clear(common);
    return ok;
}

System system_on_sphere(const System *affine) {
    System s = system_copy(affine);
    s.space = SPACE_SPHERE;
    return s;
}

System system_at_infinity(const System *affine) {
    System s = system_on_sphere(affine);
    for (slong i = 0; i < system_matrices(&s); i++) matrix_drop_first(s.forms + i, s.forms + i, 1);
    s.n--;
    return s;
}

static void shift_atom(void *context, Formula *atom) {
    (void)context;
    atom->form++;
}

System system_off_equator(const System *affine) {
    System s = system_new(SPACE_SPHERE, affine->n, affine->parameter, affine->layers);
    fmpz_set_si(AT(system_add_form(&s), 0, 0), -1);
    append_forms(&s, affine);
    formula_each_atom(&s.formula, shift_atom, NULL);
    Formula both = {0};
    formula_add(&both, formula_atom(0, SIGN_NEGATIVE));
    formula_add(&both, s.formula);
    s.formula = both;
    return s;
}

void system_restrict(System *s, const fmpz_mat_t basis) {
    for (slong i = 0; i < system_matrices(s); i++) matrix_congruence(s->forms + i, s->forms + i, basis);
    s->n = basis->c;
}

void form_get_entry(Element *x, const fmpz_mat_struct *form, slong layers, slong place) {
    fmpq_poly_zero(x);
    for (slong e = layers - 1; e >= 0; e--)
        fmpq_poly_set_coeff_fmpz(x, e, AT(form + e, place / form->r, place % form->r));
}

slong system_approximate(System *near, const System *s, slong bits) {
    const slong size = s->n * s->n;
    Algebraic t;
    fmpq_poly_t entry;
    arb_t ball;
    algebraic_init(&t);
    algebraic_set(&t, parameter_number(s->parameter));
    fmpq_poly_init(entry);
    arb_init(ball);
    slong least = 0, most = 0; /* bound the entries' binary exponents */
    for (slong k = 0; k < s->count * size; k++) {
        form_get_entry(entry, system_form(s, k / size), s->layers, k % size);
        if (fmpq_poly_is_zero(entry)) continue;
        element_get_ball(ball, entry, &t, 8);
        const slong exponent = arf_abs_bound_lt_2exp_si(arb_midref(ball));
        least = FLINT_MIN(least, exponent - 2);
        most = FLINT_MAX(most, exponent + 1);
    }
    const slong shift = bits - least;
    *near = system_new(s->space, s->n, PARAMETER_NONE, 1);
    near->formula = formula_copy(&s->formula);
    for (slong i = 0; i < s->count; i++) {
        fmpz_mat_struct *form = system_add_form(near);
        for (slong place = 0; place < size; place++) {
            const slong row = place / s->n, column = place % s->n;
            if (column < row) continue;
            form_get_entry(entry, system_form(s, i), s->layers, place);
            element_get_ball(ball, entry, &t, shift + most + 4);
            arb_mul_2exp_si(ball, ball, shift);
            arf_get_fmpz(AT(form, row, column), arb_midref(ball), ARF_RND_NEAR);
            fmpz_set(AT(form, column, row), AT(form, row, column));
        }
    }
    algebraic_clear(&t);
    fmpq_poly_clear(entry);
    arb_clear(ball);
    return shift;
}

double system_mean_terms(const System *s) {
    slong terms = 0;
    for (slong m = 0; m < system_matrices(s); m++)
        for (slong i = 0; i < s->n; i++)
            for (slong j = 0; j <= i; j++) terms += !fmpz_is_zero(AT(s->forms + m, i, j));
    return (double)terms / (double)FLINT_MAX(s->count, 1);
}

bool form_is_linear(const fmpz_mat_t form) {
    for (slong i = 1; i < form->r; i++)
        if (!_fmpz_vec_is_zero(AT(form, i, 1), i)) return false;
    return true;
}

void form_linear_part(fmpz *coefficients, const fmpz_mat_t form) {
    _fmpz_vec_scalar_mul_2exp(coefficients, AT(form, 0, 0), form->c, 1);
    fmpz_set(coefficients, AT(form, 0, 0));
}

int system_required_signs(const System *s, slong i) { return formula_required_signs(&s->formula, i); }
