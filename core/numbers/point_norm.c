/* From a coordinate defined over earlier ones to a number with its minimal polynomial. */
#include "numbers/field_factor.h"
#include "numbers/point.h"

bool point_norm(fmpz_poly_t norm, const Mpoly *f, const Algebraic *earlier, slong level, const Ring *ring,
                Error *error) {
    Mpoly *rest = mpolys_new(1, ring);
    bool ok = true;
    fmpz_mpoly_set(rest, f, ring);
    for (slong v = level - 1; ok && v >= 0; v--) ok = mpoly_take_norm(rest, v, earlier + v, ring, error);
    ok = ok && ((fmpz_mpoly_get_fmpz_poly(norm, rest, level, ring) && norm->length) ||
                fail(error, "internal error: a norm vanishes"));
    mpolys_free(rest, 1, ring);
    return ok;
}

typedef struct {
    const Mpoly *numerator, *denominator;
    Point *point;
} Quotient;

static void enclose_quotient(arb_t ball, void *context, slong precision) {
    const Quotient *quotient = context;
    arb_t divisor;
    arb_init(divisor);
    point_evaluate(ball, quotient->numerator, quotient->point, precision);
    point_evaluate(divisor, quotient->denominator, quotient->point, precision);
    arb_div(ball, ball, divisor, precision);
    arb_clear(divisor);
}

static bool identify(Algebraic *value, const fmpz_poly_t norm, Reducibility reducibility, Quotient quotient,
                     Error *error) {
    return algebraic_select(value, norm, reducibility, enclose_quotient, &quotient) ||
           fail(error, "internal error: an algebraic number is no root of its norm");
}

bool point_export(Algebraics *numbers, Point *point, Error *error) {
    const slong first = numbers->count;
    Mpoly *work = mpolys_new(2, point->ring);
    fmpz_poly_t norm;
    fmpz_poly_init(norm);
    bool ok = true;
    fmpz_mpoly_one(work + 1, point->ring);
    for (slong level = 0; ok && level < point->count; level++) {
        const Coordinate *c = &point->axes[level].at;
        algebraics_push(numbers, &c->number);
        if (c->absolute) continue;
        fmpz_mpoly_gen(work, level, point->ring);
        ok = point_norm(norm, c->poly, numbers->items + first, level, point->ring, error) &&
             identify(numbers->items + first + level, norm, MAY_BE_REDUCIBLE,
                      (Quotient){.numerator = work, .denominator = work + 1, .point = point}, error);
    }
    fmpz_poly_clear(norm);
    mpolys_free(work, 2, point->ring);
    return ok;
}

/* Factoring recombines the factors modulo a prime. With more than these, as for a sum of nine square roots,
 * that does not end; with few, as for most numbers, any degree will do. */
static bool is_hard_to_factor(const fmpz_poly_t f) {
    nmod_poly_t reduced;
    nmod_poly_factor_t factors;
    nmod_poly_init(reduced, SMALL_PRIME);
    nmod_poly_factor_init(factors);
    fmpz_poly_get_nmod_poly(reduced, f);
    if (reduced->length > LIMIT_FIELD_DEGREE + 1) nmod_poly_factor(factors, reduced);
    const bool hard = factors->num > LIMIT_FIELD_DEGREE / 2;
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(reduced);
    return hard;
}

bool point_quotient(Algebraic *value, const Mpoly *numerator, const Mpoly *denominator, Point *point,
                    Error *error) {
    if (!point_sign(denominator, point)) return fail(error, "division by zero");
    const Ring *ring = point->ring;
    Algebraics numbers = {0};
    fmpz_mpoly_t f;
    fmpz_poly_t norm;
    fmpz_mpoly_init(f, ring);
    fmpz_poly_init(norm);
    fmpz_mpoly_gen(f, point->count, ring);
    fmpz_mpoly_mul(f, f, denominator, ring);
    fmpz_mpoly_sub(f, f, numerator, ring);
    bool ok =
        point_export(&numbers, point, error) && point_norm(norm, f, numbers.items, point->count, ring, error);
    if (ok) {
        /* Over numbers whose degrees multiply, the norm is a power of the minimal polynomial (N1). */
        poly_squarefree_part(norm);
        const JointDegree degree = joint_degree(numbers.items, numbers.count);
        const Quotient quotient = {.numerator = numerator, .denominator = denominator, .point = point};
        if (degree == DEGREE_ABOVE_LIMIT && is_hard_to_factor(norm)) ok = refuse_degree(error);
        else
            ok = identify(value, norm, degree == DEGREE_IS_PRODUCT ? KNOWN_IRREDUCIBLE : MAY_BE_REDUCIBLE,
                          quotient, error);
    }
    fmpz_poly_clear(norm);
    fmpz_mpoly_clear(f, ring);
    algebraics_clear(&numbers);
    return ok;
}
