#include "spectral/betti.h"

#include "floating/verified_inertia.h"
#include "spectral/affine.h"
#include "spectral/homogeneous.h"
#include "spectral/wedges.h"

/* Whether the convex constraints leave no direction in which to recede, though their quadratic parts all
 * vanish on one line: along it, one of them must grow in each direction. */
static bool is_capped(const System *s) {
    fmpz_mat_struct *work = matrices_new(3, s->n - 1), *sum = work + 1, *line = work + 2;
    int *sides = NEW(int, s->count), growth = 0;
    for (slong i = 0; i < s->count; i++) {
        const int allowed = system_required_signs(s, i);
        matrix_drop_first(work, s->forms + i, 1);
        const Inertia inertia = matrix_inertia(work);
        if (!(allowed & SIGN_POSITIVE) && !inertia.negative) sides[i] = 1;
        else if (!(allowed & SIGN_NEGATIVE) && !inertia.positive) sides[i] = -1;
        fmpz_mat_scalar_addmul_si(sum, work, sides[i]);
    }
    matrix_kernel(line, sum);
    fmpz_t slope;
    fmpz_init(slope);
    for (slong i = 0; line->c == 1 && i < s->count; i++) {
        fmpz_zero(slope);
        for (slong k = 1; k < s->n; k++) fmpz_addmul(slope, AT(s->forms + i, 0, k), AT(line, k - 1, 0));
        growth |= sign_bit(sides[i] * fmpz_sgn(slope));
    }
    fmpz_clear(slope);
    flint_free(sides);
    matrices_free(work, 3);
    return (growth & SIGNS_NE) == SIGNS_NE;
}

/* Each of the next three proves its own hypothesis, and returns false if it cannot. `b` stays {0} then, and
 * also if the projective set is declined. */

/* B12 (a). */
static bool try_as_projective(BettiBounds *b, const System *s, CurveTracer *tracer, Error *why) {
    if (!misses_infinity(s, tracer)) return false;
    homogeneous_betti(b, s, SPACE_PROJECTIVE, tracer, why);
    return true;
}

/* B12 (b): a bounded set is open and closed in the projective set of its homogenisation. */
static bool try_as_bounded(BettiBounds *b, const System *s, CurveTracer *tracer, Error *why) {
    if (!is_capped(s)) return false;
    System whole = system_on_sphere(s), top = system_at_infinity(s);
    system_normalise(&top);
    BettiBounds at_infinity = {0};
    const bool known = homogeneous_betti(&at_infinity, &top, SPACE_PROJECTIVE, tracer, why) &&
                       homogeneous_betti(b, &whole, SPACE_PROJECTIVE, tracer, why);
    for (slong i = 0; known && i < at_infinity.count; i++) {
        b->low[i] = FLINT_MAX(0, b->low[i] - at_infinity.high[i]);
        b->high[i] -= at_infinity.low[i];
    }
    betti_bounds_clear(&at_infinity);
    system_clear(&whole);
    system_clear(&top);
    return true;
}

/* B12 (c): in R^k, the classes of degree k - 1 - i of a bounded set are its complement's reduced ones. */
static bool try_as_complement(BettiBounds *b, const System *s, CurveTracer *tracer, Error *why) {
    System rest CLEARED_BY(system_clear) = system_copy(s);
    formula_negate(&rest.formula);
    system_normalise(&rest);
    System top CLEARED_BY(system_clear) = system_at_infinity(&rest);
    const bool is_bounded = has_definite_combination(&top);
    BettiBounds dual;
    if (is_bounded && homogeneous_betti(&dual, &rest, SPACE_PROJECTIVE, tracer, why)) {
        *b = betti_bounds_new(s->n);
        for (slong i = 0, k = s->n - 1; i < k; i++) {
            b->low[i] = dual.low[k - 1 - i] + (i == 0);
            b->high[i] = dual.high[k - 1 - i] + (i == 0);
        }
        betti_bounds_clear(&dual);
    }
    return is_bounded;
}

static bool affine_betti(BettiBounds *b, const System *s, CurveTracer *tracer, Error *why) {
    if (s->count == 1) {
        *b = one_quadric_betti(s);
    } else if (system_span(s) <= 2) {
        if (!try_as_projective(b, s, tracer, why)) *b = two_quadrics_betti(s, why);
    } else if (at_most_three_forms(s, why) && !try_as_bounded(b, s, tracer, why) &&
               !try_as_complement(b, s, tracer, why) && !try_as_projective(b, s, tracer, why)) {
        fail(why, "the set has three quadrics, and neither it nor its complement is proved bounded");
    }
    return b->count > 0;
}

bool pencil_betti(BettiBounds *b, const System *s, CurveTracer *tracer, Error *why) {
    *b = (BettiBounds){0};
    if (s->parameter != PARAMETER_NONE)
        return fail(why, "the pencil gives Betti numbers only for rational coefficients");
    return s->space == SPACE_AFFINE ? affine_betti(b, s, tracer, why)
                                    : homogeneous_betti(b, s, s->space, tracer, why);
}
