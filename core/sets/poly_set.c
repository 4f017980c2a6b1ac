#include "sets/poly_set.h"

#include <math.h>

#include "ideals/ideal.h"

/* No substitution is made that might give a polynomial more terms than this. */
static const double MOST_TERMS = 1e6;

/* A system's forms as sparse polynomials. Variable j < n is coordinate j, and the parameter's follow. */
typedef struct {
    const System *system;
    Poly *polys;
    slong *equation;       /* the form that defines each coordinate, or -1 */
    slong *order, defined; /* those coordinates, in the order in which they are substituted */
} Definitions;

static slong parameter_variables(Parameter parameter) {
    return (parameter != PARAMETER_NONE) + parameter_is_compound(parameter);
}

static void push_entry(Poly *p, const System *s, const fmpz_t entry, slong i, slong j, slong layer) {
    const slong period =
        parameter_is_compound(s->parameter) ? field_degree(&s->parameter->number) : s->layers;
    const slong variables[] = {i, j, s->n, s->n + 1};
    const slong exponents[] = {i == j ? 2 : 1, i != j, layer % period, layer / period};
    Power powers[4];
    slong count = 0;
    for (slong k = 0; k < 4; k++)
        if (exponents[k] && (variables[k] || s->space != SPACE_AFFINE))
            powers[count++] = (Power){.variable = (int32_t)variables[k], .exponent = (int32_t)exponents[k]};
    fmpq_t coefficient;
    fmpq_init(coefficient);
    fmpz_mul_2exp(fmpq_numref(coefficient), entry, i != j);
    poly_push(p, coefficient, powers, count);
    fmpq_clear(coefficient);
}

static void form_to_poly(Poly *p, const System *s, slong form) {
    for (slong e = 0; e < s->layers; e++)
        for (slong i = 0; i < s->n; i++)
            for (slong j = i; j < s->n; j++) {
                const fmpz *entry = AT(system_form(s, form) + e, i, j);
                if (!fmpz_is_zero(entry)) push_entry(p, s, entry, i, j, e);
            }
    poly_normalise(p);
}

/* Whether coordinate v occurs in the form just as a rational multiple of X0 v. */
static bool is_solved_for(const System *s, slong form, slong v) {
    const fmpz_mat_struct *layers = system_form(s, form);
    bool solved = !fmpz_is_zero(AT(layers, v, 0)) && _fmpz_vec_is_zero(AT(layers, v, 1), s->n - 1);
    for (slong e = 1; solved && e < s->layers; e++) solved = _fmpz_vec_is_zero(AT(layers + e, v, 0), s->n);
    return solved;
}

bool system_has_definitions(const System *s) {
    for (slong p = 0; s->space == SPACE_AFFINE && s->formula.kind == FORMULA_AND && p < s->formula.count;
         p++) {
        const Formula *part = s->formula.parts + p;
        for (slong v = 1; part->kind == FORMULA_ATOM && part->signs == SIGN_ZERO && v < s->n; v++)
            if (is_solved_for(s, part->form, v)) return true;
    }
    return false;
}

static slong last_coordinate(const Poly *p, slong n) {
    slong last = 0;
    for (slong i = 0; i < p->power_count; i++)
        if (p->powers[i].variable < n) last = FLINT_MAX(last, p->powers[i].variable);
    return last;
}

/* Marks the coordinates of a form, and those that their definitions lead to, but does not enter
 * `seen` ones. */
static void mark_needed(bool *seen, const Definitions *d, slong form) {
    const Poly *p = d->polys + form;
    for (slong i = 0; i < p->power_count; i++) {
        const slong v = p->powers[i].variable;
        if (v >= d->system->n || seen[v]) continue;
        seen[v] = true;
        if (d->equation[v] >= 0) mark_needed(seen, d, d->equation[v]);
    }
}

/* Whether v would be defined by way of itself. */
static bool is_circular(const Definitions *d, slong form, slong v) {
    const System *s = d->system;
    bool *needed = NEW(bool, s->n), circular = false;
    mark_needed(needed, d, form);
    for (slong w = 1; w < s->n; w++)
        for (slong e = 0; needed[w] && d->equation[w] >= 0 && e < s->layers; e++)
            circular |= !_fmpz_vec_is_zero(AT(system_form(s, d->equation[w]) + e, v, 0), s->n);
    flint_free(needed);
    return circular;
}

/* An equation defines its last coordinate if it can. Those that are left define any other. */
static void find_definitions(Definitions *d) {
    const System *s = d->system;
    slong *last = NEW(slong, s->count); /* 0 for a form that is not to be had */
    for (slong i = 0; i < s->count; i++)
        if (system_required_signs(s, i) == SIGN_ZERO) last[i] = last_coordinate(d->polys + i, s->n);
    for (int pass = 0; pass < 2; pass++)
        for (slong v = s->n - 1; v > 0; v--)
            for (slong i = s->count - 1; i >= 0 && d->equation[v] < 0; i--) {
                if (!last[i] || (!pass && last[i] != v) || !is_solved_for(s, i, v)) continue;
                if (pass && is_circular(d, i, v)) continue;
                d->equation[v] = i;
                d->order[d->defined++] = v;
                last[i] = 0;
            }
    flint_free(last);
}

static Definitions definitions_new(const System *s) {
    Definitions d = {
        .system = s, .polys = NEW(Poly, s->count), .equation = NEW(slong, s->n), .order = NEW(slong, s->n)};
    for (slong i = 0; i < s->count; i++) form_to_poly(d.polys + i, s, i);
    for (slong v = 0; v < s->n; v++) d.equation[v] = -1;
    if (system_has_definitions(s)) find_definitions(&d);
    return d;
}

static void definitions_clear(Definitions *d) {
    polys_free(d->polys, d->system->count);
    flint_free(d->equation);
    flint_free(d->order);
}

/* Bounds on a polynomial once it is expanded. No terms means that they are not yet known. */
typedef struct {
    double degree, terms;
} Growth;

/* That of a form without the term in `solved`. `known` has that of each coordinate. */
static Growth form_growth(Growth *known, const Definitions *d, slong form, slong solved) {
    const Poly *p = d->polys + form;
    Growth sum = {0};
    for (const Term *term = p->terms; term < p->terms + p->length; term++) {
        const Power *powers = term_powers(p, term);
        if (term->count && powers->variable == solved) continue;
        Growth product = {.terms = 1};
        for (uint32_t i = 0; i < term->count && powers[i].variable < d->system->n; i++) {
            const slong v = powers[i].variable;
            if (known[v].terms == 0) known[v] = form_growth(known, d, d->equation[v], v);
            product.degree += powers[i].exponent * known[v].degree;
            product.terms *= pow(known[v].terms, powers[i].exponent);
        }
        sum.degree = fmax(sum.degree, product.degree);
        sum.terms += product.terms;
    }
    sum.terms = fmax(sum.terms, 1);
    return sum;
}

static bool is_within_limits(Growth growth, slong variables) {
    if (growth.degree > LIMIT_SET_DEGREE) return false;
    double monomials = 1;
    for (slong i = 1; i <= (slong)growth.degree; i++) monomials *= (double)(variables + i) / (double)i;
    return fmin(growth.terms, monomials) <= MOST_TERMS;
}

/* The shape after the first so many substitutions. Returns whether those are within the limits. */
static bool measure(PolyShape *shape, const Definitions *d, slong substituted) {
    const System *s = d->system;
    Growth *known = NEW(Growth, s->n);
    bool *gone = NEW(bool, s->count), fits = true;
    for (slong v = 0; v < s->n; v++) known[v] = (Growth){.degree = 1, .terms = 1};
    for (slong k = 0; k < substituted; k++) {
        known[d->order[k]] = (Growth){0};
        gone[d->equation[d->order[k]]] = true;
    }
    shape->variables = s->n - (s->space == SPACE_AFFINE) - substituted;
    shape->substituted = substituted;
    shape->count = 0;
    for (slong i = 0; i < s->count; i++) {
        const Growth growth = form_growth(known, d, i, -1);
        fits &= !substituted || is_within_limits(growth, shape->variables);
        if (gone[i] || !fits) continue;
        shape->degrees[shape->count] = (slong)growth.degree;
        shape->required[shape->count++] = system_required_signs(s, i);
    }
    flint_free(known);
    flint_free(gone);
    return fits;
}

static PolyShape best_shape(const Definitions *d, ShapeCost *cost) {
    PolyShape shape = {.degrees = NEW(slong, d->system->count), .required = NEW(int, d->system->count)};
    slong best = 0;
    double least = INFINITY;
    for (slong substituted = 0; d->defined && substituted <= d->defined; substituted++) {
        if (!measure(&shape, d, substituted)) continue;
        const double value = cost(&shape);
        if (value > least + 1e-9 * fabs(least)) continue; /* rounding must not break a tie */
        least = value;
        best = substituted;
    }
    measure(&shape, d, best);
    return shape;
}

PolyShape poly_shape(const System *s, ShapeCost *cost) {
    Definitions d CLEARED_BY(definitions_clear) = definitions_new(s);
    return best_shape(&d, cost);
}

void poly_shape_clear(PolyShape *shape) {
    flint_free(shape->degrees);
    flint_free(shape->required);
}

slong system_free_dimension(const System *s) {
    if (s->n > 1 + LIMIT_LIFTED_VARIABLES || !system_has_definitions(s)) return s->n - 1;
    PolyShape shape CLEARED_BY(poly_shape_clear) = poly_shape(s, shape_variables);
    return shape.variables;
}

double shape_bezout(const PolyShape *shape) {
    double sum = 0;
    for (slong i = 0; i < shape->count; i++)
        if (shape->required[i] == SIGN_ZERO) sum += log2((double)FLINT_MAX(shape->degrees[i], 1));
    return sum;
}

double shape_variables(const PolyShape *shape) { return (double)shape->variables; }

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
    PolyShape shape CLEARED_BY(poly_shape_clear) = best_shape(&d, cost);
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

/* The last variable less a bound has one of these signs. */
static void add_bound(PolySet *set, const arf_t bound, int signs) {
    fmpq_t value;
    fmpq_init(value);
    arf_get_fmpq(value, bound);
    Mpoly *f = add_constraint(set, signs);
    fmpz_mpoly_gen(f, set->variables - 1, &set->ring);
    fmpz_mpoly_scalar_mul_fmpz(f, f, fmpq_denref(value), &set->ring);
    fmpz_mpoly_sub_fmpz(f, f, fmpq_numref(value), &set->ring);
    fmpq_clear(value);
}

void poly_set_make_rational(PolySet *set) {
    const Algebraic *number = parameter_number(set->parameter);
    if (!number || set->space != SPACE_AFFINE) return;
    set->parameter = PARAMETER_NONE;
    fmpz_mpoly_set_fmpz_poly(add_constraint(set, SIGN_ZERO), number->minimal, set->variables++, &set->ring);
    add_bound(set, &number->bracket.low, SIGNS_GE);
    add_bound(set, &number->bracket.high, SIGNS_LE);
}

int poly_set_required_signs(const PolySet *set, slong i) { return formula_required_signs(&set->formula, i); }

void poly_set_lift(FieldPoint *point, const PolySet *set, const Algebraic *generator, const Element *values) {
    Element *lifted = elements_new(set->n);
    for (slong j = 0; j < set->n; j++)
        mpoly_evaluate_elements(lifted + j, set->coordinates + j, values, generator, &set->ring);
    field_point_set_elements(point, generator, lifted, set->n);
    elements_free(lifted, set->n);
}
