/* From a coordinate defined over earlier ones to a number with its minimal polynomial. */
#include "numbers/point.h"

/* The real roots of a non-zero multiple of f(earlier coordinates, y), where y is variable `level`. */
static bool norm_roots(Algebraics *roots, const Mpoly *f, const Algebraic *earlier, slong level,
                       const Ring *ring, Error *error) {
    Mpoly *work = mpolys_new(3, ring), *norm = work, *minimal = work + 1, *next = work + 2;
    bool ok = true;
    fmpz_mpoly_set(norm, f, ring);
    for (slong v = level - 1; ok && v >= 0; v--) {
        fmpz_mpoly_set_fmpz_poly(minimal, earlier[v].minimal, v, ring);
        /* A conjugate point may annul f, which leaves a power of this polynomial as a factor. */
        while (fmpz_mpoly_divides(next, norm, minimal, ring)) fmpz_mpoly_swap(norm, next, ring);
        if (fmpz_mpoly_degree_si(norm, v, ring) <= 0) continue;
        ok = mpoly_resultant(next, norm, minimal, v, ring, error);
        fmpz_mpoly_swap(norm, next, ring);
    }
    fmpz_poly_t dense;
    fmpz_poly_init(dense);
    if (ok && fmpz_mpoly_get_fmpz_poly(dense, norm, level, ring)) algebraic_real_roots(roots, dense);
    fmpz_poly_clear(dense);
    mpolys_free(work, 3, ring);
    return ok;
}

/* Removes the candidates that lie outside a ball. */
static void keep_inside(Algebraics *candidates, const arb_t ball, slong precision) {
    arb_t candidate;
    arb_init(candidate);
    slong kept = 0;
    for (slong i = 0; i < candidates->count; i++) {
        algebraic_get_ball(candidate, candidates->items + i, precision);
        if (arb_overlaps(candidate, ball)) candidates->items[kept++] = candidates->items[i];
        else algebraic_clear(candidates->items + i);
    }
    candidates->count = kept;
    arb_clear(candidate);
}

/* The root of f over the first `level` coordinates that equals numerator / denominator. */
static bool identify(Algebraic *value, const Mpoly *f, const Algebraic *earlier, slong level,
                     const Mpoly *numerator, const Mpoly *denominator, Point *point, Error *error) {
    Algebraics candidates = {0};
    arb_t ball, divisor;
    arb_init(ball);
    arb_init(divisor);
    bool ok = norm_roots(&candidates, f, earlier, level, point->ring, error);
    for (slong precision = 32; candidates.count > 1; precision *= 2) {
        point_evaluate(ball, numerator, point, precision);
        point_evaluate(divisor, denominator, point, precision);
        arb_div(ball, ball, divisor, precision);
        keep_inside(&candidates, ball, precision);
    }
    if (candidates.count) algebraic_set(value, candidates.items);
    else if (ok) ok = fail(error, "internal error: an algebraic number is no root of its norm");
    algebraics_clear(&candidates);
    arb_clear(ball);
    arb_clear(divisor);
    return ok;
}

bool point_export(Algebraics *numbers, Point *point, Error *error) {
    const slong first = numbers->count;
    Mpoly *work = mpolys_new(2, point->ring);
    bool ok = true;
    fmpz_mpoly_one(work + 1, point->ring);
    for (slong level = 0; ok && level < point->count; level++) {
        const Coordinate *c = &point->axes[level].at;
        algebraics_push(numbers, &c->number);
        if (c->absolute) continue;
        fmpz_mpoly_gen(work, level, point->ring);
        ok = identify(numbers->items + first + level, c->poly, numbers->items + first, level, work, work + 1,
                      point, error);
    }
    mpolys_free(work, 2, point->ring);
    return ok;
}

bool point_quotient(Algebraic *value, const Mpoly *numerator, const Mpoly *denominator, Point *point,
                    Error *error) {
    if (!point_sign(denominator, point)) return fail(error, "division by zero");
    const Ring *ring = point->ring;
    Algebraics numbers = {0};
    fmpz_mpoly_t f;
    fmpz_mpoly_init(f, ring);
    fmpz_mpoly_gen(f, point->count, ring);
    fmpz_mpoly_mul(f, f, denominator, ring);
    fmpz_mpoly_sub(f, f, numerator, ring);
    const bool ok = point_export(&numbers, point, error) &&
                    identify(value, f, numbers.items, point->count, numerator, denominator, point, error);
    fmpz_mpoly_clear(f, ring);
    algebraics_clear(&numbers);
    return ok;
}
