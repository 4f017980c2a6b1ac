#include "algebra/poly.h"

#include <math.h>

#include "algebra/rational.h"

/* The most bits that all the coefficients of a product may take together. */
static const double LIMIT_TOTAL_BITS = 2e9;

void poly_clear(Poly *p) {
    for (slong i = 0; i < p->length; i++) fmpq_clear(&p->terms[i].coefficient);
    flint_free(p->terms);
    flint_free(p->powers);
    *p = (Poly){0};
}

void polys_free(Poly *polys, slong count) {
    for (slong i = 0; i < count; i++) poly_clear(polys + i);
    flint_free(polys);
}

void poly_move(Poly *p, Poly *from) {
    poly_clear(p);
    *p = *from;
    *from = (Poly){0};
}

void poly_reserve(Poly *p, slong terms, slong powers) {
    if (p->length + terms > p->term_room) {
        p->term_room = FLINT_MAX(p->length + terms, 2 * p->term_room + 2);
        p->terms = flint_realloc(p->terms, (size_t)p->term_room * sizeof(Term));
    }
    if (p->power_count + powers > p->power_room) {
        p->power_room = FLINT_MAX(p->power_count + powers, 2 * p->power_room + 2);
        p->powers = flint_realloc(p->powers, (size_t)p->power_room * sizeof(Power));
    }
}

/* A new last term, zero so far, with room for `count` powers. */
static Term *open_term(Poly *p, slong count) {
    poly_reserve(p, 1, count);
    Term *term = &p->terms[p->length++];
    *term = (Term){.coefficient = {0, 1}, .first = (uint32_t)p->power_count};
    return term;
}

static void add_power(Poly *p, Term *term, Power power) {
    p->powers[p->power_count++] = power;
    term->count++;
}

void poly_push(Poly *p, const fmpq_t coefficient, const Power *powers, slong count) {
    if (fmpq_is_zero(coefficient)) return;
    Term *term = open_term(p, count);
    if (COEFF_IS_MPZ(coefficient->num) || COEFF_IS_MPZ(coefficient->den))
        fmpq_set(&term->coefficient, coefficient);
    else term->coefficient = *coefficient;
    for (slong i = 0; i < count; i++) add_power(p, term, powers[i]);
}

void poly_append(Poly *p, const Poly *q, int sign) {
    const slong start = p->length;
    poly_reserve(p, q->length, q->power_count);
    for (slong i = 0; i < q->length; i++)
        poly_push(p, &q->terms[i].coefficient, term_powers(q, &q->terms[i]), q->terms[i].count);
    for (slong i = start; sign < 0 && i < p->length; i++)
        fmpq_neg(&p->terms[i].coefficient, &p->terms[i].coefficient);
}

void poly_rename(Poly *p, const slong *image) {
    for (slong t = 0; t < p->length; t++) {
        const uint32_t first = p->terms[t].first;
        for (uint32_t i = first; i < first + p->terms[t].count; i++) {
            const Power moved = {(int32_t)image[p->powers[i].variable], p->powers[i].exponent};
            uint32_t at = i;
            for (; at > first && p->powers[at - 1].variable > moved.variable; at--)
                p->powers[at] = p->powers[at - 1];
            p->powers[at] = moved;
        }
    }
}

/* For terms of one degree: negative when p's term a is written before q's term b. */
static inline int lexical_order(const Poly *p, const Term *a, const Poly *q, const Term *b) {
    for (uint32_t i = 0; i < a->count && i < b->count; i++) {
        const Power x = p->powers[a->first + i], y = q->powers[b->first + i];
        if (x.variable != y.variable) return x.variable - y.variable;
        if (x.exponent != y.exponent) return y.exponent - x.exponent;
    }
    return 0;
}

static inline int monomial_order(const Poly *p, const Term *a, const Poly *q, const Term *b) {
    const slong gap = term_degree(q, b) - term_degree(p, a);
    if (gap) return gap < 0 ? -1 : 1;
    return lexical_order(p, a, q, b);
}

static int term_order(const Poly *p, const Term *a, const Term *b) { return monomial_order(p, a, p, b); }

slong poly_find_monomial(const Poly *p, const Poly *q, const Term *term) {
    slong low = 0, high = p->length - 1;
    while (low < high) {
        const slong middle = (low + high) / 2;
        if (monomial_order(p, p->terms + middle, q, term) < 0) low = middle + 1;
        else high = middle;
    }
    return low;
}

/* A merge sort that is linear on input made of a few sorted runs, as sums are. */
static void sort_terms(const Poly *p, Term *terms, Term *spare, slong count) {
    if (count < 2) return;
    const slong half = count / 2;
    sort_terms(p, terms, spare, half);
    sort_terms(p, terms + half, spare, count - half);
    if (term_order(p, &terms[half - 1], &terms[half]) <= 0) return;
    memcpy(spare, terms, (size_t)half * sizeof(Term));
    for (slong left = 0, right = half, out = 0; left < half; out++) {
        if (right < count && term_order(p, &terms[right], &spare[left]) < 0) terms[out] = terms[right++];
        else terms[out] = spare[left++];
    }
}

/* Programs write a quadric's terms in order within each degree, and often the few low ones first. Such terms
 * are put into normal form by setting the low ones aside. Returns whether they were such. */
static bool order_quadric(Poly *p) {
    const Term *last[3] = {NULL};
    slong counts[3] = {0};
    for (const Term *term = p->terms; term < p->terms + p->length; term++) {
        const slong degree = term_degree(p, term);
        if (degree > 2 || fmpq_is_zero(&term->coefficient)) return false;
        if (last[degree] && lexical_order(p, last[degree], p, term) >= 0) return false;
        last[degree] = term;
        counts[degree]++;
    }
    if (counts[2] == p->length) return true;
    Term *low = NEW(Term, counts[0] + counts[1]);
    Term *next[3] = {low + counts[1], low, p->terms};
    for (slong t = 0; t < p->length; t++) *next[term_degree(p, p->terms + t)]++ = p->terms[t];
    memcpy(next[2], low, (size_t)(counts[0] + counts[1]) * sizeof(Term));
    flint_free(low);
    return true;
}

void poly_normalise(Poly *p) {
    if (p->length < 2 || order_quadric(p)) return;
    Term *spare = NEW(Term, p->length / 2);
    sort_terms(p, p->terms, spare, p->length);
    flint_free(spare);
    slong kept = 0;
    for (slong i = 0; i < p->length;) {
        Term sum = p->terms[i++];
        for (; i < p->length && term_order(p, &sum, &p->terms[i]) == 0; i++) {
            fmpq_add(&sum.coefficient, &sum.coefficient, &p->terms[i].coefficient);
            fmpq_clear(&p->terms[i].coefficient);
        }
        if (fmpq_is_zero(&sum.coefficient)) fmpq_clear(&sum.coefficient);
        else p->terms[kept++] = sum;
    }
    p->length = kept;
}

slong poly_degree(const Poly *p) { return p->length ? term_degree(p, &p->terms[0]) : -1; }

Degrees poly_degrees(const Poly *p, const bool *uncounted) {
    Degrees degrees = {.highest = -1, .lowest = -1};
    for (slong t = 0; t < p->length; t++) {
        const Power *powers = term_powers(p, p->terms + t);
        slong degree = 0;
        for (uint32_t i = 0; i < p->terms[t].count; i++)
            if (!uncounted[powers[i].variable]) degree += powers[i].exponent;
        degrees.highest = FLINT_MAX(degrees.highest, degree);
        degrees.lowest = t ? FLINT_MIN(degrees.lowest, degree) : degree;
        degrees.any_odd |= degree % 2;
    }
    return degrees;
}

void poly_mark_variables(bool *used, const Poly *p) {
    for (slong t = 0; t < p->length; t++)
        for (uint32_t i = 0; i < p->terms[t].count; i++)
            used[p->powers[p->terms[t].first + i].variable] = true;
}

void poly_derivative(Poly *p, slong variable) {
    for (slong t = 0; t < p->length; t++) {
        Term *term = p->terms + t;
        slong exponent = 0;
        uint32_t kept = 0;
        for (uint32_t i = 0; i < term->count; i++) {
            Power power = p->powers[term->first + i];
            if (power.variable == variable) exponent = power.exponent--;
            if (power.exponent) p->powers[term->first + kept++] = power;
        }
        term->count = kept;
        fmpq_mul_si(&term->coefficient, &term->coefficient, exponent);
    }
    Poly result = {0};
    poly_append(&result, p, 1);
    poly_move(p, &result);
}

bool poly_get_constant(fmpq_t value, const Poly *p) {
    if (poly_degree(p) > 0) return false;
    if (p->length) fmpq_set(value, &p->terms[0].coefficient);
    else fmpq_zero(value);
    return true;
}

bool poly_get_dense(fmpz_poly_t dense, const Poly *p) {
    fmpq_poly_t exact;
    fmpq_poly_init(exact);
    bool univariate = true;
    for (slong t = 0; univariate && t < p->length; t++) {
        const Term *term = p->terms + t;
        univariate = !term->count || (term->count == 1 &&
                                      term_powers(p, term)->variable == term_powers(p, p->terms)->variable);
        fmpq_poly_set_coeff_fmpq(exact, term_degree(p, term), &term->coefficient);
    }
    fmpq_poly_get_numerator(dense, exact);
    fmpq_poly_clear(exact);
    return univariate;
}

void poly_scale(Poly *p, const fmpq_t factor) {
    if (fmpq_is_zero(factor)) poly_clear(p);
    for (slong i = 0; i < p->length; i++)
        fmpq_mul(&p->terms[i].coefficient, &p->terms[i].coefficient, factor);
}

static double coefficient_bits(const Poly *p) {
    slong bits = 0;
    for (slong i = 0; i < p->length; i++) bits = FLINT_MAX(bits, rational_bits(&p->terms[i].coefficient));
    return (double)bits;
}

static bool within_limits(double degree, double terms, double bits, Error *error) {
    if (degree > LIMIT_DEGREE) return fail(error, "the degree would pass the limit of %d", LIMIT_DEGREE);
    if (bits > LIMIT_NUMBER_BITS)
        return fail(error, "a number would pass the limit of %d bits", LIMIT_NUMBER_BITS);
    if (terms > LIMIT_TERMS || terms * bits > LIMIT_TOTAL_BITS)
        return fail(error, "the expansion would pass the limit of %d terms or 250 MB", LIMIT_TERMS);
    return true;
}

static void push_product(Poly *out, const Poly *a, const Term *s, const Poly *b, const Term *t) {
    Term *term = open_term(out, s->count + t->count);
    fmpq_mul(&term->coefficient, &s->coefficient, &t->coefficient);
    const Power *x = term_powers(a, s), *y = term_powers(b, t);
    uint32_t i = 0, j = 0;
    while (i < s->count || j < t->count) {
        if (j == t->count || (i < s->count && x[i].variable < y[j].variable)) add_power(out, term, x[i++]);
        else if (i == s->count || y[j].variable < x[i].variable) add_power(out, term, y[j++]);
        else {
            add_power(out, term, (Power){x[i].variable, x[i].exponent + y[j].exponent});
            i++;
            j++;
        }
    }
}

/* The usual step in reading a term, done in place: a monomial times a power of a later variable. */
static bool extend_monomial(Poly *p, const Poly *factor) {
    if (p->length != 1 || factor->length != 1 || factor->terms->count != 1 ||
        !fmpq_is_one(&factor->terms->coefficient) || p->terms->first + p->terms->count != p->power_count)
        return false;
    const Power power = *term_powers(factor, factor->terms);
    if (p->terms->count && p->powers[p->power_count - 1].variable >= power.variable) return false;
    if (term_degree(p, p->terms) + power.exponent > LIMIT_DEGREE) return false;
    poly_reserve(p, 0, 1);
    add_power(p, p->terms, power);
    return true;
}

bool poly_mul(Poly *product, const Poly *a, const Poly *b, Error *error) {
    if (product == a && extend_monomial(product, b)) return true;
    if (!within_limits((double)(poly_degree(a) + poly_degree(b)), (double)a->length * (double)b->length,
                       coefficient_bits(a) + coefficient_bits(b), error))
        return false;
    Poly result = {0};
    for (slong i = 0; i < a->length; i++)
        for (slong j = 0; j < b->length; j++) push_product(&result, a, &a->terms[i], b, &b->terms[j]);
    poly_normalise(&result);
    poly_move(product, &result);
    return true;
}

/* binomial(n + k, k), or something huge. */
static double multisets(slong n, slong k) {
    double count = 1;
    for (slong i = 1; i <= FLINT_MIN(n, k) && count < 1e30; i++) count *= (double)(n + k + 1 - i) / (double)i;
    return count;
}

/* A bound on the number of terms of base^exponent. */
static double power_length(const Poly *base, slong exponent) {
    bool seen[LIMIT_VARIABLES] = {0};
    slong variables = 0;
    for (slong i = 0; i < base->power_count; i++) {
        const int32_t v = base->powers[i].variable;
        variables += v >= LIMIT_VARIABLES || !seen[v];
        if (v < LIMIT_VARIABLES) seen[v] = true;
    }
    return fmin(multisets(base->length - 1, exponent), multisets(variables, exponent * poly_degree(base)));
}

static void monomial_pow(Poly *result, const Poly *base, slong exponent) {
    poly_append(result, base, 1);
    if (!result->length) return;
    fmpq_pow_si(&result->terms[0].coefficient, &result->terms[0].coefficient, exponent);
    for (slong i = 0; i < result->power_count; i++) result->powers[i].exponent *= (int32_t)exponent;
}

bool poly_pow(Poly *power, const Poly *base, slong exponent, Error *error) {
    const double times = fabs((double)exponent);
    if (exponent < 0 && poly_degree(base) != 0)
        return fail(error, base->length ? "only a number can have a negative exponent" : "division by zero");
    const bool unit = base->length == 1 && fmpq_is_pm1(&base->terms[0].coefficient);
    const double growth = unit || !base->length ? 0 : coefficient_bits(base) - 1 + log2((double)base->length);
    if (!within_limits(times * (double)poly_degree(base), 1, times * growth, error)) return false;
    if (base->length > 1) {
        /* Every lower power is built on the way, so their terms count too. */
        const double work = power_length(base, exponent) * fmax(1, times / 8);
        if (!within_limits(0, work, times * growth, error)) return false;
    }
    Poly result CLEARED_BY(poly_clear) = {0};
    if (exponent == 0) fmpq_one(&open_term(&result, 0)->coefficient);
    else monomial_pow(&result, base, base->length > 1 ? 1 : exponent);
    bool ok = true;
    for (slong i = 1; ok && base->length > 1 && i < exponent; i++)
        ok = poly_mul(&result, &result, base, error);
    if (ok) poly_move(power, &result);
    return ok;
}

bool poly_substitute(Poly *result, const Poly *p, const Poly *const *values, Error *error) {
    Poly sum = {0}, product = {0}, factor = {0};
    bool ok = true;
    for (slong t = 0; ok && t < p->length; t++) {
        const Term *term = &p->terms[t];
        const Power *powers = term_powers(p, term);
        poly_clear(&product);
        Term *kept = open_term(&product, term->count);
        fmpq_set(&kept->coefficient, &term->coefficient);
        for (uint32_t i = 0; i < term->count; i++)
            if (!values[powers[i].variable]) add_power(&product, kept, powers[i]);
        for (uint32_t i = 0; ok && i < term->count; i++)
            if (values[powers[i].variable])
                ok = poly_pow(&factor, values[powers[i].variable], powers[i].exponent, error) &&
                     poly_mul(&product, &product, &factor, error);
        poly_append(&sum, &product, 1);
        if (sum.length > LIMIT_TERMS) {
            poly_normalise(&sum);
            ok = ok && within_limits(0, 2 * (double)sum.length, 0, error);
        }
    }
    poly_normalise(&sum);
    if (ok) poly_move(result, &sum);
    poly_clear(&sum);
    poly_clear(&product);
    poly_clear(&factor);
    return ok;
}

void poly_to_mpoly(fmpz_mpoly_t result, fmpq_t scale, const Poly *p, const fmpz_mpoly_ctx_t ctx) {
    ulong *exponents = NEW(ulong, fmpz_mpoly_ctx_nvars(ctx));
    fmpz_t coefficient;
    fmpz_init(coefficient);
    fmpq_one(scale);
    for (slong t = 0; t < p->length; t++)
        fmpz_lcm(fmpq_denref(scale), fmpq_denref(scale), fmpq_denref(&p->terms[t].coefficient));
    fmpz_mpoly_zero(result, ctx);
    for (slong t = 0; t < p->length; t++) {
        const Term *term = &p->terms[t];
        const Power *powers = term_powers(p, term);
        fmpz_divexact(coefficient, fmpq_denref(scale), fmpq_denref(&term->coefficient));
        fmpz_mul(coefficient, coefficient, fmpq_numref(&term->coefficient));
        for (uint32_t i = 0; i < term->count; i++) exponents[powers[i].variable] = (ulong)powers[i].exponent;
        fmpz_mpoly_push_term_fmpz_ui(result, coefficient, exponents, ctx);
        for (uint32_t i = 0; i < term->count; i++) exponents[powers[i].variable] = 0;
    }
    fmpz_mpoly_sort_terms(result, ctx);
    fmpz_clear(coefficient);
    flint_free(exponents);
}

void poly_from_mpoly(Poly *result, const fmpz_mpoly_t p, const fmpz_mpoly_ctx_t ctx) {
    const slong variables = fmpz_mpoly_ctx_nvars(ctx);
    ulong *exponents = NEW(ulong, variables);
    poly_clear(result);
    for (slong t = 0; t < p->length; t++) {
        Term *term = open_term(result, variables);
        fmpz_set(fmpq_numref(&term->coefficient), p->coeffs + t);
        fmpz_mpoly_get_term_exp_ui(exponents, p, t, ctx);
        for (slong v = 0; v < variables; v++)
            if (exponents[v]) add_power(result, term, (Power){(int32_t)v, (int32_t)exponents[v]});
    }
    poly_normalise(result);
    flint_free(exponents);
}

void poly_format(Text *text, const Poly *p, char *const *names) {
    fmpq_t size;
    fmpq_init(size);
    if (!p->length) text_add(text, "0");
    for (slong t = 0; t < p->length; t++) {
        const Term *term = &p->terms[t];
        if (fmpq_sgn(&term->coefficient) < 0) text_add(text, t ? " - " : "-");
        else if (t) text_add(text, " + ");
        fmpq_abs(size, &term->coefficient);
        const bool with_number = !term->count || !fmpq_is_one(size);
        if (with_number) text_add_rational(text, size);
        for (uint32_t i = 0; i < term->count; i++) {
            const Power power = p->powers[term->first + i];
            char exponent[16];
            if (i || with_number) text_add(text, "*");
            text_add(text, names[power.variable]);
            if (power.exponent > 1 && snprintf(exponent, sizeof exponent, "^%d", power.exponent) > 0)
                text_add(text, exponent);
        }
    }
    fmpq_clear(size);
}
