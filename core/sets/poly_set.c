#include "sets/poly_set.h"

#include "ideals/ideal.h"

static slong parameter_variables(Parameter parameter) {
    return (parameter != PARAMETER_NONE) + parameter_is_compound(parameter);
}

/* The coordinates as polynomials in those that stay. */
typedef struct {
    Definitions *definitions;
    Poly *values;
    const Poly **expanded; /* the value of a coordinate that goes, once it is known */
    Error *error;
} Expansion;

static bool expand_coordinate(Expansion *x, slong v);

static bool expand(Poly *result, Expansion *x, const Poly *p) {
    for (slong i = 0; i < p->power_count; i++)
        if (!expand_coordinate(x, p->powers[i].variable)) return false;
    return poly_substitute(result, p, x->expanded, x->error);
}

static bool expand_coordinate(Expansion *x, slong v) {
    const Definitions *d = x->definitions;
    if (v >= d->system->n || d->equation[v] < 0 || x->expanded[v]) return true;
    const Poly *p = d->polys + d->equation[v];
    Poly rest CLEARED_BY(poly_clear) = {0};
    fmpq_t factor;
    fmpq_init(factor);
    for (const Term *term = p->terms; term < p->terms + p->length; term++) {
        if (term->count && term_powers(p, term)->variable == v) fmpq_inv(factor, &term->coefficient);
        else poly_push(&rest, &term->coefficient, term_powers(p, term), term->count);
    }
    fmpq_neg(factor, factor);
    poly_scale(&rest, factor);
    fmpq_clear(factor);
    if (!expand(x->values + v, x, &rest)) return false;
    x->expanded[v] = x->values + v;
    return true;
}

static void set_coordinates(PolySet *set, Poly *values, const slong *place) {
    const Ring *ring = &set->ring;
    fmpq *scales = _fmpq_vec_init(set->n + 1);
    fmpz *work = _fmpz_vec_init(2), *common = work, *factor = work + 1;
    fmpz_one(common);
    for (slong j = 0; j < set->n; j++) {
        fmpq_one(scales + j);
        poly_rename(values + j, place);
        if (!j && set->space == SPACE_AFFINE) fmpz_mpoly_one(set->coordinates, ring);
        else if (place[j] >= 0) fmpz_mpoly_gen(set->coordinates + j, place[j], ring);
        else poly_to_mpoly(set->coordinates + j, scales + j, values + j, ring);
        fmpz_lcm(common, common, fmpq_denref(scales + j));
    }
    for (slong j = 0; j < set->n; j++) {
        fmpz_divexact(factor, common, fmpq_denref(scales + j));
        fmpz_mpoly_scalar_mul_fmpz(set->coordinates + j, set->coordinates + j, factor, ring);
    }
    _fmpq_vec_clear(scales, set->n + 1);
    _fmpz_vec_clear(work, 2);
}

/* Leaves a positive multiple of the remainder by the fixed parameter's polynomial. */
static void reduce_by_number(Mpoly *f, const PolySet *set) {
    const Ring *ring = &set->ring;
    Mpoly *minimal = mpolys_new(3, ring), *quotient = minimal + 1, *remainder = minimal + 2;
    fmpz_t scale;
    fmpz_init(scale);
    fmpz_mpoly_set_fmpz_poly(minimal, set->parameter->number.minimal, set->variables, ring);
    fmpz_mpoly_quasidivrem(scale, quotient, remainder, f, minimal, ring);
    fmpz_mpoly_scalar_mul_si(f, remainder, fmpz_sgn(scale), ring);
    fmpz_clear(scale);
    mpolys_free(minimal, 3, ring);
}

static void fold_constant(void *context, Formula *atom) {
    const PolySet *set = context;
    const Mpoly *f = set->polys + atom->form;
    if (!fmpz_mpoly_is_fmpz(f, &set->ring)) return;
    const int sign = f->length ? fmpz_sgn(f->coeffs) : 0;
    *atom = (Formula){.kind = atom->signs & sign_bit(sign) ? FORMULA_AND : FORMULA_OR};
}

static void renumber(void *context, Formula *atom) { atom->form = ((const slong *)context)[atom->form]; }

/* The definitions have become 0 = 0, and go with the other constants. */
static void drop_constants(PolySet *set) {
    const slong before = set->count;
    bool *used = NEW(bool, before);
    slong *place = NEW(slong, before);
    formula_each_atom(&set->formula, fold_constant, set);
    formula_simplify(&set->formula);
    formula_mark_forms(used, &set->formula);
    set->count = 0;
    for (slong i = 0; i < before; i++) {
        place[i] = set->count;
        if (used[i]) set->polys[set->count++] = set->polys[i];
        else fmpz_mpoly_clear(set->polys + i, &set->ring);
    }
    formula_each_atom(&set->formula, renumber, place);
    flint_free(used);
    flint_free(place);
}

/* Polynomial i becomes a positive multiple of p. */
static void set_poly(PolySet *set, slong i, const Poly *p) {
    fmpq_t scale;
    fmpq_init(scale);
    poly_to_mpoly(set->polys + i, scale, p, &set->ring);
    if (set->parameter && set->parameter->is_number) reduce_by_number(set->polys + i, set);
    mpoly_remove_content(set->polys + i, &set->ring);
    fmpq_clear(scale);
}

/* Gives a set whose sizes are filled in its ring, and zero polynomials. */
static void allocate(PolySet *set) {
    ideal_ring_init(&set->ring, set->variables + parameter_variables(set->parameter));
    set->polys = mpolys_new(set->count, &set->ring);
    set->coordinates = mpolys_new(set->n, &set->ring);
}

static bool set_polys(PolySet *set, Expansion *x, const slong *place) {
    Definitions *d = x->definitions;
    for (slong v = 0; v < set->n; v++)
        if (!expand_coordinate(x, v)) return false;
    for (slong v = 0; v < set->n; v++)
        if (d->equation[v] >= 0) poly_clear(d->polys + d->equation[v]);
    for (slong i = 0; i < set->count; i++) {
        if (set->variables + 1 < set->n && !expand(d->polys + i, x, d->polys + i)) return false;
        poly_rename(d->polys + i, place);
        set_poly(set, i, d->polys + i);
    }
    return true;
}

bool poly_set_init(PolySet *set, const System *s, ShapeCost *cost, Error *error) {
    Definitions d CLEARED_BY(definitions_clear) = definitions_new(s);
    PolyShape shape CLEARED_BY(poly_shape_clear) = definitions_best_shape(&d, cost);
    for (slong k = shape.substituted; k < d.defined; k++) d.equation[d.order[k]] = -1;
    *set = (PolySet){.space = s->space,
                     .parameter = s->parameter,
                     .variables = shape.variables,
                     .count = s->count,
                     .formula = formula_copy(&s->formula),
                     .n = s->n};
    allocate(set);

    const slong total = s->n + 2;
    slong *place = NEW(slong, total);
    for (slong v = s->space == SPACE_AFFINE, next = 0; v < total; v++)
        place[v] = v < s->n && d.equation[v] >= 0 ? -1 : next++;
    Expansion x = {
        .definitions = &d, .values = NEW(Poly, s->n), .expanded = NEW(const Poly *, total), .error = error};
    const bool ok = set_polys(set, &x, place);
    if (ok) {
        set_coordinates(set, x.values, place);
        drop_constants(set);
    } else {
        poly_set_clear(set);
    }
    polys_free(x.values, s->n);
    flint_free(x.expanded);
    flint_free(place);
    return ok;
}

void poly_set_init_given(PolySet *set, Space space, Parameter parameter, slong variables, const Poly *polys,
                         slong count, const Formula *formula) {
    const slong first = space == SPACE_AFFINE;
    *set = (PolySet){.space = space,
                     .parameter = parameter,
                     .variables = variables,
                     .count = count,
                     .formula = formula_copy(formula),
                     .n = first + variables};
    allocate(set);
    for (slong i = 0; i < count; i++) set_poly(set, i, polys + i);
    if (first) fmpz_mpoly_one(set->coordinates, &set->ring);
    for (slong v = 0; v < variables; v++) fmpz_mpoly_gen(set->coordinates + first + v, v, &set->ring);
    drop_constants(set);
}

void poly_set_init_copy(PolySet *copy, const PolySet *set) {
    *copy = *set;
    copy->formula = formula_copy(&set->formula);
    allocate(copy);
    for (slong i = 0; i < set->count; i++) fmpz_mpoly_set(copy->polys + i, set->polys + i, &set->ring);
    for (slong j = 0; j < set->n; j++)
        fmpz_mpoly_set(copy->coordinates + j, set->coordinates + j, &set->ring);
}

void poly_set_clear(PolySet *set) {
    mpolys_free(set->polys, set->count, &set->ring);
    mpolys_free(set->coordinates, set->n, &set->ring);
    formula_clear(&set->formula);
    fmpz_mpoly_ctx_clear(&set->ring);
}

Mpoly *poly_set_add(PolySet *set) {
    set->polys = flint_realloc(set->polys, (size_t)(set->count + 1) * sizeof(Mpoly));
    fmpz_mpoly_init(set->polys + set->count, &set->ring);
    return set->polys + set->count++;
}

/* Appends a zero polynomial that must have one of these signs. */
static Mpoly *add_constraint(PolySet *set, int signs) {
    if (!formula_is_false(&set->formula)) formula_add(&set->formula, formula_atom(set->count, signs));
    return poly_set_add(set);
}

static slong term_degree_in(const PolySet *set, const Mpoly *f, slong term) {
    slong degree = 0;
    for (slong v = 0; v < set->variables; v++)
        degree += fmpz_mpoly_get_term_var_exp_si(f, term, v, &set->ring);
    return degree;
}

slong poly_set_degree_of(const PolySet *set, const Mpoly *f) {
    slong highest = 0;
    for (slong t = 0; t < f->length; t++) highest = FLINT_MAX(highest, term_degree_in(set, f, t));
    return highest;
}

slong poly_set_degree(const PolySet *set, slong i) { return poly_set_degree_of(set, set->polys + i); }

/* Multiplies each term by the power of `unit`, a polynomial of degree `step`, that gives it f's degree. */
static void fill_degrees(Mpoly *f, const PolySet *set, const Mpoly *unit, slong step) {
    const Ring *ring = &set->ring;
    const slong degree = poly_set_degree_of(set, f);
    Mpoly *parts = mpolys_new(degree + 1, ring);
    ulong *exponents = NEW(ulong, fmpz_mpoly_ctx_nvars(ring));
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        fmpz_mpoly_push_term_fmpz_ui(parts + term_degree_in(set, f, t), f->coeffs + t, exponents, ring);
    }
    fmpz_mpoly_zero(f, ring);
    for (slong d = degree % step; d <= degree; d += step) {
        fmpz_mpoly_mul(f, f, unit, ring);
        fmpz_mpoly_add(f, f, parts + d, ring);
    }
    flint_free(exponents);
    mpolys_free(parts, degree + 1, ring);
}

void poly_set_change_frame(PolySet *set, const fmpz_mat_t frame) {
    const Ring *ring = &set->ring;
    const slong first = set->space == SPACE_AFFINE, count = fmpz_mpoly_ctx_nvars(ring);
    Mpoly *images = mpolys_new(count + 1, ring), *work = images + count;
    for (slong v = set->variables; v < count; v++) fmpz_mpoly_gen(images + v, v, ring);
    for (slong v = 0; v < set->variables; v++)
        for (slong j = 0; j < frame->c; j++) {
            if (j < first) fmpz_mpoly_one(work, ring);
            else fmpz_mpoly_gen(work, j - first, ring);
            fmpz_mpoly_scalar_mul_fmpz(work, work, AT(frame, first + v, j), ring);
            fmpz_mpoly_add(images + v, images + v, work, ring);
        }
    if (first) fmpz_mpoly_set_fmpz(work, AT(frame, 0, 0), ring);
    for (Mpoly *f = set->polys; f < set->polys + set->count; f++) {
        if (first) fill_degrees(f, set, work, 1);
        mpoly_compose(f, f, images, ring, ring);
        mpoly_remove_content(f, ring);
    }
    mpolys_free(images, count + 1, ring);
}

/* |x|^2 + constant. */
static void set_norm(Mpoly *norm, const PolySet *set, slong constant) {
    ulong *exponents = NEW(ulong, fmpz_mpoly_ctx_nvars(&set->ring));
    fmpz_mpoly_set_si(norm, constant, &set->ring);
    for (slong v = 0; v < set->variables; v++) {
        exponents[v] = 2;
        fmpz_mpoly_set_coeff_si_ui(norm, 1, exponents, &set->ring);
        exponents[v] = 0;
    }
    flint_free(exponents);
}

void poly_set_make_affine(PolySet *set) {
    if (set->space == SPACE_AFFINE) return;
    set->space = SPACE_AFFINE;
    set_norm(add_constraint(set, SIGN_ZERO), set, -1);
}

slong poly_set_unit_sphere(const PolySet *set) {
    Mpoly *sphere = mpolys_new(2, &set->ring);
    set_norm(sphere, set, -1);
    fmpz_mpoly_neg(sphere + 1, sphere, &set->ring);
    slong found = -1;
    for (slong i = 0; set->space == SPACE_AFFINE && i < set->count; i++)
        for (int sign = 0; sign < 2; sign++)
            if (fmpz_mpoly_equal(set->polys + i, sphere + sign, &set->ring) &&
                poly_set_required_signs(set, i) == SIGN_ZERO)
                found = i;
    mpolys_free(sphere, 2, &set->ring);
    return found;
}

/* Whether the antipodal map keeps each atom of a formula. */
static bool is_symmetric(const PolySet *set, const Formula *formula) {
    for (slong i = 0; i < formula->count; i++)
        if (!is_symmetric(set, formula->parts + i)) return false;
    if (formula->kind != FORMULA_ATOM) return true;
    const Mpoly *f = set->polys + formula->form;
    const slong parity = term_degree_in(set, f, 0) % 2;
    for (slong t = 1; t < f->length; t++)
        if (term_degree_in(set, f, t) % 2 != parity) return false;
    return !parity || formula->signs == signs_mirrored(formula->signs);
}

bool poly_set_make_spherical(PolySet *set) {
    if (poly_set_unit_sphere(set) < 0 || !is_symmetric(set, &set->formula)) return false;
    Mpoly *norm = mpolys_new(1, &set->ring);
    set_norm(norm, set, 0);
    for (slong i = 0; i < set->count; i++) fill_degrees(set->polys + i, set, norm, 2);
    mpolys_free(norm, 1, &set->ring);
    set->space = SPACE_SPHERE;
    drop_constants(set);
    return true;
}

void poly_set_make_rational(PolySet *set) {
    const Algebraic *number = parameter_number(set->parameter);
    if (!number || set->space != SPACE_AFFINE) return;
    set->parameter = PARAMETER_NONE;
    fmpz_mpoly_set_fmpz_poly(add_constraint(set, SIGN_ZERO), number->minimal, set->variables++, &set->ring);
    mpoly_set_difference(add_constraint(set, SIGNS_GE), set->variables - 1, &number->bracket.low, &set->ring);
    mpoly_set_difference(add_constraint(set, SIGNS_LE), set->variables - 1, &number->bracket.high,
                         &set->ring);
}

int poly_set_required_signs(const PolySet *set, slong i) { return formula_required_signs(&set->formula, i); }

void poly_set_lift(FieldPoint *point, const PolySet *set, const Algebraic *generator, const Element *values) {
    Element *lifted = elements_new(set->n);
    for (slong j = 0; j < set->n; j++)
        mpoly_evaluate_elements(lifted + j, set->coordinates + j, values, generator, &set->ring);
    field_point_set_elements(point, generator, lifted, set->n);
    elements_free(lifted, set->n);
}
