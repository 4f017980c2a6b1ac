/* Polynomials. */
#include "algebra/mpoly.h"
#include "ops/ops.h"

/* The operands of one call, over a shared table of names. */
typedef struct {
    Names names;
    Poly p, q;
} Operands;

static Operands take(Call *call, int count) {
    Operands x = {0};
    read_poly(&call->in, &x.p, &x.names);
    if (count > 1) read_poly(&call->in, &x.q, &x.names);
    return x;
}

static bool release(Operands *x, bool ok) {
    poly_clear(&x->p), poly_clear(&x->q), names_clear(&x->names);
    return ok;
}

/* Writes `p` as the result. */
static bool give(Call *call, Operands *x, bool ok) {
    if (ok && x->names.count > LIMIT_VARIABLES)
        ok = fail(&call->error, "this passes the limit of %d variables", LIMIT_VARIABLES);
    if (ok) write_poly(&call->out, &x->p, &x->names);
    return release(x, ok);
}

/* (name) */
static bool poly_variable(Call *call) {
    Operands x = {0};
    const char *name = read_string(&call->in);
    poly_push(&x.p, &(const fmpq){1, 1}, &(Power){(int32_t)names_add(&x.names, name, strlen(name)), 1}, 1);
    return give(call, &x, true);
}

/* (p, q, sign): p + sign * q. */
static bool poly_sum(Call *call) {
    Operands x = take(call, 2);
    poly_append(&x.p, &x.q, (int)read_integer(&call->in));
    poly_normalise(&x.p);
    return give(call, &x, true);
}

static bool poly_product(Call *call) {
    Operands x = take(call, 2);
    return give(call, &x, poly_mul(&x.p, &x.p, &x.q, &call->error));
}

static bool poly_power(Call *call) {
    Operands x = take(call, 1);
    return give(call, &x, poly_pow(&x.p, &x.p, read_integer(&call->in), &call->error));
}

static bool poly_text(Call *call) {
    Operands x = take(call, 1);
    Text text = {0};
    poly_format(&text, &x.p, x.names.name);
    write_string(&call->out, text.data);
    text_clear(&text);
    return release(&x, true);
}

/* (p, name or nil): the variables; the highest and lowest degree of a term, that variable not counted;
 * the constant term; and the sign of the leading one. */
static bool poly_describe(Call *call) {
    Operands x = take(call, 1);
    const char *ignored = accept_tag(&call->in, TAG_NIL) ? "" : read_string(&call->in);
    const slong skipped = names_find(&x.names, ignored, strlen(ignored));
    bool *used = NEW(bool, x.names.count);
    slong highest = -1, lowest = -1;
    for (slong t = 0; t < x.p.length; t++) {
        slong degree = 0;
        for (uint32_t i = 0; i < x.p.terms[t].count; i++) {
            const Power power = x.p.powers[x.p.terms[t].first + i];
            used[power.variable] = true;
            if (power.variable != skipped) degree += power.exponent;
        }
        highest = FLINT_MAX(highest, degree), lowest = t ? FLINT_MIN(lowest, degree) : degree;
    }
    write_tag(&call->out, TAG_LIST);
    for (slong v = 0; v < x.names.count; v++)
        if (used[v]) write_string(&call->out, x.names.name[v]);
    write_tag(&call->out, TAG_END);
    write_integer(&call->out, highest), write_integer(&call->out, lowest);
    fmpq_t zero;
    fmpq_init(zero);
    write_rat(&call->out,
              x.p.length && !x.p.terms[x.p.length - 1].count ? &x.p.terms[x.p.length - 1].coefficient : zero);
    write_integer(&call->out, x.p.length ? fmpq_sgn(&x.p.terms->coefficient) : 0);
    fmpq_clear(zero), flint_free(used);
    return release(&x, true);
}

/* (p): a list of {coefficient, name, exponent, name, exponent, ...}. */
static bool poly_terms(Call *call) {
    Operands x = take(call, 1);
    write_tag(&call->out, TAG_LIST);
    for (slong t = 0; t < x.p.length; t++) {
        write_tag(&call->out, TAG_LIST);
        write_rat(&call->out, &x.p.terms[t].coefficient);
        for (uint32_t i = 0; i < x.p.terms[t].count; i++) {
            const Power power = x.p.powers[x.p.terms[t].first + i];
            write_field(&call->out, x.names.name[power.variable], power.exponent);
        }
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    return release(&x, true);
}

/* (names, values, p) */
static bool poly_replace(Call *call) {
    Operands x = {0};
    read_names(&call->in, &x.names);
    const slong count = x.names.count;
    Poly *values = NEW(Poly, count);
    expect_tag(&call->in, TAG_LIST);
    for (slong i = 0; i < count; i++) read_poly(&call->in, values + i, &x.names);
    expect_tag(&call->in, TAG_END);
    read_poly(&call->in, &x.p, &x.names);
    const Poly **images = NEW(const Poly *, x.names.count);
    for (slong i = 0; i < count; i++) images[i] = values + i;
    const bool ok = poly_substitute(&x.p, &x.p, images, &call->error);
    for (slong i = 0; i < count; i++) poly_clear(values + i);
    flint_free(values), flint_free(images);
    return give(call, &x, ok);
}

/* (names, p, degree): pads each term with powers of the first name; the others are not counted. */
static bool poly_homogenize(Call *call) {
    Operands x = {0};
    read_names(&call->in, &x.names);
    const slong uncounted = x.names.count;
    read_poly(&call->in, &x.q, &x.names);
    const slong degree = read_integer(&call->in);
    Power *powers = NEW(Power, x.names.count + 1);
    for (slong t = 0; t < x.q.length; t++) {
        const Term *term = x.q.terms + t;
        powers[0] = (Power){0, (int32_t)degree};
        for (uint32_t i = 0; i < term->count; i++) {
            powers[i + 1] = x.q.powers[term->first + i];
            if (powers[i + 1].variable >= uncounted) powers[0].exponent -= powers[i + 1].exponent;
        }
        const bool padded = powers[0].exponent > 0;
        poly_push(&x.p, &term->coefficient, powers + !padded, term->count + padded);
    }
    flint_free(powers);
    poly_normalise(&x.p);
    return give(call, &x, true);
}

/* (p): the constant, and a list of {factor, exponent}. */
static bool poly_factor(Call *call) {
    Operands x = take(call, 1);
    Ring ring;
    fmpz_mpoly_t f;
    fmpz_mpoly_factor_t factors;
    fmpq_t scale;
    ring_init(&ring, x.names.count), fmpz_mpoly_init(f, &ring), fmpz_mpoly_factor_init(factors, &ring),
        fmpq_init(scale);
    poly_to_mpoly(f, scale, &x.p, &ring);
    const bool ok = mpoly_irreducible_factors(factors, f, &ring, &call->error);
    fmpq_mul_fmpz(scale, scale, factors->constant);
    write_rat(&call->out, scale);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; ok && i < factors->num; i++) {
        write_tag(&call->out, TAG_LIST);
        write_mpoly(&call->out, factors->poly + i, NULL, &x.names, &ring),
            write_integer(&call->out, fmpz_get_si(factors->exp + i));
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    fmpq_clear(scale), fmpz_mpoly_factor_clear(factors, &ring), fmpz_mpoly_clear(f, &ring),
        fmpz_mpoly_ctx_clear(&ring);
    return release(&x, ok);
}

static bool poly_roots(Call *call) {
    Operands x = take(call, 1);
    if (x.names.count > 1 || !x.p.length)
        return release(&x, fail(&call->error, "real_roots needs a non-zero polynomial in one variable"));
    Ring ring;
    fmpz_mpoly_t f;
    fmpz_poly_t dense;
    fmpq_t scale;
    Algebraics roots = {0};
    ring_init(&ring, 1), fmpz_mpoly_init(f, &ring), fmpz_poly_init(dense), fmpq_init(scale);
    poly_to_mpoly(f, scale, &x.p, &ring);
    fmpz_mpoly_get_fmpz_poly(dense, f, 0, &ring);
    algebraic_real_roots(&roots, dense);
    write_numbers(&call->out, &roots);
    algebraics_clear(&roots), fmpq_clear(scale), fmpz_poly_clear(dense), fmpz_mpoly_clear(f, &ring),
        fmpz_mpoly_ctx_clear(&ring);
    return release(&x, true);
}

static int compare_names(const void *a, const void *b) {
    return names_compare(*(char *const *)a, *(char *const *)b);
}

/* (names): without repeats, in natural order. */
static bool sort_names(Call *call) {
    Names names = {0};
    read_names(&call->in, &names);
    if (names.count) qsort(names.name, (size_t)names.count, sizeof(char *), compare_names);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; i < names.count; i++) write_string(&call->out, names.name[i]);
    write_tag(&call->out, TAG_END);
    names_clear(&names);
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
    {"poly_replace", poly_replace, 0},
    {"poly_homogenize", poly_homogenize, QUICK_LINEAR},
    {"poly_factor", poly_factor, 0},
    {"poly_roots", poly_roots, 0},
    {"sort_names", sort_names, QUICK_LINEAR},
    {0},
};
