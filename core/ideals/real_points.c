#include "ideals/real_points.h"

#include "ideals/modular/lifting.h"
#include "ideals/modular/wiedemann.h"

/* A value that balls of the second precision cannot tell from 0 is tested exactly. */
enum { FIRST_BITS = 64, DOUBTFUL_BITS = 256 };

void real_points_init(RealPoints *points, Parametrisation parametrisation, const Ring *ring) {
    *points = (RealPoints){.parametrisation = parametrisation, .ring = ring};
    const bool has_zero = fmpz_is_zero(parametrisation.eliminant->coeffs);
    fmpz_poly_init(points->nonzero);
    fmpz_poly_shift_right(points->nonzero, parametrisation.eliminant, has_zero);
    RootBrackets roots = {0};
    if (points->nonzero->length > 1) roots_isolate_exact(&roots, points->nonzero, ROOTS_ALL);
    points->count = roots.count + has_zero;
    points->items = NEW(RealPoint, points->count);
    for (slong i = 0; i < points->count; i++) {
        bracket_init(&points->items[i].root);
        if (i < roots.count) bracket_set(&points->items[i].root, roots.items + i);
    }
    brackets_clear(&roots);
}

static void values_clear(PointValues *values, const RealPoints *points) {
    for (slong i = 0; values->minimal && i < points->orbit_count; i++) fmpz_poly_clear(values->minimal + i);
    flint_free(values->minimal);
    fmpz_mpoly_clear(&values->f, points->ring);
    fmpz_poly_clear(values->value);
    fmpz_poly_clear(values->zeros);
    fmpz_poly_clear(values->others);
}

void real_points_clear(RealPoints *points) {
    const slong variables = points->parametrisation.variables;
    for (RealPoint *point = points->items; point < points->items + points->count; point++) {
        bracket_clear(&point->root);
        if (point->balls) _arb_vec_clear(point->balls, variables);
    }
    for (slong i = 0; i < points->value_count; i++) values_clear(points->values + i, points);
    for (slong i = 0; i < points->orbit_count; i++) {
        algebraic_clear(&points->orbits[i].generator);
        if (points->orbits[i].x) elements_free(points->orbits[i].x, variables);
    }
    flint_free(points->items);
    flint_free(points->values);
    flint_free(points->orbits);
    fmpz_poly_clear(points->nonzero);
    parametrisation_clear(&points->parametrisation);
}

/* Balls. */

static void enclose_root(arb_t t, RealPoints *points, slong index, slong precision) {
    RootBracket *root = &points->items[index].root;
    arb_zero(t);
    if (arf_is_zero(&root->low) && arf_is_zero(&root->high)) return;
    bracket_refine_exact(root, points->nonzero, precision);
    bracket_get_ball(t, root, precision);
}

/* Computes the balls again, with that working precision. */
static void refine(RealPoints *points, slong index, slong precision) {
    const Parametrisation *p = &points->parametrisation;
    RealPoint *point = points->items + index;
    if (!point->balls) point->balls = _arb_vec_init(p->variables);
    point->precision = precision;
    arb_ptr t = point->balls + p->variables - 1;
    arb_t denominator;
    arb_init(denominator);
    enclose_root(t, points, index, precision);
    arb_fmpz_poly_evaluate_arb(denominator, p->derivative, t, precision);
    for (slong v = 0; v < p->variables - 1; v++) {
        arb_fmpz_poly_evaluate_arb(point->balls + v, p->numerators + v, t, precision);
        arb_div(point->balls + v, point->balls + v, denominator, precision);
    }
    arb_clear(denominator);
}

static bool are_sharp(arb_srcptr balls, slong count, slong precision) {
    for (slong v = 0; v < count; v++)
        if (!arb_is_finite(balls + v) || mag_cmp_2exp_si(arb_radref(balls + v), -precision) >= 0)
            return false;
    return true;
}

static arb_srcptr sharp_balls(RealPoints *points, slong index, slong precision) {
    const Parametrisation *p = &points->parametrisation;
    const RealPoint *point = points->items + index;
    while (!point->balls || !are_sharp(point->balls, p->variables, precision))
        refine(points, index, FLINT_MAX(2 * point->precision, precision + FIRST_BITS + p->eliminant->length));
    return point->balls;
}

void real_points_get_balls(arb_ptr x, RealPoints *points, slong index, slong precision) {
    _arb_vec_set(x, sharp_balls(points, index, precision), fmpz_mpoly_ctx_nvars(points->ring));
}

void real_points_enclose(arb_t ball, RealPoints *points, slong index, const Mpoly *f, slong precision) {
    arb_srcptr x = sharp_balls(points, index, precision);
    mpoly_evaluate_balls(ball, f, x, points->ring, precision + FIRST_BITS);
}

/* Which of some coprime factors of q, whose product is q, vanishes at the point. */
static slong vanishing_factor(RealPoints *points, slong index, const fmpz_poly_struct *const *factors,
                              slong count) {
    arb_t t;
    arb_init(t);
    slong found = 0, candidates = count;
    for (slong precision = FIRST_BITS; candidates > 1; precision *= 2) {
        enclose_root(t, points, index, precision);
        candidates = 0;
        for (slong i = 0; i < count; i++) {
            if (poly_sign_on_ball(factors[i], t, precision)) continue;
            found = i;
            candidates++;
        }
    }
    arb_clear(t);
    return found;
}

/* Signs. */

static PointValues *values_of(RealPoints *points, const Mpoly *f) {
    for (slong i = 0; i < points->value_count; i++)
        if (fmpz_mpoly_equal(&points->values[i].f, f, points->ring)) return points->values + i;
    const Parametrisation *p = &points->parametrisation;
    PointValues *values = PUSH(points->values, points->value_count);
    fmpz_mpoly_init(&values->f, points->ring);
    fmpz_poly_init(values->value);
    fmpz_poly_init(values->zeros);
    fmpz_poly_init(values->others);
    fmpz_mpoly_set(&values->f, f, points->ring);
    values->power = parametrisation_evaluate(values->value, p, f, points->ring);
    return values;
}

static bool vanishes(RealPoints *points, slong index, const Mpoly *f) {
    PointValues *values = values_of(points, f);
    if (!values->zeros->length) {
        fmpz_poly_gcd(values->zeros, values->value, points->parametrisation.eliminant);
        fmpz_poly_div(values->others, points->parametrisation.eliminant, values->zeros);
    }
    return vanishing_factor(points, index, (const fmpz_poly_struct *[]){values->zeros, values->others}, 2) ==
           0;
}

int real_points_sign(RealPoints *points, slong index, const Mpoly *f) {
    arb_t ball;
    arb_init(ball);
    for (slong precision = FIRST_BITS;; precision *= 2) {
        real_points_enclose(ball, points, index, f, precision);
        if (ball_sign(ball) || arb_is_zero(ball)) break;
        if (precision == DOUBTFUL_BITS && vanishes(points, index, f)) break;
    }
    const int sign = ball_sign(ball);
    arb_clear(ball);
    return sign;
}

/* Orbits. */

static int compare_degrees(const void *first, const void *second) {
    const fmpz_poly_struct *a = first, *b = second;
    for (slong i = a->length - 1; a->length == b->length && i >= 0; i--)
        if (!fmpz_equal(a->coeffs + i, b->coeffs + i)) return fmpz_cmp(a->coeffs + i, b->coeffs + i);
    return (int)(a->length - b->length);
}

void real_points_find_orbits(RealPoints *points) {
    if (points->orbits || points->parametrisation.eliminant->length < 2) return;
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    poly_irreducible_factors(factors, points->parametrisation.eliminant);
    qsort(factors->p, (size_t)factors->num, sizeof *factors->p, compare_degrees);
    for (slong i = 0; i < factors->num; i++) {
        Algebraic *generator = &PUSH(points->orbits, points->orbit_count)->generator;
        algebraic_init(generator);
        fmpz_poly_set(generator->minimal, factors->p + i);
    }
    fmpz_poly_factor_clear(factors);
}

/* The bracket of a root of q is one for its factor, whose sign at the low end may differ. */
PointOrbit *real_points_orbit(RealPoints *points, slong index) {
    real_points_find_orbits(points);
    const fmpz_poly_struct **factors = NEW(const fmpz_poly_struct *, points->orbit_count);
    for (slong i = 0; i < points->orbit_count; i++) factors[i] = points->orbits[i].generator.minimal;
    PointOrbit *orbit = points->orbits + vanishing_factor(points, index, factors, points->orbit_count);
    flint_free(factors);
    RootBracket *bracket = &orbit->generator.bracket;
    bracket_set(bracket, &points->items[index].root);
    arb_t low;
    arb_init(low);
    arb_set_arf(low, &bracket->low);
    bracket->low_sign = 0;
    for (slong precision = FIRST_BITS; !bracket->low_sign && field_degree(&orbit->generator) > 1;
         precision *= 2)
        bracket->low_sign = poly_sign_on_ball(orbit->generator.minimal, low, precision);
    arb_clear(low);
    return orbit;
}

const Element *orbit_coordinates(PointOrbit *orbit, const RealPoints *points) {
    const Parametrisation *p = &points->parametrisation;
    if (orbit->x) return orbit->x;
    orbit->x = elements_new(p->variables);
    Element *last = orbit->x + p->variables - 1;
    if (p->variables > 1) {
        element_set_poly(last, p->derivative, &orbit->generator);
        element_invert(last, last, &orbit->generator);
    }
    for (slong v = 0; v < p->variables - 1; v++) {
        element_set_poly(orbit->x + v, p->numerators + v, &orbit->generator);
        element_mul(orbit->x + v, orbit->x + v, last, &orbit->generator);
    }
    element_set_generator(last, &orbit->generator);
    return orbit->x;
}

/* Minimal polynomials. */

/* The number numerator(t) / denominator(t), where t is a root of the irreducible modulus. */
typedef struct {
    const fmpz_poly_struct *numerator, *denominator, *modulus;
} Quotient;

/* That of a sequence of its powers divides the reduction of its minimal polynomial, and is that as a rule. It
 * is zero where the prime divides a denominator. */
static void minimal_modulo(nmod_poly_t minimal, const Quotient *x) {
    const slong length = 2 * fmpz_poly_degree(x->modulus);
    nmod_poly_struct work[3], *modulus = work, *base = work + 1, *power = work + 2;
    for (int i = 0; i < 3; i++) nmod_poly_init(work + i, minimal->mod.n);
    fmpz_poly_get_nmod_poly(modulus, x->modulus);
    fmpz_poly_get_nmod_poly(power, x->denominator);
    if (modulus->length == x->modulus->length && invert_modulo(base, power, modulus)) {
        fmpz_poly_get_nmod_poly(power, x->numerator);
        nmod_poly_mul(base, base, power);
        nmod_poly_rem(base, base, modulus);
        nmod_poly_one(power);
        ulong *sequence = NEW(ulong, length);
        for (slong k = 0; k < length; k++) {
            sequence[k] = nmod_poly_get_coeff_ui(power, 0);
            nmod_poly_mulmod(power, power, base, modulus);
        }
        sequence_minimal_polynomial(minimal, sequence, length);
        flint_free(sequence);
    }
    for (int i = 0; i < 3; i++) nmod_poly_clear(work + i);
}

/* Only the images of the highest degree count. */
static void add_minimal_image(Lifting *lifting, const Quotient *x, ulong prime) {
    nmod_poly_t image;
    nmod_poly_init(image, prime);
    minimal_modulo(image, x);
    if (image->length > lifting->length) {
        lifting_clear(lifting);
        lifting->length = image->length;
    }
    if (image->length && image->length == lifting->length) {
        uint32_t *residues = NEW(uint32_t, image->length);
        for (slong k = 0; k < image->length; k++)
            residues[k] = (uint32_t)image->coeffs[image->length - 1 - k];
        lifting_add(lifting, prime, residues);
    }
    nmod_poly_clear(image);
}

/* The sum of coefficients[k] numerator^k denominator^(length - 1 - k), by halves. */
static void evaluate_form(fmpz_poly_t value, const fmpz *coefficients, slong length, const Quotient *x) {
    fmpz_poly_set_fmpz(value, coefficients);
    if (length == 1) return;
    const slong half = length / 2;
    fmpz_poly_t upper, power;
    fmpz_poly_init(upper);
    fmpz_poly_init(power);
    evaluate_form(value, coefficients, half, x);
    fmpz_poly_pow(power, x->denominator, (ulong)(length - half));
    fmpz_poly_mul(value, value, power);
    evaluate_form(upper, coefficients + half, length - half, x);
    fmpz_poly_pow(power, x->numerator, (ulong)half);
    fmpz_poly_mul(upper, upper, power);
    fmpz_poly_add(value, value, upper);
    fmpz_poly_clear(upper);
    fmpz_poly_clear(power);
}

static bool guess_minimal(fmpz_poly_t minimal, const Lifting *lifting, const Quotient *x) {
    fmpz *guess = _fmpz_vec_init(lifting->length + 1);
    fmpz_poly_t value, quotient;
    fmpz_poly_init(value);
    fmpz_poly_init(quotient);
    bool ok = lifting_guess(guess + 1, guess, lifting);
    if (ok) {
        fmpz_poly_zero(minimal);
        for (slong k = 0; k < lifting->length; k++)
            fmpz_poly_set_coeff_fmpz(minimal, k, guess + lifting->length - k);
        fmpz_poly_primitive_part(minimal, minimal);
        evaluate_form(value, minimal->coeffs, minimal->length, x);
        ok = fmpz_poly_divides(quotient, value, x->modulus);
    }
    fmpz_poly_clear(value);
    fmpz_poly_clear(quotient);
    _fmpz_vec_clear(guess, lifting->length + 1);
    return ok;
}

/* A polynomial that annuls the number, and has the degree of such an image, is its minimal one. */
static void find_minimal(fmpz_poly_t minimal, const Quotient *x) {
    Lifting lifting CLEARED_BY(lifting_clear) = {0};
    ulong last_prime = PRIMES_TOP;
    do {
        for (slong batches = 1 + lifting.count / (2 * BATCH); batches; batches--) {
            const Primes primes = primes_next(&last_prime);
            for (int l = 0; l < BATCH; l++) add_minimal_image(&lifting, x, primes.p[l]);
        }
    } while (!guess_minimal(minimal, &lifting, x));
}

typedef struct {
    RealPoints *points;
    slong index;
    const Mpoly *f;
    const fmpz *divisor;
} PointValue;

static void enclose_value(arb_t ball, void *context, slong precision) {
    const PointValue *value = context;
    real_points_enclose(ball, value->points, value->index, value->f, precision);
    arb_div_fmpz(ball, ball, value->divisor, precision);
}

void real_points_get_number(Algebraic *number, RealPoints *points, slong index, const Mpoly *f,
                            const fmpz_t divisor) {
    const PointOrbit *orbit = real_points_orbit(points, index);
    PointValues *values = values_of(points, f);
    if (!values->minimal) {
        values->minimal = NEW(fmpz_poly_struct, points->orbit_count);
        for (slong i = 0; i < points->orbit_count; i++) fmpz_poly_init(values->minimal + i);
    }
    fmpz_poly_struct *minimal = values->minimal + (orbit - points->orbits);
    if (!minimal->length) {
        fmpz_poly_t denominator;
        fmpz_poly_init(denominator);
        fmpz_poly_pow(denominator, points->parametrisation.derivative, (ulong)values->power);
        find_minimal(minimal, &(Quotient){.numerator = values->value,
                                          .denominator = denominator,
                                          .modulus = orbit->generator.minimal});
        fmpz_poly_clear(denominator);
    }
    fmpz_poly_t scaled;
    fmpz_poly_init(scaled);
    fmpz_poly_set_coeff_fmpz(scaled, 1, divisor);
    fmpz_poly_compose(scaled, minimal, scaled);
    fmpz_poly_primitive_part(scaled, scaled);
    algebraic_select(number, scaled, KNOWN_IRREDUCIBLE, enclose_value,
                     &(PointValue){.points = points, .index = index, .f = f, .divisor = divisor});
    fmpz_poly_clear(scaled);
}
