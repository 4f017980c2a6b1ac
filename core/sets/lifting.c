/* A part of a polynomial that factors as A B becomes the product of a name for A and one for B, and those are
 * written in the same way. A monomial always factors. Larger parts save names if they are well chosen, so a
 * few ways to choose them are tried, and the one with the fewest names is kept. */
#include "sets/lifting.h"

#include "ideals/ideal.h"
#include "sets/derived.h"

/* The most entries of all the system's matrices, which bounds it to 256 MB whatever the
 * parameter's degree. */
static const double MOST_ENTRIES = 1 << 25;

/* Beyond this degree, factoring a whole polynomial can take seconds. It affects only the number of names. */
enum { MOST_FACTORED_DEGREE = 16 };

enum {
    TRY_FACTORS = 1,   /* of a whole polynomial, and of its homogeneous parts */
    TRY_COFACTORS = 2, /* in odd degree, all the terms with one variable are that variable times a name */
    TRY_EVERYTHING = TRY_FACTORS | TRY_COFACTORS,
};

typedef struct {
    Mpoly value; /* primitive, and without terms of degree below 2 */
    slong degree;
    Poly definition; /* the same, as a quadric in earlier names */
} Product;

/* Degrees count the set's variables only. In a Poly, the names follow the variables of the ring. */
typedef struct {
    const PolySet *set;
    const Ring *ring;
    int tries;
    Product *products;
    slong count, most;
    bool overflows; /* more than `most` were needed; nothing else is then meaningful */
    Poly *quadrics; /* one for each polynomial of the set */
} Naming;

static slong degree_of(const Naming *naming, const Mpoly *f) { return poly_set_degree_of(naming->set, f); }

/* Moves the terms with degrees from `low` on that `variable` divides, unless that is -1, from f to `part`. */
static void take_terms(Mpoly *part, Mpoly *f, const Naming *naming, slong low, slong variable) {
    const Ring *ring = naming->ring;
    ulong *exponents = NEW(ulong, fmpz_mpoly_ctx_nvars(ring));
    fmpz_mpoly_zero(part, ring);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        slong degree = 0;
        for (slong v = 0; v < naming->set->variables; v++) degree += (slong)exponents[v];
        if (degree >= low && (variable < 0 || exponents[variable]))
            fmpz_mpoly_push_term_fmpz_ui(part, f->coeffs + t, exponents, ring);
    }
    fmpz_mpoly_sub(f, f, part, ring);
    flint_free(exponents);
}

static void add_plain(Poly *sum, const Mpoly *f, const Ring *ring) {
    Poly p CLEARED_BY(poly_clear) = {0};
    poly_from_mpoly(&p, f, ring);
    poly_append(sum, &p, 1);
    poly_normalise(sum);
}

static void write_as_quadric(Poly *quadric, Naming *naming, const Mpoly *f);

/* The number of the product with this value, which is made if there is none. */
static slong name_product(Naming *naming, const Mpoly *value) {
    for (slong i = 0; i < naming->count; i++)
        if (fmpz_mpoly_equal(&naming->products[i].value, value, naming->ring)) return i;
    Poly definition = {0};
    write_as_quadric(&definition, naming, value);
    Product *product = PUSH(naming->products, naming->count);
    *product = (Product){.degree = degree_of(naming, value), .definition = definition};
    fmpz_mpoly_init(&product->value, naming->ring);
    fmpz_mpoly_set(&product->value, value, naming->ring);
    naming->overflows |= naming->count > naming->most;
    return naming->count - 1;
}

/* All but the linear part of f is a multiple of one name. */
static void write_as_linear(Poly *linear, Naming *naming, const Mpoly *f) {
    const Ring *ring = naming->ring;
    Mpoly *low = mpolys_new(2, ring), *high = low + 1;
    fmpz_mpoly_set(low, f, ring);
    take_terms(high, low, naming, 2, -1);
    if (high->length) {
        fmpq_t factor;
        fmpq_init(factor);
        fmpz_set(fmpq_numref(factor), high->coeffs);
        mpoly_make_primitive(high, ring);
        fmpz_divexact(fmpq_numref(factor), fmpq_numref(factor), high->coeffs);
        const slong name = fmpz_mpoly_ctx_nvars(ring) + name_product(naming, high);
        poly_push(linear, factor, &(Power){.variable = (int32_t)name, .exponent = 1}, 1);
        fmpq_clear(factor);
    }
    add_plain(linear, low, ring);
    mpolys_free(low, 2, ring);
}

/* Adds coefficient * a * b, where the first has degree 0. */
static void add_product(Poly *quadric, Naming *naming, const Mpoly *coefficient, const Mpoly *a,
                        const Mpoly *b) {
    Poly *factors = NEW(Poly, 3);
    Error error;
    add_plain(factors, coefficient, naming->ring);
    write_as_linear(factors + 1, naming, a);
    write_as_linear(factors + 2, naming, b);
    naming->overflows |=
        !poly_mul(factors, factors, factors + 1, &error) || !poly_mul(factors, factors, factors + 2, &error);
    poly_append(quadric, factors, 1);
    polys_free(factors, 3);
}

/* The highest product that divides f and is the larger part of it, or NULL. */
static const Product *known_divisor(Mpoly *quotient, const Naming *naming, const Mpoly *f) {
    const slong degree = degree_of(naming, f);
    const Product *best = NULL;
    for (slong i = 0; i < naming->count; i++) {
        const Product *product = naming->products + i;
        const bool is_better = product->degree < degree && 2 * product->degree >= degree &&
                               (!best || product->degree > best->degree);
        if (is_better && product->value.length <= f->length &&
            fmpz_mpoly_divides(quotient, f, &product->value, naming->ring))
            best = product;
    }
    if (best) fmpz_mpoly_divides(quotient, f, &best->value, naming->ring);
    return best;
}

/* Writes f as coefficient * sides[0] * sides[1], by dealing each factor to the side of lower degree. */
static bool deal_factors(Mpoly *coefficient, Mpoly *sides, const Naming *naming, const Mpoly *f) {
    const Ring *ring = naming->ring;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_factor_init(factors, ring);
    Error ignored;
    const bool factored = mpoly_irreducible_factors(factors, f, ring, &ignored);
    slong degrees[2] = {0, 0};
    fmpz_mpoly_set_fmpz(coefficient, factors->constant, ring);
    for (int side = 0; side < 2; side++) fmpz_mpoly_one(sides + side, ring);
    for (slong i = 0; factored && i < factors->num; i++) {
        const slong degree = degree_of(naming, factors->poly + i);
        for (slong e = fmpz_get_si(factors->exp + i); e > 0; e--) {
            const int side = degrees[1] < degrees[0];
            Mpoly *taker = degree ? sides + side : coefficient;
            fmpz_mpoly_mul(taker, taker, factors->poly + i, ring);
            degrees[side] += degree;
        }
    }
    fmpz_mpoly_factor_clear(factors, ring);
    return degrees[1] > 0;
}

/* Adds f as one product, if it factors. */
static bool add_if_reducible(Poly *quadric, Naming *naming, const Mpoly *f) {
    const Ring *ring = naming->ring;
    Mpoly *sides = mpolys_new(4, ring), *coefficient = sides + 2, *primitive = sides + 3;
    const bool reducible = deal_factors(coefficient, sides, naming, f);
    if (reducible) {
        fmpz_mpoly_mul(primitive, sides, sides + 1, ring);
        Mpoly *quotient = mpolys_new(1, ring);
        const Product *divisor = known_divisor(quotient, naming, primitive);
        if (divisor) {
            fmpz_mpoly_set(sides, &divisor->value, ring);
            fmpz_mpoly_swap(sides + 1, quotient, ring);
        }
        mpolys_free(quotient, 1, ring);
        add_product(quadric, naming, coefficient, sides, sides + 1);
    }
    mpolys_free(sides, 4, ring);
    return reducible;
}

/* The variable that is in the most terms, or -1 if no two terms share one. */
static slong commonest_variable(const Naming *naming, const Mpoly *f) {
    slong best = -1, most = 1;
    for (slong v = 0; v < naming->set->variables; v++) {
        slong terms = 0;
        for (slong t = 0; t < f->length; t++)
            terms += fmpz_mpoly_get_term_var_exp_si(f, t, v, naming->ring) > 0;
        if (terms <= most) continue;
        best = v;
        most = terms;
    }
    return best;
}

/* Takes groups of terms out of f, each as a variable times its cofactor. */
static void add_cofactors(Poly *quadric, Naming *naming, Mpoly *f) {
    const Ring *ring = naming->ring;
    Mpoly *cofactor = mpolys_new(3, ring), *variable = cofactor + 1, *one = cofactor + 2;
    fmpz_mpoly_one(one, ring);
    for (slong v; !naming->overflows && (v = commonest_variable(naming, f)) >= 0;) {
        take_terms(cofactor, f, naming, 0, v);
        fmpz_mpoly_gen(variable, v, ring);
        fmpz_mpoly_divides(cofactor, cofactor, variable, ring);
        add_product(quadric, naming, one, variable, cofactor);
    }
    mpolys_free(cofactor, 3, ring);
}

static void write_as_quadric(Poly *quadric, Naming *naming, const Mpoly *f) {
    const Ring *ring = naming->ring;
    const bool factoring = naming->tries & TRY_FACTORS;
    Mpoly *rest = mpolys_new(3, ring), *top = rest + 1, *term = rest + 2;
    const slong highest = degree_of(naming, f);
    if (!factoring || highest <= 2 || highest > MOST_FACTORED_DEGREE || !add_if_reducible(quadric, naming, f))
        fmpz_mpoly_set(rest, f, ring);
    for (slong degree; !naming->overflows && (degree = degree_of(naming, rest)) > 2;) {
        take_terms(top, rest, naming, degree, -1);
        if (factoring && add_if_reducible(quadric, naming, top)) continue;
        if (naming->tries & TRY_COFACTORS && degree % 2) add_cofactors(quadric, naming, top);
        for (slong t = 0; !naming->overflows && t < top->length; t++) {
            fmpz_mpoly_get_term(term, top, t, ring);
            naming->overflows |= !add_if_reducible(quadric, naming, term);
        }
    }
    add_plain(quadric, rest, ring);
    mpolys_free(rest, 3, ring);
}

static void naming_clear(Naming *naming) {
    for (slong i = 0; i < naming->count; i++) {
        fmpz_mpoly_clear(&naming->products[i].value, naming->ring);
        poly_clear(&naming->products[i].definition);
    }
    flint_free(naming->products);
    if (naming->quadrics) polys_free(naming->quadrics, naming->set->count);
}

/* It has no quadrics if every way needs too many names. */
static Naming best_naming(const PolySet *set) {
    Naming best = {0};
    slong most = LIMIT_LIFTED_VARIABLES - set->variables;
    for (int tries = 0; tries <= TRY_EVERYTHING && most >= 0; tries++) {
        Naming naming = {
            .set = set, .ring = &set->ring, .tries = tries, .most = most, .quadrics = NEW(Poly, set->count)};
        for (slong i = 0; i < set->count && !naming.overflows; i++)
            write_as_quadric(naming.quadrics + i, &naming, set->polys + i);
        naming_clear(naming.overflows ? &naming : &best);
        if (naming.overflows) continue;
        best = naming;
        most = best.count - 1;
    }
    return best;
}

static slong count_layers(const PolySet *set) {
    const bool has_number = set->parameter && set->parameter->is_number;
    const bool varies = set->parameter && !parameter_number(set->parameter);
    slong highest = 0;
    for (slong i = 0; varies && i < set->count; i++)
        highest =
            FLINT_MAX(highest, fmpz_mpoly_degree_si(set->polys + i, set->variables + has_number, &set->ring));
    return (1 + highest) * (has_number ? field_degree(&set->parameter->number) : 1);
}

static bool add_forms(System *s, Naming *naming, Error *error) {
    const PolySet *set = naming->set;
    const slong first_name = fmpz_mpoly_ctx_nvars(naming->ring);
    slong *coordinate = NEW(slong, first_name + naming->count);
    for (slong v = 0; v < first_name; v++) coordinate[v] = v < set->variables ? 1 + v : -1;
    if (parameter_is_compound(set->parameter))
        coordinate[first_name - 1] = -field_degree(&set->parameter->number);
    for (slong i = 0; i < naming->count; i++) coordinate[first_name + i] = 1 + set->variables + i;
    fmpq_t scale;
    fmpq_init(scale);
    bool ok = true;
    for (slong i = 0; ok && i < set->count; i++)
        ok = system_add_poly(s, scale, naming->quadrics + i, coordinate, error);
    s->formula = formula_copy(&set->formula);
    if (set->space != SPACE_AFFINE) {
        fmpz_mat_struct *norm = system_add_constraint(s, SIGN_ZERO);
        for (slong j = 0; j <= set->variables; j++) fmpz_set_si(AT(norm, j, j), j ? 1 : -1);
    }
    for (slong i = 0; ok && i < naming->count; i++) {
        Poly *definition = &naming->products[i].definition;
        const Power name = {.variable = (int32_t)(first_name + i), .exponent = 1};
        poly_push(definition, &(const fmpq){.num = -1, .den = 1}, &name, 1);
        formula_require(&s->formula, formula_atom(s->count, SIGN_ZERO));
        ok = system_add_poly(s, scale, definition, coordinate, error);
    }
    fmpq_clear(scale);
    flint_free(coordinate);
    return ok;
}

bool system_of_poly_set(System *s, const PolySet *set, Error *error) {
    *s = system_new(SPACE_AFFINE, 1 + set->variables, set->parameter, count_layers(set));
    slong terms = 0;
    for (slong i = 0; i < set->count; i++) {
        terms += set->polys[i].length;
        if (poly_set_degree(set, i) > LIMIT_SET_DEGREE)
            return fail(error, "the set passes the limit of degree %d", LIMIT_SET_DEGREE);
    }
    if (terms > LIMIT_LIFTED_TERMS)
        return fail(error, "a set of degree above 2 passes the limit of %d terms", LIMIT_LIFTED_TERMS);
    Naming naming CLEARED_BY(naming_clear) = best_naming(set);
    if (!naming.quadrics)
        return fail(error, "a set of degree above 2 passes the limit of %d variables and products",
                    LIMIT_LIFTED_VARIABLES);
    s->n += naming.count;
    if ((double)(s->n * s->n) * (double)(set->count + naming.count) * (double)s->layers > MOST_ENTRIES)
        return fail(error, "as quadrics, this set of degree above 2 passes the limit of %.0f coefficients",
                    MOST_ENTRIES);
    return add_forms(s, &naming, error);
}
