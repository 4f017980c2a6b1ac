/* Polynomials. */
#include "algebra/mpoly.h"
#include "numbers/field_roots.h"
#include "ops/ops.h"

/* The operands of one call, over a shared table of names. */
typedef struct {
    Names names;
    Poly p, q;
    slong replaced; /* so many of the first names are meant to go */
} Operands;

static Operands take(Call *call, int count) {
    Operands x = {0};
    read_poly(&call->in, &x.p, &x.names);
    if (count > 1) read_poly(&call->in, &x.q, &x.names);
    return x;
}

static void operands_clear(Operands *x) {
    poly_clear(&x->p);
    poly_clear(&x->q);
    names_clear(&x->names);
}

/* Lists the names that occur in `p`, or those that do not, from `first` on. Numbers are left out. */
typedef enum { PRESENT, ABSENT } Presence;

static void write_variables(Text *out, const Operands *x, Presence wanted, slong first) {
    bool *used = NEW(bool, x->names.count);
    poly_mark_variables(used, &x->p);
    bool any = false;
    for (slong v = first; v < x->names.count; v++) {
        if (used[v] != (wanted == PRESENT) || name_is_number(x->names.name[v])) continue;
        if (!any) write_tag(out, TAG_LIST);
        write_string(out, x->names.name[v]);
        any = true;
    }
    if (!any && wanted == PRESENT) write_tag(out, TAG_LIST);
    if (any || wanted == PRESENT) write_tag(out, TAG_END);
    flint_free(used);
}

/* Writes `p`; whether it is reduced, which may take too long to achieve outside the worker; and the operands'
 * variables that have dropped out of it, if any have. */
static bool give(Call *call, Operands *x) {
    if (x->names.count > LIMIT_VARIABLES)
        return fail(&call->error, "this passes the limit of %d variables", LIMIT_VARIABLES);
    write_poly(&call->out, &x->p, &x->names);
    write_boolean(&call->out, polys_are_reduced(&x->p, 1, &x->names));
    write_variables(&call->out, x, ABSENT, x->replaced);
    return true;
}

/* (name) */
static bool poly_variable(Call *call) {
    Operands x CLEARED_BY(operands_clear) = {0};
    const char *name = read_string(&call->in);
    poly_push(&x.p, &(const fmpq){1, 1}, &(Power){(int32_t)names_add(&x.names, name, strlen(name)), 1}, 1);
    write_poly(&call->out, &x.p, &x.names);
    return true;
}

/* (p or any number) */
static bool poly_reduced(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    return poly_reduce(&x.p, &x.names, &call->error) && give(call, &x);
}

/* (p without variables) */
static bool poly_to_number(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    Algebraic number CLEARED_BY(algebraic_clear);
    algebraic_init(&number);
    const bool ok = poly_get_number(&number, &x.p, &x.names, &call->error);
    write_algebraic(&call->out, &number);
    return ok;
}

/* (p, name) */
static bool poly_differentiate(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    const char *name = read_string(&call->in);
    poly_derivative(&x.p, names_find(&x.names, name, strlen(name)));
    return give(call, &x);
}

/* (p, q, sign): p + sign * q. */
static bool poly_sum(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 2);
    poly_append(&x.p, &x.q, (int)read_integer(&call->in));
    poly_normalise(&x.p);
    return give(call, &x);
}

static bool poly_product(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 2);
    return poly_mul(&x.p, &x.p, &x.q, &call->error) && give(call, &x);
}

static bool poly_power(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    return poly_pow(&x.p, &x.p, read_integer(&call->in), &call->error) && give(call, &x);
}

static bool poly_text(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    Text text CLEARED_BY(text_clear) = {0};
    poly_format(&text, &x.p, x.names.name);
    write_string(&call->out, text.data);
    return true;
}

/* (p, name or nil): the variables; the highest and lowest degree of a term, that variable not counted; the
 * constant term and the sign of the leading one, or false twice if p is irrational; and whether a degree is
 * odd. */
static bool poly_describe(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    const char *ignored = accept_tag(&call->in, TAG_NIL) ? "" : read_string(&call->in);
    bool *uncounted = NEW(bool, x.names.count);
    for (slong v = 0; v < x.names.count; v++)
        uncounted[v] = name_is_number(x.names.name[v]) || strcmp(x.names.name[v], ignored) == 0;
    const Degrees degrees = poly_degrees(&x.p, uncounted);
    write_variables(&call->out, &x, PRESENT, 0);
    write_integer(&call->out, degrees.highest);
    write_integer(&call->out, degrees.lowest);
    if (poly_has_numbers(&x.p, &x.names)) {
        write_boolean(&call->out, false);
        write_boolean(&call->out, false);
    } else {
        const Term *last = x.p.length ? x.p.terms + x.p.length - 1 : NULL;
        write_rat(&call->out, last && !last->count ? &last->coefficient : &(const fmpq){0, 1});
        write_integer(&call->out, last ? fmpq_sgn(&x.p.terms->coefficient) : 0);
    }
    write_boolean(&call->out, degrees.any_odd);
    flint_free(uncounted);
    return true;
}

static void write_powers(Text *out, const Poly *p, slong t, const Names *names) {
    const Power *powers = term_powers(p, p->terms + t);
    for (uint32_t i = 0; i < p->terms[t].count; i++)
        write_field(out, names->name[powers[i].variable], powers[i].exponent);
}

/* (rational p): a list of {coefficient, name, exponent, name, exponent, ...}. */
static bool poly_terms(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    write_tag(&call->out, TAG_LIST);
    for (slong t = 0; t < x.p.length; t++) {
        write_tag(&call->out, TAG_LIST);
        write_rat(&call->out, &x.p.terms[t].coefficient);
        write_powers(&call->out, &x.p, t, &x.names);
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    return true;
}

/* The same for any p. */
static bool poly_irrational_terms(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    Coefficients c CLEARED_BY(coefficients_clear);
    Algebraic number CLEARED_BY(algebraic_clear);
    algebraic_init(&number);
    const bool ok = coefficients_init(&c, &x.p, 1, &x.names, &call->error);
    write_tag(&call->out, TAG_LIST);
    for (slong t = 0; t < c.length; t++) {
        element_get_number(&number, c.values + t, &c.generator);
        write_tag(&call->out, TAG_LIST);
        write_algebraic(&call->out, &number);
        write_powers(&call->out, c.monomials, t, &x.names);
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    return ok;
}

/* (names, values, p) */
static bool poly_replace(Call *call) {
    Operands x CLEARED_BY(operands_clear) = {0};
    read_names(&call->in, &x.names);
    const slong count = x.replaced = x.names.count;
    Poly *values = NEW(Poly, count);
    expect_tag(&call->in, TAG_LIST);
    for (slong i = 0; i < count; i++) read_poly(&call->in, values + i, &x.names);
    expect_tag(&call->in, TAG_END);
    read_poly(&call->in, &x.p, &x.names);
    const Poly **images = NEW(const Poly *, x.names.count);
    for (slong i = 0; i < count; i++) images[i] = values + i;
    const bool ok = poly_substitute(&x.p, &x.p, images, &call->error);
    polys_free(values, count);
    flint_free(images);
    return ok && give(call, &x);
}

/* (names, p, degree): pads each term with powers of the first name; the others are not counted. */
static bool poly_homogenize(Call *call) {
    Operands x CLEARED_BY(operands_clear) = {0};
    read_names(&call->in, &x.names);
    const slong uncounted = x.replaced = x.names.count;
    read_poly(&call->in, &x.q, &x.names);
    const slong degree = read_integer(&call->in);
    Power *powers = NEW(Power, x.names.count + 1);
    for (slong t = 0; t < x.q.length; t++) {
        const Term *term = x.q.terms + t;
        powers[0] = (Power){0, (int32_t)degree};
        for (uint32_t i = 0; i < term->count; i++) {
            powers[i + 1] = x.q.powers[term->first + i];
            if (powers[i + 1].variable >= uncounted && !name_is_number(x.names.name[powers[i + 1].variable]))
                powers[0].exponent -= powers[i + 1].exponent;
        }
        const bool padded = powers[0].exponent > 0;
        poly_push(&x.p, &term->coefficient, powers + !padded, term->count + padded);
    }
    flint_free(powers);
    poly_normalise(&x.p);
    return give(call, &x);
}

/* (p): the constant, and a list of {factor, exponent}. */
static bool poly_factor(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    Ring ring CLEARED_BY(fmpz_mpoly_ctx_clear);
    fmpz_mpoly_t f;
    fmpz_mpoly_factor_t factors;
    fmpq_t scale;
    ring_init(&ring, x.names.count);
    fmpz_mpoly_init(f, &ring);
    fmpz_mpoly_factor_init(factors, &ring);
    fmpq_init(scale);
    poly_to_mpoly(f, scale, &x.p, &ring);
    const bool ok = mpoly_irreducible_factors(factors, f, &ring, &call->error);
    fmpq_mul_fmpz(scale, scale, factors->constant);
    write_rat(&call->out, scale);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; ok && i < factors->num; i++) {
        write_tag(&call->out, TAG_LIST);
        write_mpoly(&call->out, factors->poly + i, NULL, &x.names, &ring);
        write_integer(&call->out, fmpz_get_si(factors->exp + i));
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    fmpq_clear(scale);
    fmpz_mpoly_factor_clear(factors, &ring);
    fmpz_mpoly_clear(f, &ring);
    return ok;
}

/* (p, not zero and in at most one variable) */
static bool poly_roots(Call *call) {
    Operands x CLEARED_BY(operands_clear) = take(call, 1);
    Algebraics roots CLEARED_BY(algebraics_clear) = {0};
    const bool ok = poly_real_roots(&roots, &x.p, &x.names, &call->error);
    write_numbers(&call->out, &roots);
    return ok;
}

static int compare_names(const void *a, const void *b) {
    return names_compare(*(char *const *)a, *(char *const *)b);
}

/* (names): without repeats, in natural order. */
static bool sort_names(Call *call) {
    Names names CLEARED_BY(names_clear) = {0};
    read_names(&call->in, &names);
    if (names.count) qsort(names.name, (size_t)names.count, sizeof(char *), compare_names);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; i < names.count; i++) write_string(&call->out, names.name[i]);
    write_tag(&call->out, TAG_END);
    return true;
}

const Operation POLY_OPERATIONS[] = {
    {"poly_sum", poly_sum, QUICK_LINEAR},
    {"poly_product", poly_product, QUICK_QUADRATIC},
    {"poly_variable", poly_variable, QUICK_LINEAR},
    {"poly_describe", poly_describe, QUICK_LINEAR},
    {"poly_power", poly_power, 0},
    {"poly_text", poly_text, QUICK_LINEAR},
    {"poly_terms", poly_terms, QUICK_LINEAR},
    {"poly_irrational_terms", poly_irrational_terms, 0},
    {"poly_reduced", poly_reduced, 0},
    {"poly_to_number", poly_to_number, 0},
    {"poly_differentiate", poly_differentiate, QUICK_LINEAR},
    {"poly_replace", poly_replace, 0},
    {"poly_homogenize", poly_homogenize, QUICK_LINEAR},
    {"poly_factor", poly_factor, 0},
    {"poly_roots", poly_roots, 0},
    {"sort_names", sort_names, QUICK_LINEAR},
    {0},
};
