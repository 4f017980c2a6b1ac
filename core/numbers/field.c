#include "numbers/field.h"

/* The highest degree of a norm that is factored; and the primes whose squares leave a radicand. */
enum { MOST_PAIRS = 16 * LIMIT_FIELD_DEGREE, MOST_SQUARED_PRIME = 1000 };

Element *elements_new(slong count) {
    Element *elements = NEW(Element, count);
    for (slong i = 0; i < count; i++) fmpq_poly_init(elements + i);
    return elements;
}

void elements_free(Element *elements, slong count) {
    for (slong i = 0; i < count; i++) fmpq_poly_clear(elements + i);
    flint_free(elements);
}

void element_reduce(Element *x, const Algebraic *generator) {
    if (x->length <= field_degree(generator)) return;
    fmpq_poly_t modulus;
    fmpq_poly_init(modulus);
    fmpq_poly_set_fmpz_poly(modulus, generator->minimal);
    fmpq_poly_rem(x, x, modulus);
    fmpq_poly_clear(modulus);
}

void element_set_poly(Element *x, const fmpz_poly_t f, const Algebraic *generator) {
    fmpq_poly_set_fmpz_poly(x, f);
    element_reduce(x, generator);
}

void element_set_generator(Element *x, const Algebraic *generator) {
    fmpq_poly_zero(x);
    fmpq_poly_set_coeff_si(x, 1, 1);
    element_reduce(x, generator);
}

void element_mul(Element *product, const Element *x, const Element *y, const Algebraic *generator) {
    fmpq_poly_mul(product, x, y);
    element_reduce(product, generator);
}

void mpoly_evaluate_elements(Element *value, const Mpoly *f, const Element *x, const Algebraic *generator,
                             const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    ulong *exponents = NEW(ulong, variables);
    Element *term = elements_new(1);
    fmpq_poly_zero(value);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        fmpq_poly_set_fmpz(term, f->coeffs + t);
        for (slong v = 0; v < variables; v++)
            for (ulong e = 0; e < exponents[v]; e++) element_mul(term, term, x + v, generator);
        fmpq_poly_add(value, value, term);
    }
    elements_free(term, 1);
    flint_free(exponents);
}

void element_invert(Element *inverse, const Element *x, const Algebraic *generator) {
    Element *work = elements_new(4), *modulus = work, *gcd = work + 1, *left = work + 2, *right = work + 3;
    fmpq_poly_set_fmpz_poly(modulus, generator->minimal);
    fmpq_poly_xgcd(gcd, left, right, modulus, x);
    fmpq_poly_swap(inverse, right);
    elements_free(work, 4);
}

void element_compose(Element *x, const Element *image, const Algebraic *generator) {
    Element *work = elements_new(2), *sum = work, *constant = work + 1;
    for (slong e = x->length - 1; e >= 0; e--) {
        element_mul(sum, sum, image, generator);
        fmpq_poly_set_fmpz(constant, x->coeffs + e);
        fmpq_poly_add(sum, sum, constant);
    }
    fmpq_poly_scalar_div_fmpz(sum, sum, x->den);
    fmpq_poly_swap(x, sum);
    elements_free(work, 2);
}

void element_get_ball(arb_t ball, const Element *x, Algebraic *generator, slong precision) {
    arb_t at;
    arb_init(at);
    for (slong working = precision + 16;; working *= 2) {
        algebraic_get_ball(at, generator, working);
        _arb_fmpz_poly_evaluate_arb(ball, x->coeffs, x->length, at, working);
        arb_div_fmpz(ball, ball, x->den, working);
        if (arb_rel_accuracy_bits(ball) >= precision) break;
    }
    arb_clear(at);
}

int element_sign(const Element *x, Algebraic *generator) {
    arb_t ball;
    arb_init(ball);
    element_get_ball(ball, x, generator, 8);
    const int sign = arf_sgn(arb_midref(ball));
    arb_clear(ball);
    return sign;
}

int field_poly_sign(const fmpz_poly_t f, Algebraic *generator) {
    if (f->length <= 1) return f->length ? fmpz_sgn(f->coeffs) : 0;
    Element *x = elements_new(1);
    element_set_poly(x, f, generator);
    const int sign = element_sign(x, generator);
    elements_free(x, 1);
    return sign;
}

typedef struct {
    const Element *x;
    Algebraic *generator;
} Member;

static void enclose_member(arb_t ball, void *context, slong precision) {
    const Member *member = context;
    element_get_ball(ball, member->x, member->generator, precision);
}

static void set_column(fmpq_mat_t m, slong column, const Element *x) {
    for (slong i = 0; i < m->r; i++) fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(m, i, column), x, i);
}

/* The reduced echelon form of the columns 1, x, ..., x^d and then the targets. Its rank up to x^d is the
 * degree k of x, and a later column is a polynomial in x iff it is zero from row k on. Initialises `m`, and
 * returns k. */
static slong relate_to_powers(fmpq_mat_t m, const Element *x, const Element *targets, slong count,
                              const Algebraic *generator) {
    const slong d = field_degree(generator);
    fmpq_poly_t power;
    fmpq_poly_init(power);
    fmpq_poly_one(power);
    fmpq_mat_init(m, d, d + 1 + count);
    for (slong e = 0; e <= d; e++) {
        set_column(m, e, power);
        element_mul(power, power, x, generator);
    }
    for (slong j = 0; j < count; j++) set_column(m, d + 1 + j, targets + j);
    fmpq_mat_rref(m, m);
    slong degree = 0;
    while (degree < d && !fmpq_is_zero(fmpq_mat_entry(m, degree, degree))) degree++;
    fmpq_poly_clear(power);
    return degree;
}

static void get_column(Element *x, const fmpq_mat_t m, slong column) {
    fmpq_poly_zero(x);
    for (slong i = m->r - 1; i >= 0; i--) fmpq_poly_set_coeff_fmpq(x, i, fmpq_mat_entry(m, i, column));
}

void element_get_number(Algebraic *number, const Element *x, Algebraic *generator) {
    fmpq_mat_t m;
    fmpq_poly_t relation;
    fmpz_poly_t minimal;
    fmpq_poly_init(relation);
    fmpz_poly_init(minimal);
    const slong degree = relate_to_powers(m, x, NULL, 0, generator);
    get_column(relation, m, degree);
    fmpq_poly_set_coeff_si(relation, degree, -1);
    fmpq_poly_get_numerator(minimal, relation);
    algebraic_select(number, minimal, KNOWN_IRREDUCIBLE, enclose_member, &(Member){x, generator});
    fmpq_mat_clear(m);
    fmpq_poly_clear(relation);
    fmpz_poly_clear(minimal);
}

/* Makes x the generator and rewrites the elements, if they are all polynomials in x. */
static bool change_generator(Algebraic *generator, const Element *x, Element *elements, slong count) {
    fmpq_mat_t m;
    const slong d = field_degree(generator), degree = relate_to_powers(m, x, elements, count, generator);
    bool spans = true;
    for (slong j = 0; degree < d && j < count; j++)
        spans &= fmpq_is_zero(fmpq_mat_entry(m, degree, d + 1 + j));
    if (spans) element_get_number(generator, x, generator);
    for (slong j = 0; spans && j < count; j++) get_column(elements + j, m, d + 1 + j);
    fmpq_mat_clear(m);
    return spans;
}

/* Multiplies coefficient k by k!^exponent, for an exponent of 1 or -1. */
static void scale_by_factorials(fmpq_poly_t series, int exponent) {
    fmpz_t factor;
    fmpz_init_set_ui(factor, 1);
    for (slong i = 0; i < series->length; i++) {
        const slong k = exponent > 0 ? i : series->length - 1 - i;
        fmpz_mul(series->coeffs + k, series->coeffs + k, factor);
        fmpz_mul_si(factor, factor, exponent > 0 ? k + 1 : FLINT_MAX(k, 1));
    }
    if (exponent < 0) fmpz_mul(series->den, series->den, factor);
    fmpq_poly_canonicalise(series);
    fmpz_clear(factor);
}

/* The sum of exp(scale a z) over the conjugates a of a number, as a series in z. */
static void exponential_sum(fmpq_poly_t series, const Algebraic *number, slong scale, slong length) {
    fmpq_poly_t minimal;
    fmpq_poly_init(minimal);
    fmpq_poly_set_fmpz_poly(minimal, number->minimal);
    fmpq_poly_power_sums(series, minimal, length);
    fmpq_poly_rescale(series, series, &(const fmpq){scale, 1});
    scale_by_factorials(series, -1);
    fmpq_poly_clear(minimal);
}

/* With c = a + scale b over all pairs of conjugates: norm is a multiple of the product of the z - c, and
 * numerator / norm is the sum of a / (z - c). Both come from power sums, which exponential sums multiply. */
static void sum_conjugates(fmpz_poly_t norm, fmpq_poly_t numerator, const Algebraic *a, const Algebraic *b,
                           slong scale) {
    const slong pairs = field_degree(a) * field_degree(b);
    Element *work = elements_new(3), *first = work, *second = work + 1, *sums = work + 2;
    exponential_sum(first, a, 1, pairs + 1);
    exponential_sum(second, b, scale, pairs + 1);
    fmpq_poly_mullow(sums, first, second, pairs + 1);
    scale_by_factorials(sums, 1);
    fmpq_poly_power_sums_to_fmpz_poly(norm, sums);

    fmpq_poly_derivative(first, first);
    fmpq_poly_mullow(sums, first, second, pairs);
    scale_by_factorials(sums, 1);
    fmpq_poly_set_fmpz_poly(first, norm);
    fmpq_poly_reverse(first, first, pairs + 1);
    fmpq_poly_mullow(numerator, first, sums, pairs);
    fmpq_poly_reverse(numerator, numerator, pairs);
    elements_free(work, 3);
}

typedef struct {
    Algebraic *a, *b;
    slong scale;
} Combined;

static void enclose_combined(arb_t ball, void *context, slong precision) {
    const Combined *sum = context;
    arb_t b;
    arb_init(b);
    algebraic_get_ball(ball, sum->a, precision);
    algebraic_get_ball(b, sum->b, precision);
    arb_addmul_si(ball, b, sum->scale, precision);
    arb_clear(b);
}

/* Extends the residues of g / h modulo f to one more prime, unless that divides by 0. */
static void lift_quotient(fmpz_poly_t residues, fmpz_t modulus, const fmpz_poly_t g, const fmpz_poly_t h,
                          const fmpz_poly_t f, ulong prime) {
    const fmpz_poly_struct *const given[] = {g, h, f};
    nmod_poly_struct images[3];
    for (int i = 0; i < 3; i++) {
        nmod_poly_init(images + i, prime);
        fmpz_poly_get_nmod_poly(images + i, given[i]);
    }
    if (images[2].length == f->length && nmod_poly_invmod(images + 1, images + 1, images + 2)) {
        nmod_poly_mulmod(images, images, images + 1, images + 2);
        fmpz_poly_CRT_ui(residues, residues, modulus, images, 0);
        fmpz_mul_ui(modulus, modulus, prime);
    }
    for (int i = 0; i < 3; i++) nmod_poly_clear(images + i);
}

/* x /= y, in a field of degree 2 or more. The time follows the size of the quotient, where element_invert's
 * follows that of a resultant. Each candidate from rational reconstruction is checked. */
static void divide_by_primes(Element *x, const Element *y, const Algebraic *generator) {
    fmpz_poly_t g, h, residues;
    fmpz_t modulus;
    fmpq_t coefficient;
    Element *quotient = elements_new(2), *product = quotient + 1;
    fmpz_poly_init(g);
    fmpz_poly_init(h);
    fmpz_poly_init(residues);
    fmpz_init_set_ui(modulus, 1);
    fmpq_init(coefficient);
    fmpq_poly_get_numerator(g, x);
    fmpq_poly_get_numerator(h, y);
    fmpz_poly_scalar_mul_fmpz(g, g, y->den);
    fmpz_poly_scalar_mul_fmpz(h, h, x->den);
    for (ulong prime = PRIME_START, batch = 1; !fmpq_poly_equal(product, x); batch += 1 + batch / 4) {
        for (ulong i = 0; i < batch; i++) {
            prime = n_nextprime(prime, 1);
            lift_quotient(residues, modulus, g, h, generator->minimal, prime);
        }
        fmpq_poly_zero(quotient);
        slong e = residues->length - 1;
        for (; e >= 0 && fmpq_reconstruct_fmpz(coefficient, residues->coeffs + e, modulus); e--)
            fmpq_poly_set_coeff_fmpq(quotient, e, coefficient);
        if (e < 0) element_mul(product, quotient, y, generator);
    }
    fmpq_poly_swap(x, quotient);
    elements_free(quotient, 2);
    fmpz_poly_clear(g);
    fmpz_poly_clear(h);
    fmpz_poly_clear(residues);
    fmpz_clear(modulus);
    fmpq_clear(coefficient);
}

/* Finds a generator c = a + scale b of Q(a, b), and writes a and b as pair[0] and pair[1]. As c is a simple
 * root of the norm, the residue there gives a = numerator(c) / norm'(c) (N2). */
static bool join_fields(Algebraic *c, Element *pair, Algebraic *a, Algebraic *b, Error *error) {
    if (field_degree(a) * field_degree(b) > MOST_PAIRS) return refuse_degree(error);
    fmpz_poly_t norm;
    fmpz_poly_init(norm);
    slong scale = 0;
    do sum_conjugates(norm, pair, a, b, ++scale);
    while (!fmpz_poly_is_squarefree(norm));
    const bool disjoint = joint_degree((const Algebraic[]){*a, *b}, 2) == DEGREE_IS_PRODUCT; /* N1 */
    algebraic_select(c, norm, disjoint ? KNOWN_IRREDUCIBLE : MAY_BE_REDUCIBLE, enclose_combined,
                     &(Combined){a, b, scale});
    const bool ok = field_degree(c) <= LIMIT_FIELD_DEGREE || refuse_degree(error);
    if (ok) {
        fmpz_poly_derivative(norm, norm);
        element_set_poly(pair + 1, norm, c);
        element_reduce(pair, c);
        divide_by_primes(pair, pair + 1, c);
        element_set_generator(pair + 1, c);
        fmpq_poly_sub(pair + 1, pair + 1, pair);
        fmpq_poly_scalar_div_si(pair + 1, pair + 1, scale);
    }
    fmpz_poly_clear(norm);
    return ok;
}

/* Enlarges the field of `count` elements, and appends the number to them. A generator that is enough for
 * both is kept, so that coefficients do not grow. */
static bool adjoin(Algebraic *generator, Element *elements, slong count, Algebraic *number, Error *error) {
    Element *added = elements + count;
    element_set_generator(added, number);
    if (field_degree(number) == 1) return true;
    if (field_degree(generator) == 1) algebraic_set(generator, number);
    if (algebraic_compare(generator, number) == 0) return true;

    Algebraic joint;
    Element *pair = elements_new(2);
    algebraic_init(&joint);
    const bool ok = join_fields(&joint, pair, generator, number, error);
    if (ok && field_degree(&joint) == field_degree(generator)) {
        change_generator(&joint, pair, pair + 1, 1);
    } else if (ok) {
        if (field_degree(&joint) == field_degree(number)) change_generator(&joint, pair + 1, pair, 2);
        algebraic_set(generator, &joint);
        for (slong i = 0; i < count; i++) element_compose(elements + i, pair, generator);
    }
    fmpq_poly_swap(added, pair + 1);
    elements_free(pair, 2);
    algebraic_clear(&joint);
    return ok;
}

bool field_of_numbers(Algebraic *generator, Element *elements, const Algebraics *numbers, Error *error) {
    algebraic_set_rational(generator, &(const fmpq){0, 1});
    if (joint_degree(numbers->items, numbers->count) == DEGREE_ABOVE_LIMIT) return refuse_degree(error);
    for (slong i = 0; i < numbers->count; i++)
        if (!adjoin(generator, elements, i, numbers->items + i, error)) return false;
    return true;
}

/* All but finitely many hyperplanes of combinations generate what the elements do. */
void field_shrink(Algebraic *generator, Element *elements, slong count) {
    Element *work = elements_new(2), *mix = work, *term = work + 1;
    uint64_t seed = 1;
    bool done = field_degree(generator) < 4;
    for (slong bound = 1; !done; bound++) {
        fmpq_poly_zero(mix);
        for (slong i = 0; i < count; i++) {
            if (elements[i].length < 2) continue;
            fmpq_poly_scalar_mul_si(term, elements + i, random_signed(&seed, bound));
            fmpq_poly_add(mix, mix, term);
        }
        fmpq_mat_t m;
        done = relate_to_powers(m, mix, NULL, 0, generator) == field_degree(generator) ||
               change_generator(generator, mix, elements, count);
        fmpq_mat_clear(m);
    }
    elements_free(work, 2);
}

void field_prefer_radical(Algebraic *generator, Element *elements, slong count) {
    if (field_degree(generator) != 2) return;
    const fmpz *c = generator->minimal->coeffs, *b = c + 1, *a = c + 2;
    fmpz *work = _fmpz_vec_init(2), *radicand = work, *outside = work + 1;
    fmpz_poly_discriminant(radicand, generator->minimal);
    /* The polynomial falls at its lower root. */
    fmpz_set_si(outside, -generator->bracket.low_sign);
    for (ulong p = 2; p < MOST_SQUARED_PRIME && fmpz_cmp_ui(radicand, p * p) >= 0; p++)
        while (fmpz_fdiv_ui(radicand, p * p) == 0) {
            fmpz_divexact_ui(radicand, radicand, p * p);
            fmpz_mul_ui(outside, outside, p);
        }
    fmpq_poly_t image;
    fmpq_poly_init(image);
    fmpq_poly_set_fmpz(image, b);
    fmpq_poly_neg(image, image);
    fmpq_poly_set_coeff_fmpz(image, 1, outside);
    fmpq_poly_scalar_div_fmpz(image, image, a);
    fmpq_poly_scalar_div_si(image, image, 2);
    if (!fmpq_poly_is_gen(image)) {
        fmpz_poly_t square;
        Algebraics roots = {0};
        fmpz_poly_init(square);
        fmpz_poly_set_coeff_si(square, 2, 1);
        fmpz_neg(square->coeffs, radicand);
        algebraics_add_conjugates(&roots, square, ROOTS_ALL);
        algebraic_set(generator, roots.items + 1);
        for (slong i = 0; i < count; i++) element_compose(elements + i, image, generator);
        algebraics_clear(&roots);
        fmpz_poly_clear(square);
    }
    fmpq_poly_clear(image);
    _fmpz_vec_clear(work, 2);
}

typedef struct {
    Algebraic *radicand;
    slong index;
} Radical;

static void enclose_radical(arb_t ball, void *context, slong precision) {
    const Radical *radical = context;
    algebraic_get_ball(ball, radical->radicand, precision);
    const bool negative = arb_is_negative(ball);
    if (negative) arb_neg(ball, ball);
    if (!arb_is_zero(ball)) arb_root_ui(ball, ball, (ulong)radical->index, precision);
    if (negative) arb_neg(ball, ball);
}

bool algebraic_radical(Algebraic *number, slong index, Error *error) {
    if (index < 1) return fail(error, "the index of a root must be positive");
    if (index > LIMIT_FIELD_DEGREE / field_degree(number)) return refuse_degree(error);
    Algebraic zero;
    algebraic_init(&zero);
    const bool negative = algebraic_compare(number, &zero) < 0;
    algebraic_clear(&zero);
    if (negative && index % 2 == 0)
        return fail(error, "a negative number has no real %s",
                    index == 2 ? "square root" : "root of even index");
    fmpz_poly_t inflated;
    fmpz_poly_init(inflated);
    fmpz_poly_inflate(inflated, number->minimal, (ulong)index);
    algebraic_select(number, inflated, MAY_BE_REDUCIBLE, enclose_radical, &(Radical){number, index});
    fmpz_poly_clear(inflated);
    return true;
}
