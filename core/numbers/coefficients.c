#include "numbers/coefficients.h"

/* "#rank,c0,c1,...", where the rank is from 0. */
static slong add_name_of(Names *names, Algebraic *number) {
    Algebraics conjugates = {0};
    Text text = {0};
    fmpz_t rank;
    fmpz_init(rank);
    algebraics_add_conjugates(&conjugates, number->minimal, ROOTS_ALL);
    while (algebraic_compare(conjugates.items + fmpz_get_si(rank), number) < 0) fmpz_add_ui(rank, rank, 1);
    text_add(&text, "#");
    text_add_integer(&text, rank);
    for (slong i = 0; i < number->minimal->length; i++) {
        text_add(&text, ",");
        text_add_integer(&text, number->minimal->coeffs + i);
    }
    const slong variable = names_add(names, text.data, text.length);
    algebraics_clear(&conjugates);
    text_clear(&text);
    fmpz_clear(rank);
    return variable;
}

static void push_named_number(Algebraics *numbers, const char *name) {
    Algebraics conjugates = {0};
    Text digits = {0};
    fmpz_poly_t minimal;
    fmpz_t coefficient;
    fmpz_poly_init(minimal);
    fmpz_init(coefficient);
    slong power = 0;
    for (const char *comma = strchr(name, ','); comma; comma = strchr(comma + 1, ',')) {
        digits.length = 0;
        text_append(&digits, comma + 1, strcspn(comma + 1, ","));
        fmpz_set_str(coefficient, digits.data, 10);
        fmpz_poly_set_coeff_fmpz(minimal, power++, coefficient);
    }
    algebraics_add_conjugates(&conjugates, minimal, ROOTS_ALL);
    algebraics_push(numbers, conjugates.items + strtol(name + 1, NULL, 10));
    algebraics_clear(&conjugates);
    text_clear(&digits);
    fmpz_poly_clear(minimal);
    fmpz_clear(coefficient);
}

typedef enum { TRUE_VARIABLE, NUMBER } VariableKind;

static bool occurs(VariableKind kind, const Poly *p, const Names *names) {
    for (slong t = 0; t < p->length; t++)
        for (uint32_t i = 0; i < p->terms[t].count; i++)
            if (name_is_number(names->name[term_powers(p, p->terms + t)[i].variable]) == (kind == NUMBER))
                return true;
    return false;
}

bool poly_is_number(const Poly *p, const Names *names) { return !occurs(TRUE_VARIABLE, p, names); }

bool poly_has_numbers(const Poly *p, const Names *names) { return occurs(NUMBER, p, names); }

static slong named_degree(const char *name) {
    slong commas = 0;
    for (; *name; name++) commas += *name == ',';
    return commas - 1;
}

bool polys_are_reduced(const Poly *polys, slong count, const Names *names) {
    slong generator = -1, degree = 0;
    for (const Poly *p = polys; p < polys + count; p++)
        for (slong t = 0; t < p->length; t++)
            for (uint32_t i = 0; i < p->terms[t].count; i++) {
                const Power power = p->powers[p->terms[t].first + i];
                if (!name_is_number(names->name[power.variable])) continue;
                if (generator < 0) {
                    generator = power.variable;
                    degree = named_degree(names->name[generator]);
                }
                if (power.variable != generator || power.exponent >= degree) return false;
            }
    return true;
}

/* The numbers that occur in some polynomials, as elements of one field. */
typedef struct {
    slong *place; /* for each variable: 0, or its place among the numbers, from 1 */
    Algebraics numbers;
    Element *elements;
} Embedding;

static void find_numbers(Embedding *embedding, const Poly *p, const Names *names) {
    for (slong t = 0; t < p->length; t++)
        for (uint32_t i = 0; i < p->terms[t].count; i++) {
            const slong v = term_powers(p, p->terms + t)[i].variable;
            if (embedding->place[v] || !name_is_number(names->name[v])) continue;
            push_named_number(&embedding->numbers, names->name[v]);
            embedding->place[v] = embedding->numbers.count;
        }
}

/* Appends the term's monomial in the true variables, and stores its coefficient. */
static void split_term(Poly *monomials, Element *value, const Poly *p, const Term *term,
                       const Embedding *embedding, const Algebraic *generator) {
    Power *kept = NEW(Power, term->count);
    slong count = 0;
    fmpq_poly_set_fmpq(value, &term->coefficient);
    for (uint32_t i = 0; i < term->count; i++) {
        const Power power = term_powers(p, term)[i];
        const slong place = embedding->place[power.variable];
        if (!place) kept[count++] = power;
        for (int32_t e = 0; place && e < power.exponent; e++)
            element_mul(value, value, embedding->elements + place - 1, generator);
    }
    poly_push(monomials, &(const fmpq){1, 1}, kept, count);
    flint_free(kept);
}

static void split_poly(Coefficients *c, Poly *monomials, const Poly *p, const Embedding *embedding) {
    Poly all = {0}, distinct = {0};
    Element *values = elements_new(p->length);
    for (slong t = 0; t < p->length; t++)
        split_term(&all, values + t, p, p->terms + t, embedding, &c->generator);
    poly_append(&distinct, &all, 1);
    poly_normalise(&distinct);
    Element *sums = elements_new(distinct.length);
    for (slong t = 0; t < p->length; t++) {
        Element *sum = sums + poly_find_monomial(&distinct, &all, all.terms + t);
        fmpq_poly_add(sum, sum, values + t);
    }
    for (slong t = 0; t < distinct.length; t++) {
        if (fmpq_poly_is_zero(sums + t)) continue;
        poly_push(monomials, &(const fmpq){1, 1}, term_powers(&distinct, distinct.terms + t),
                  distinct.terms[t].count);
        Element *value = PUSH(c->values, c->length);
        fmpq_poly_init(value);
        fmpq_poly_swap(value, sums + t);
    }
    elements_free(sums, distinct.length);
    elements_free(values, p->length);
    poly_clear(&all);
    poly_clear(&distinct);
}

bool coefficients_init(Coefficients *c, const Poly *polys, slong count, const Names *names, Error *error) {
    *c = (Coefficients){.monomials = NEW(Poly, count), .count = count};
    algebraic_init(&c->generator);
    Embedding embedding = {.place = NEW(slong, names->count)};
    for (slong i = 0; i < count; i++) find_numbers(&embedding, polys + i, names);
    embedding.elements = elements_new(embedding.numbers.count);
    const bool ok = field_of_numbers(&c->generator, embedding.elements, &embedding.numbers, error);
    for (slong i = 0; ok && i < count; i++) split_poly(c, c->monomials + i, polys + i, &embedding);
    elements_free(embedding.elements, embedding.numbers.count);
    algebraics_clear(&embedding.numbers);
    flint_free(embedding.place);
    return ok;
}

void coefficients_clear(Coefficients *c) {
    algebraic_clear(&c->generator);
    polys_free(c->monomials, c->count);
    elements_free(c->values, c->length);
}

/* Appends an element, as a polynomial in that variable, times a monomial without it. */
static void push_element(Poly *p, const Element *value, slong variable, const Power *monomial, slong count) {
    Power *powers = NEW(Power, count + 1);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    slong slot = 0;
    while (slot < count && monomial[slot].variable < variable) slot++;
    for (slong i = 0; i < count; i++) powers[i + (i >= slot)] = monomial[i];
    for (slong e = value->length - 1; e >= 0; e--) {
        fmpq_poly_get_coeff_fmpq(coefficient, value, e);
        powers[slot] = (Power){(int32_t)variable, (int32_t)e};
        poly_push(p, coefficient, e ? powers : monomial, count + (e > 0));
    }
    fmpq_clear(coefficient);
    flint_free(powers);
}

slong coefficients_get_polys(Poly *polys, Coefficients *c, Names *names) {
    bool rational = true;
    for (slong k = 0; k < c->length; k++) rational &= c->values[k].length == 1;
    if (!rational) field_prefer_radical(&c->generator, c->values, c->length);
    const slong variable = rational ? -1 : add_name_of(names, &c->generator);
    const Element *value = c->values;
    for (slong i = 0; i < c->count; i++) {
        const Poly *monomials = c->monomials + i;
        poly_clear(polys + i);
        for (slong t = 0; t < monomials->length; t++) {
            const Term *term = monomials->terms + t;
            push_element(polys + i, value++, variable, term_powers(monomials, term), term->count);
        }
        poly_normalise(polys + i);
    }
    return variable;
}

void poly_set_number(Poly *p, Names *names, Algebraic *number) {
    Algebraic generator;
    fmpq_poly_t value;
    algebraic_init(&generator);
    algebraic_set(&generator, number);
    fmpq_poly_init(value);
    element_set_generator(value, &generator);
    field_prefer_radical(&generator, value, 1);
    poly_clear(p);
    push_element(p, value, value->length > 1 ? add_name_of(names, &generator) : -1, NULL, 0);
    fmpq_poly_clear(value);
    algebraic_clear(&generator);
}

/* The coefficients of a polynomial that must be a number: one, or none for zero. */
static bool constant_init(Coefficients *c, const Poly *p, const Names *names, const char *refusal,
                          Error *error) {
    return coefficients_init(c, p, 1, names, error) &&
           (poly_degree(c->monomials) <= 0 || fail(error, "%s", refusal));
}

static bool get_number(Algebraic *number, const Poly *p, const Names *names, const char *refusal,
                       Error *error) {
    Coefficients c CLEARED_BY(coefficients_clear);
    const bool ok = constant_init(&c, p, names, refusal, error);
    if (ok && c.length) element_get_number(number, c.values, &c.generator);
    else algebraic_set_rational(number, &(const fmpq){0, 1});
    return ok;
}

bool poly_get_number(Algebraic *number, const Poly *p, const Names *names, Error *error) {
    return get_number(number, p, names, "a number is expected, not a polynomial", error);
}

bool polys_reduce(Poly *polys, slong count, Names *names, Error *error) {
    if (polys_are_reduced(polys, count, names)) return true;
    Coefficients c CLEARED_BY(coefficients_clear);
    const bool ok = coefficients_init(&c, polys, count, names, error);
    if (ok) coefficients_get_polys(polys, &c, names);
    return ok;
}

bool poly_invert(Poly *p, Names *names, Error *error) {
    Coefficients c CLEARED_BY(coefficients_clear);
    const bool ok = constant_init(&c, p, names, "only a number can divide", error) &&
                    (c.length || fail(error, "division by zero"));
    if (ok) {
        element_invert(c.values, c.values, &c.generator);
        coefficients_get_polys(p, &c, names);
    }
    return ok;
}

bool poly_radical(Poly *p, Names *names, slong index, Error *error) {
    Algebraic number CLEARED_BY(algebraic_clear);
    algebraic_init(&number);
    const bool ok = get_number(&number, p, names,
                               "only a number can stand under a root: square both sides, or name the root "
                               "by a new variable",
                               error) &&
                    algebraic_radical(&number, index, error);
    if (ok) poly_set_number(p, names, &number);
    return ok;
}

bool poly_real_root(Poly *p, Names *names, slong rank, Error *error) {
    if (!poly_reduce(p, names, error)) return false;
    if (poly_has_numbers(p, names)) return fail(error, "root(p, i) needs rational coefficients");
    fmpz_poly_t dense;
    Algebraics roots = {0};
    fmpz_poly_init(dense);
    bool ok = (p->length && poly_get_dense(dense, p)) ||
              fail(error, "root(p, i) needs a non-zero polynomial in one variable");
    if (ok) algebraic_real_roots(&roots, dense);
    if (ok && (rank < 1 || rank > roots.count))
        ok = fail(error, "there is no real root number %ld: the polynomial has %ld", rank, roots.count);
    if (ok) poly_set_number(p, names, roots.items + rank - 1);
    algebraics_clear(&roots);
    fmpz_poly_clear(dense);
    return ok;
}
