#include "sets/definitions.h"

#include <math.h>

/* No substitution is made that might give a polynomial more terms than this. */
static const double MOST_TERMS = 1e6;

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

Definitions definitions_new(const System *s) {
    Definitions d = {
        .system = s, .polys = NEW(Poly, s->count), .equation = NEW(slong, s->n), .order = NEW(slong, s->n)};
    for (slong i = 0; i < s->count; i++) form_to_poly(d.polys + i, s, i);
    for (slong v = 0; v < s->n; v++) d.equation[v] = -1;
    if (system_has_definitions(s)) find_definitions(&d);
    return d;
}

void definitions_clear(Definitions *d) {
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

PolyShape definitions_best_shape(const Definitions *d, ShapeCost *cost) {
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
    return definitions_best_shape(&d, cost);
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
