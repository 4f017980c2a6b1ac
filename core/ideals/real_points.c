#include "ideals/real_points.h"

#include <math.h>

#include "base/runtime.h"
#include "ideals/minimal.h"

/* A value that balls of the second precision cannot tell from 0 is tested exactly. */
enum { FIRST_BITS = 64, DOUBTFUL_BITS = 256 };
/* These affect only the time, of split_by_values and find_quotient. */
enum { SMALL_FIELD_DEGREE = 16, MANY_POINTS = 100, FEW_VALUES = 32, SPLITTING_DEGREE = 4 };

/* Splits each piece into its common factor with f, and the rest. */
static void split_pieces(RealPoints *points, const fmpz_poly_t f) {
    for (slong i = points->piece_count - 1; i >= 0; i--) {
        fmpz_poly_t common;
        fmpz_poly_init(common);
        fmpz_poly_gcd(common, points->pieces + i, f);
        if (common->length > 1 && common->length < points->pieces[i].length) {
            fmpz_poly_div(points->pieces + i, points->pieces + i, common);
            *PUSH(points->pieces, points->piece_count) = *common;
        } else {
            fmpz_poly_clear(common);
        }
    }
}

/* A coordinate with few values shows factors of q, which would otherwise be slow to isolate and to factor. */
static void split_by_values(RealPoints *points, slong variable) {
    const Parametrisation *p = &points->parametrisation;
    const FieldQuotient x = {
        .numerator = p->numerators + variable, .denominator = p->derivative, .modulus = p->eliminant};
    Mpoly *factor = mpolys_new(1, points->ring);
    fmpz_poly_t f;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(f);
    fmpz_poly_factor_init(factors);
    if (quotient_guess_relation(f, &x, FEW_VALUES)) poly_irreducible_factors(factors, f);
    for (slong i = 0; factors->num > 1 && i < factors->num; i++) {
        if (fmpz_poly_degree(factors->p + i) > SPLITTING_DEGREE) continue;
        fmpz_mpoly_set_fmpz_poly(factor, factors->p + i, variable, points->ring);
        parametrisation_evaluate(f, p, factor, points->ring);
        split_pieces(points, f);
    }
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(f);
    mpolys_free(factor, 1, points->ring);
}

static void add_point(RealPoints *points, slong piece, const RootBracket *root) {
    RealPoint *point = PUSH(points->items, points->count);
    point->piece = piece;
    bracket_init(&point->root);
    if (root) bracket_set(&point->root, root);
}

void real_points_init(RealPoints *points, Parametrisation parametrisation, const Ring *ring) {
    *points = (RealPoints){.parametrisation = parametrisation, .ring = ring, .height = INFINITY};
    if (parametrisation.eliminant->length < 2) return;
    fmpz_poly_init(PUSH(points->pieces, points->piece_count));
    fmpz_poly_primitive_part(points->pieces, parametrisation.eliminant);
    fmpz_poly_t t;
    fmpz_poly_init(t);
    fmpz_poly_set_coeff_ui(t, 1, 1);
    split_pieces(points, t);
    fmpz_poly_clear(t);
    for (slong v = 0; parametrisation.eliminant->length > MANY_POINTS && v < parametrisation.variables - 1;
         v++)
        split_by_values(points, v);
    for (slong i = 0; i < points->piece_count; i++) {
        RootBrackets roots CLEARED_BY(brackets_clear) = {0};
        if (fmpz_is_zero(points->pieces[i].coeffs)) add_point(points, i, NULL);
        else roots_isolate_exact(&roots, points->pieces + i, ROOTS_ALL);
        for (slong j = 0; j < roots.count; j++) add_point(points, i, roots.items + j);
    }
}

static void values_clear(PointValues *values, const RealPoints *points) {
    for (slong i = 0; values->conjugates && i < points->orbit_count; i++)
        algebraics_clear(values->conjugates + i);
    flint_free(values->conjugates);
    fmpz_clear(&values->divisor);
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
    for (slong i = 0; i < points->piece_count; i++) fmpz_poly_clear(points->pieces + i);
    flint_free(points->pieces);
    parametrisation_clear(&points->parametrisation);
}

/* Balls. */

static void enclose_root(arb_t t, RealPoints *points, slong index, slong precision) {
    RootBracket *root = &points->items[index].root;
    arb_zero(t);
    if (arf_is_zero(&root->low) && arf_is_zero(&root->high)) return;
    bracket_refine_exact(root, points->pieces + points->items[index].piece, precision);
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

static PointValues *values_of(RealPoints *points, const Mpoly *f, const fmpz_t divisor) {
    for (slong i = 0; i < points->value_count; i++)
        if (fmpz_mpoly_equal(&points->values[i].f, f, points->ring) &&
            fmpz_equal(&points->values[i].divisor, divisor))
            return points->values + i;
    const Parametrisation *p = &points->parametrisation;
    PointValues *values = PUSH(points->values, points->value_count);
    fmpz_mpoly_init(&values->f, points->ring);
    fmpz_poly_init(values->value);
    fmpz_poly_init(values->zeros);
    fmpz_poly_init(values->others);
    fmpz_set(&values->divisor, divisor);
    fmpz_mpoly_set(&values->f, f, points->ring);
    values->power = parametrisation_evaluate(values->value, p, f, points->ring);
    return values;
}

static bool vanishes(RealPoints *points, slong index, const Mpoly *f) {
    PointValues *values = values_of(points, f, &(const fmpz){1});
    if (!values->zeros->length) {
        fmpz_poly_gcd(values->zeros, values->value, points->parametrisation.eliminant);
        fmpz_poly_div(values->others, points->parametrisation.eliminant, values->zeros);
    }
    return vanishing_factor(points, index, (const fmpz_poly_struct *[]){values->zeros, values->others}, 2) ==
           0;
}

static void find_first_balls(void *points, slong index) { sharp_balls(points, index, FIRST_BITS); }

int real_points_sign(RealPoints *points, slong index, const Mpoly *f) {
    /* A sign is asked of every point as a rule, and their first balls cost most. */
    if (!points->items[index].balls) parallel_for(points->count, find_first_balls, points, SHARE_IF_SLOW);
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
    if (points->orbits || !points->piece_count) return;
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    for (slong i = 0; i < points->piece_count; i++) {
        fmpz_poly_factor_t own;
        fmpz_poly_factor_init(own);
        poly_irreducible_factors(own, points->pieces + i);
        fmpz_poly_factor_concat(factors, own);
        fmpz_poly_factor_clear(own);
    }
    qsort(factors->p, (size_t)factors->num, sizeof *factors->p, compare_degrees);
    for (slong i = 0; i < factors->num; i++) {
        Algebraic *generator = &PUSH(points->orbits, points->orbit_count)->generator;
        algebraic_init(generator);
        fmpz_poly_set(generator->minimal, factors->p + i);
    }
    fmpz_poly_factor_clear(factors);
}

/* The bracket of a root of a piece is one for its factor, whose sign at the low end may differ. */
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

/* Numbers. */

/* f on an orbit, as a quotient of polynomials in t. In a small field they are far shorter once they are
 * reduced. */
static void find_quotient(fmpz_poly_t numerator, fmpz_poly_t denominator, const RealPoints *points,
                          const PointValues *values, PointOrbit *orbit) {
    if (field_degree(&orbit->generator) > SMALL_FIELD_DEGREE) {
        fmpz_poly_set(numerator, values->value);
        fmpz_poly_pow(denominator, points->parametrisation.derivative, (ulong)values->power);
        return;
    }
    Element *value = elements_new(1);
    mpoly_evaluate_elements(value, &values->f, orbit_coordinates(orbit, points), &orbit->generator,
                            points->ring);
    fmpq_poly_get_numerator(numerator, value);
    fmpz_poly_set_fmpz(denominator, value->den);
    elements_free(value, 1);
}

/* The real values of f / divisor on an orbit. */
static void find_conjugates(Algebraics *conjugates, const RealPoints *points, const PointValues *values,
                            PointOrbit *orbit) {
    fmpz_poly_t numerator, denominator, minimal;
    fmpz_poly_init(numerator);
    fmpz_poly_init(denominator);
    fmpz_poly_init(minimal);
    find_quotient(numerator, denominator, points, values, orbit);
    fmpz_poly_scalar_mul_fmpz(denominator, denominator, &values->divisor);
    const double degree = (double)FLINT_MAX(fmpz_mpoly_total_degree_si(&values->f, points->ring), 1);
    const double height = mpoly_log_length(&values->f) + (double)fmpz_bits(&values->divisor) +
                          degree * points->height / (double)field_degree(&orbit->generator);
    quotient_minimal_polynomial(minimal, &(FieldQuotient){.numerator = numerator,
                                                          .denominator = denominator,
                                                          .modulus = orbit->generator.minimal,
                                                          .height = height});
    algebraics_add_conjugates(conjugates, minimal, ROOTS_ALL);
    fmpz_poly_clear(numerator);
    fmpz_poly_clear(denominator);
    fmpz_poly_clear(minimal);
}

void real_points_get_number(Algebraic *number, RealPoints *points, slong index, const Mpoly *f,
                            const fmpz_t divisor) {
    PointOrbit *orbit = real_points_orbit(points, index);
    PointValues *values = values_of(points, f, divisor);
    if (!values->conjugates) values->conjugates = NEW(Algebraics, points->orbit_count);
    Algebraics *conjugates = values->conjugates + (orbit - points->orbits);
    if (!conjugates->count) find_conjugates(conjugates, points, values, orbit);
    arb_ptr ball = _arb_vec_init(2), other = ball + 1;
    slong found = 0, candidates = conjugates->count;
    for (slong precision = FIRST_BITS; candidates > 1; precision *= 2) {
        real_points_enclose(ball, points, index, f, precision);
        arb_div_fmpz(ball, ball, divisor, precision);
        candidates = 0;
        for (slong i = 0; i < conjugates->count; i++) {
            algebraic_get_ball(other, conjugates->items + i, precision);
            if (!arb_overlaps(ball, other)) continue;
            found = i;
            candidates++;
        }
    }
    algebraic_set(number, conjugates->items + found);
    _arb_vec_clear(ball, 2);
}
