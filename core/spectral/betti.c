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

/* A bounded set is open and closed in the projective set of its homogenisation. */
static bool bounded_betti(BettiBounds *b, const System *affine, Error *why) {
    System whole = system_on_sphere(affine), top = system_at_infinity(affine);
    system_normalise(&top);
    BettiBounds at_infinity = {0};
    const bool known = homogeneous_betti(&at_infinity, &top, SPACE_PROJECTIVE, why) &&
                       homogeneous_betti(b, &whole, SPACE_PROJECTIVE, why);
    for (slong i = 0; known && i < at_infinity.count; i++) {
        b->low[i] = FLINT_MAX(0, b->low[i] - at_infinity.high[i]);
        b->high[i] -= at_infinity.low[i];
    }
    betti_bounds_clear(&at_infinity);
    system_clear(&whole);
    system_clear(&top);
    return known;
}

/* Alexander duality in R^k: the complement of a bounded set has its classes of degree k - 1 - i as reduced
 * ones. */
static void complement_bounded(BettiBounds *b) {
    const slong k = b->count - 1;
    BettiBounds dual = betti_bounds_new(b->count);
    for (slong i = 0; i < k; i++) {
        dual.low[i] = b->low[k - 1 - i] + (i == 0);
        dual.high[i] = b->high[k - 1 - i] + (i == 0);
    }
    betti_bounds_clear(b);
    *b = dual;
}

static bool three_quadrics_betti(BettiBounds *b, const System *s, Error *why) {
    if (is_capped(s)) return bounded_betti(b, s, why);
    System rest = system_copy(s);
    formula_negate(&rest.formula);
    system_normalise(&rest);
    System top = system_at_infinity(&rest);
    bool known;
    if (has_definite_combination(&top)) {
        known = homogeneous_betti(b, &rest, SPACE_PROJECTIVE, why);
        if (known) complement_bounded(b);
    } else if (misses_infinity(s)) {
        known = homogeneous_betti(b, s, SPACE_PROJECTIVE, why);
    } else {
        known = fail(why, "the set has three quadrics, and neither it nor its complement is proved bounded");
    }
    system_clear(&top);
    system_clear(&rest);
    return known;
}

static bool affine_betti(BettiBounds *b, const System *s, Error *why) {
    if (system_span(s) > 2) return at_most_three_forms(s, why) && three_quadrics_betti(b, s, why);
    if (s->count != 1 && misses_infinity(s)) return homogeneous_betti(b, s, SPACE_PROJECTIVE, why);
    *b = betti_bounds_new(s->n);
    if (s->count == 1) one_quadric_betti(b, s);
    else if (!two_quadrics_betti(b, s, why)) betti_bounds_clear(b);
    return b->count > 0;
}

bool pencil_betti(BettiBounds *b, const System *s, Error *why) {
    *b = (BettiBounds){0};
    if (s->parameter != PARAMETER_NONE)
        return fail(why, "the pencil gives Betti numbers only for rational coefficients");
    return s->space == SPACE_AFFINE ? affine_betti(b, s, why) : homogeneous_betti(b, s, s->space, why);
}
