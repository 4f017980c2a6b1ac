#include "ideals/height.h"

#include <math.h>

/* A grouping with more multi-indices than this is not tried, and no more variables are tried apart. */
enum { MOST_STATES = 1 << 16, MOST_SINGLED_OUT = 64 };

/* Covers the rounding of sums and products of positive doubles, far fewer than 10^9 in any chain. */
static const double ROUNDING_MARGIN = 1 + 1e-6;

/* The multi-index with entries a_j <= sizes[j] is numbered by the sum of the a_j strides[j]. */
typedef struct {
    slong count, states;
    slong *sizes, *strides;
} Grouping;

static bool has_lower(const Grouping *g, slong state, slong j) {
    return state / g->strides[j] % (g->sizes[j] + 1);
}

/* A coefficient of the product of a polynomial in theta and the linear form with these weights. */
static double times_linear(const double *table, const double *weights, const Grouping *g, slong state) {
    double sum = 0;
    for (slong j = 0; j < g->count; j++)
        if (weights[j] > 0 && has_lower(g, state, j)) sum += weights[j] * table[state - g->strides[j]];
    return sum;
}

static void find_degrees(double *degrees, const Mpoly *f, const slong *groups, slong count,
                         const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    ulong *exponents = NEW(ulong, variables + count), *sums = exponents + variables;
    for (slong j = 0; j < count; j++) degrees[j] = 0;
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        for (slong j = 0; j < count; j++) sums[j] = 0;
        for (slong v = 0; v < variables; v++) sums[groups[v]] += exponents[v];
        for (slong j = 0; j < count; j++) degrees[j] = fmax(degrees[j], (double)sums[j]);
    }
    flint_free(exponents);
}

/* log2 of the sum of the coefficients' sizes, up to rounding. */
static double log_length(const Mpoly *f) {
    fmpz_t sum, size;
    fmpz_init(sum);
    fmpz_init(size);
    for (slong t = 0; t < f->length; t++) {
        fmpz_abs(size, f->coeffs + t);
        fmpz_add(sum, sum, size);
    }
    const double bits = fmpz_dlog(sum) / log(2);
    fmpz_clear(sum);
    fmpz_clear(size);
    return bits;
}

/* The tables bound the coefficients of the products b and h of G4, for every subset of the equations
 * so far. */
static double bound_for_grouping(const Ideal *ideal, const slong *groups, const Grouping *g,
                                 const Ring *ring) {
    double *bezout = NEW(double, 2 * g->states + g->count), *height = bezout + g->states,
           *degrees = height + g->states;
    bezout[0] = 1;
    for (const Mpoly *f = ideal->polys; f < ideal->polys + ideal->count; f++) {
        const double bits = log_length(f);
        find_degrees(degrees, f, groups, g->count, ring);
        for (slong a = g->states - 1; a >= 0; a--) {
            height[a] = fmax(height[a], bits * bezout[a] + times_linear(height, degrees, g, a));
            bezout[a] = fmax(bezout[a], times_linear(bezout, degrees, g, a));
        }
    }
    double bound = 0;
    for (slong j = 0; j < g->count; j++) degrees[j] = 1;
    for (slong a = 0; a < g->states; a++)
        bound = fmax(bound, log2((double)fmpz_mpoly_ctx_nvars(ring)) * bezout[a] +
                                times_linear(height, degrees, g, a));
    flint_free(bezout);
    return bound * ROUNDING_MARGIN;
}

static double bound_for_groups(const Ideal *ideal, const slong *groups, const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    Grouping g = {.states = 1};
    for (slong v = 0; v < variables; v++) g.count = FLINT_MAX(g.count, groups[v] + 1);
    g.sizes = NEW(slong, 2 * g.count);
    g.strides = g.sizes + g.count;
    for (slong v = 0; v < variables; v++) g.sizes[groups[v]]++;
    for (slong j = 0; j < g.count && g.states <= MOST_STATES; j++) {
        g.strides[j] = g.states;
        g.states *= g.sizes[j] + 1;
    }
    const double bound = g.states <= MOST_STATES ? bound_for_grouping(ideal, groups, &g, ring) : INFINITY;
    flint_free(g.sizes);
    return bound;
}

double ideal_height_bound(const Ideal *ideal, const slong *groups, const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    slong *own = NEW(slong, variables);
    double bound = bound_for_groups(ideal, own, ring);
    if (groups) bound = fmin(bound, bound_for_groups(ideal, groups, ring));
    for (slong v = 0; v < FLINT_MIN(variables, MOST_SINGLED_OUT); v++) {
        own[v] = 1;
        bound = fmin(bound, bound_for_groups(ideal, own, ring));
        own[v] = 0;
    }
    flint_free(own);
    return bound;
}

bool ideal_has_bezout_number(const Ideal *ideal, slong number, const Ring *ring) {
    slong product = 1;
    for (slong i = 0; i < ideal->count && product <= number; i++)
        product *= fmpz_mpoly_total_degree_si(ideal->polys + i, ring);
    return ideal->count == fmpz_mpoly_ctx_nvars(ring) && product == number;
}
