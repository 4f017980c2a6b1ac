/* The ordinary chi is that of a compact retract (Hardt's triviality): each strict Q < 0 becomes
 * Q <= -eps, and an affine set is cut to a box whose sides grow infinitely fast, one after another.
 * Such a side lies beyond every section of its level only if the level's factors are monic. Where they are
 * not, a shear makes them so; or, as that would fill in a sparse system, walls x = +-1/eps bound the level.
 * A real parameter may annul any leading coefficient, so with one every level gets walls. */
#include "cad/direct.h"

#include "cad/affine_chart.h"
#include "cad/integrate.h"
#include "cad/line.h"

/* A system with more of the possible terms than this loses little by a shear. It affects only the time:
 * to fit it, compare the two remedies on random systems of rising density. */
static const double SPARSE_SHARE = 0.36;

typedef struct {
    AffineChart chart;
    Formula formula;
    Factored *walls; /* +-eps x - 1, which must be <= 0 */
    slong wall_count;
} Region;

typedef enum { REMEDY_NONE, REMEDY_SHEAR, REMEDY_WALLS, REMEDY_ALL_WALLS, REMEDY_GIVE_UP } Remedy;

static bool has_real_parameter(const PolySet *s) {
    return (parameter_is_compound(s->parameter) ? s->parameter->beside : s->parameter) == PARAMETER_REAL;
}

static bool truth_value(void *context, Cell *cell, slong *value) {
    const Region *region = context;
    *value = 0;
    for (slong i = 0; i < region->wall_count; i++)
        if (cell_sign(cell, region->walls + i) == 1) return true;
    const int truth = cell_truth(cell, &region->formula, region->chart.factored, region->chart.set->count);
    *value = truth > 0;
    return truth >= 0;
}

/* Makes Q < 0 of degree d into Q + eps |x|^d <= 0, or in affine space Q + eps <= 0; and Q > 0 likewise. On
 * the sphere the formula is symmetric, so that d is even. */
static void shift_strict_forms(AffineChart *chart) {
    const PolySet *set = chart->set;
    const Ring *ring = &chart->cad.ring;
    Mpoly *norm = mpolys_new(3, ring), *eps = norm + 1, *term = norm + 2;
    fmpz_mpoly_one(norm, ring);
    fmpz_mpoly_gen(eps, chart->first - 1, ring);
    for (slong v = chart->first; set->space != SPACE_AFFINE && v < chart->cad.depth; v++) {
        fmpz_mpoly_gen(term, v, ring);
        fmpz_mpoly_mul(term, term, term, ring);
        fmpz_mpoly_add(norm, norm, term, ring);
    }
    for (slong f = 0; f < set->count; f++) {
        const int signs = poly_set_required_signs(set, f);
        if (signs != SIGN_NEGATIVE && signs != SIGN_POSITIVE) continue;
        fmpz_mpoly_pow_ui(term, norm, (ulong)poly_set_degree(set, f) / 2, ring);
        fmpz_mpoly_mul(term, term, eps, ring);
        (signs == SIGN_NEGATIVE ? fmpz_mpoly_add : fmpz_mpoly_sub)(chart->polys + f, chart->polys + f, term,
                                                                   ring);
    }
    mpolys_free(norm, 3, ring);
}

/* Whether the terms of highest degree in the x survive in a direction. Then the leading
 * coefficient along that direction is free of the x. */
static bool grows_along(const AffineChart *chart, const Mpoly *f, const slong *direction) {
    const Ring *ring = &chart->cad.ring;
    ulong exponents[MAX_LEVELS];
    ulong top = 0;
    fmpz_mpoly_t leading;
    fmpz_t value;
    fmpz_mpoly_init(leading, ring);
    fmpz_init(value);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        fmpz_set(value, f->coeffs + t);
        ulong degree = 0;
        for (slong v = chart->first; v < chart->cad.depth; v++)
            for (; exponents[v]; exponents[v]--, degree++) fmpz_mul_si(value, value, direction[v]);
        if (degree > top) {
            top = degree;
            fmpz_mpoly_zero(leading, ring);
        }
        if (degree == top) fmpz_mpoly_push_term_fmpz_ui(leading, value, exponents, ring);
    }
    mpoly_collect(leading, ring);
    const bool grows = leading->length > 0;
    fmpz_mpoly_clear(leading, ring);
    fmpz_clear(value);
    return grows;
}

/* Noether's shear x_j += c_j x_level, j < level, which makes the factors up to that level monic in it.
 * It commutes with the projections above. */
static void shear(AffineChart *chart, slong level) {
    const Cad *cad = &chart->cad;
    const Ring *ring = &cad->ring;
    slong direction[MAX_LEVELS] = {0};
    uint64_t seed = 1;
    direction[level] = 1;
    bool found = false;
    for (slong attempt = 0; !found; attempt++) {
        for (slong v = chart->first; v < level; v++) direction[v] = random_signed(&seed, 1 + attempt / 12);
        found = true;
        for (slong v = chart->first; v <= level; v++)
            for (slong i = 0; found && i < cad->levels[v].count; i++)
                found = grows_along(chart, cad->levels[v].factors[i].poly, direction);
    }
    Mpoly *images = mpolys_new(cad->depth + 1, ring), *step = images + cad->depth;
    for (slong v = 0; v < cad->depth; v++) {
        fmpz_mpoly_gen(images + v, v, ring);
        fmpz_mpoly_gen(step, level, ring);
        fmpz_mpoly_scalar_mul_si(step, step, v < level ? direction[v] : 0, ring);
        fmpz_mpoly_add(images + v, images + v, step, ring);
    }
    for (slong i = 0; i < chart->set->count; i++)
        mpoly_compose(chart->polys + i, chart->polys + i, images, ring, ring);
    mpolys_free(images, cad->depth + 1, ring);
}

static bool add_walls(Region *region, slong level, Error *error) {
    AffineChart *chart = &region->chart;
    const Ring *ring = &chart->cad.ring;
    ulong exponents[MAX_LEVELS] = {0};
    exponents[level] = exponents[chart->first - 1] = 1;
    fmpz_mpoly_t wall;
    fmpz_mpoly_init(wall, ring);
    fmpz_mpoly_set_si(wall, -1, ring);
    bool ok = true;
    for (slong side = -1; ok && side <= 1; side += 2) {
        fmpz_mpoly_set_coeff_si_ui(wall, side, exponents, ring);
        ok = cad_add(&chart->cad, PUSH(region->walls, region->wall_count), wall, error);
    }
    fmpz_mpoly_clear(wall, ring);
    return ok;
}

static bool project(Region *region, Remedy remedy, bool *gave_up, Error *error) {
    AffineChart *chart = &region->chart;
    Cad *cad = &chart->cad;
    if (!affine_chart_add(chart, error)) return false;
    for (slong level = cad->depth - 1; level >= 0; level--) {
        if (remedy == REMEDY_ALL_WALLS) {
            if (level >= chart->first && !add_walls(region, level, error)) return false;
        } else if (remedy != REMEDY_NONE && level > chart->first &&
                   !cad_level_is_monic(cad, level, chart->first)) {
            if (remedy == REMEDY_GIVE_UP) return *gave_up = true;
            if (remedy == REMEDY_SHEAR) {
                shear(chart, level);
                cad_reset(cad);
                return project(region, remedy, gave_up, error);
            }
            if (!add_walls(region, level, error)) return false;
        }
        if (!cad_project_level(cad, level, error)) return false;
    }
    return true;
}

static bool integrate_chart(Steps *sum, const PolySet *s, slong origin, Question question, Remedy remedy,
                            Error *error) {
    const bool shifted = question == ASK_CHI && !formula_is_closed(&s->formula);
    const bool walled = remedy == REMEDY_WALLS || remedy == REMEDY_ALL_WALLS;
    Region region = {0};
    AffineChart *chart = &region.chart;
    if (!affine_chart_init(chart, s, origin, shifted || walled ? CAD_WITH_EPS : CAD_WITHOUT_EPS, error))
        return false;
    region.formula = formula_copy(&s->formula);
    if (shifted) {
        formula_close(&region.formula);
        shift_strict_forms(chart);
    }
    bool gave_up = false;
    bool ok = project(&region, remedy, &gave_up, error);
    const Integrand truth = {.value = truth_value, .context = &region, .boxed = remedy != REMEDY_NONE};
    if (ok && parameter_is_compound(s->parameter) && has_real_parameter(s))
        ok = cad_integrate_after_number(sum, &chart->cad, &truth, error);
    else if (ok && !gave_up) cad_integrate(sum, &chart->cad, &truth);
    formula_clear(&region.formula);
    factored_free(region.walls, region.wall_count);
    affine_chart_clear(chart);
    return gave_up ? integrate_chart(sum, s, origin, question, REMEDY_WALLS, error) : ok;
}

static bool is_dense(const PolySet *s) {
    double terms = 0, possible = 0;
    for (slong i = 0; i < s->count; i++) {
        double monomials = 1;
        for (slong d = FLINT_MAX(poly_set_degree(s, i), 2); d > 0; d--)
            monomials *= (double)(s->variables + d) / (double)d;
        terms += (double)s->polys[i].length;
        possible += monomials;
    }
    return terms > SPARSE_SHARE * possible;
}

/* Walls need eps, so a closed set is first tried without them. */
static Remedy choose_remedy(const PolySet *s) {
    if (has_real_parameter(s)) return REMEDY_ALL_WALLS;
    if (s->variables <= 2 || is_dense(s)) return REMEDY_SHEAR;
    return formula_is_closed(&s->formula) ? REMEDY_GIVE_UP : REMEDY_WALLS;
}

static bool integrate_set(Steps *sum, const PolySet *s, Question question, Error *error) {
    if (s->space == SPACE_AFFINE)
        return integrate_chart(sum, s, 0, question, question == ASK_CHI ? choose_remedy(s) : REMEDY_NONE,
                               error);
    Steps half = {0};
    bool ok = true;
    for (slong origin = 0; ok && origin < affine_chart_count(s); origin++)
        ok = integrate_chart(&half, s, origin, question, REMEDY_NONE, error);
    steps_add(sum, &half, 2);
    return ok;
}

bool direct_euler(Steps *sum, const System *s, Question question, Error *error) {
    if (line_applies(s)) {
        Line line;
        line_init(&line, s);
        steps_add_constant(sum, question == ASK_CHI ? line_components(&line) : line_borel_moore(&line));
        line_clear(&line);
        return true;
    }
    PolySet set;
    if (!decomposed_set_init(&set, s, KEEP_SHAPE, error)) return false;
    const bool ok = integrate_set(sum, &set, question, error);
    poly_set_clear(&set);
    return ok;
}
