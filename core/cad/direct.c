/* The ordinary chi is that of a compact retract (Hardt's triviality): each strict Q < 0 becomes
 * Q <= -eps, and an affine set is cut to a box whose sides grow infinitely fast, one after another.
 * Such a side lies beyond every section of its level only if the level's factors are monic. Where they are
 * not, a shear makes them so; or, as that would fill in a sparse system, walls x = +-1/eps bound the level.
 * A real parameter may annul any leading coefficient, so with one every level gets walls.
 */
#include "cad/direct.h"

#include "cad/integrate.h"
#include "cad/line.h"

/* A system with more of the possible terms than this loses little by a shear. */
static const double SPARSE_SHARE = 0.36;

typedef struct {
    const System *system;
    Formula formula;
    Cad cad;
    slong first; /* the level of the first x */
    Mpoly *polys;
    Factored *factored;
    Factored *walls; /* +-eps x - 1, which must be <= 0 */
    slong wall_count;
} Chart;

typedef enum { REMEDY_NONE, REMEDY_SHEAR, REMEDY_WALLS, REMEDY_ALL_WALLS, REMEDY_GIVE_UP } Remedy;

static bool has_real_parameter(const System *s) {
    return (parameter_is_compound(s->parameter) ? s->parameter->beside : s->parameter) == PARAMETER_REAL;
}

static bool truth_value(void *context, Cell *cell, slong *value) {
    const Chart *chart = context;
    *value = 0;
    for (slong i = 0; i < chart->wall_count; i++)
        if (cell_sign(cell, chart->walls + i) == 1) return true;
    int *possible = NEW(int, chart->system->count);
    for (slong i = 0; i < chart->system->count; i++) {
        const int sign = cell_sign(cell, chart->factored + i);
        possible[i] = sign == SIGN_UNKNOWN ? SIGNS_ANY : sign_bit(sign);
    }
    const int truth = formula_truth(&chart->formula, possible);
    flint_free(possible);
    *value = truth > 0;
    return truth >= 0;
}

/* Gives each coordinate after `origin` a level. Those in the fewest terms are projected first. */
static slong *order_variables(const Chart *chart, slong origin) {
    const System *s = chart->system;
    slong *load = NEW(slong, s->n), *level = NEW(slong, s->n);
    for (slong m = 0; m < system_matrices(s); m++)
        for (slong i = origin + 1; i < s->n; i++)
            for (slong j = origin; j < s->n; j++)
                if (!fmpz_is_zero(AT(s->forms + m, i, j))) load[i] += i == j ? 2 * s->n : 1;
    level[origin] = -1;
    for (slong i = origin + 1; i < s->n; i++) {
        level[i] = chart->first;
        for (slong j = origin + 1; j < s->n; j++)
            level[i] += load[j] > load[i] || (load[j] == load[i] && j < i);
    }
    flint_free(load);
    return level;
}

static void add_layer_exponents(ulong *exponents, Parameter parameter, slong layer) {
    if (!parameter_is_compound(parameter)) {
        exponents[0] += (ulong)layer;
        return;
    }
    exponents[0] += (ulong)(layer % field_degree(&parameter->number));
    exponents[1] += (ulong)(layer / field_degree(&parameter->number));
}

/* Form `index` plus shift * eps * |x|^2 (or shift * eps, in affine space), where the coordinates before
 * `origin` are 0 and that one is 1. */
static void dehomogenise(Chart *chart, slong index, slong origin, const slong *level, int shift) {
    const System *s = chart->system;
    const Ring *ring = &chart->cad.ring;
    Mpoly *f = chart->polys + index;
    for (slong e = 0; e < s->layers + (shift != 0); e++)
        for (slong i = origin; i < s->n; i++)
            for (slong j = origin; j < s->n; j++) {
                ulong exponents[MAX_LEVELS] = {0};
                if (level[i] >= 0) exponents[level[i]]++;
                if (level[j] >= 0) exponents[level[j]]++;
                if (e < s->layers) {
                    add_layer_exponents(exponents, s->parameter, e);
                    if (!fmpz_is_zero(AT(system_form(s, index) + e, i, j)))
                        fmpz_mpoly_push_term_fmpz_ui(f, AT(system_form(s, index) + e, i, j), exponents, ring);
                } else if (i == j && (s->space != SPACE_AFFINE || i == origin)) {
                    exponents[chart->first - 1]++;
                    fmpz_mpoly_push_term_si_ui(f, shift, exponents, ring);
                }
            }
    fmpz_mpoly_sort_terms(f, ring);
    fmpz_mpoly_combine_like_terms(f, ring);
}

/* Whether the terms of highest degree in the x survive in a direction. Then the leading
 * coefficient along that direction is free of the x. */
static bool grows_along(const Chart *chart, const Mpoly *f, const slong *direction) {
    const Ring *ring = &chart->cad.ring;
    ulong exponents[MAX_LEVELS];
    ulong top = 0;
    fmpz_mpoly_t leading;
    fmpz_t value;
    fmpz_mpoly_init(leading, ring), fmpz_init(value);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        fmpz_set(value, f->coeffs + t);
        ulong degree = 0;
        for (slong v = chart->first; v < chart->cad.depth; v++)
            for (; exponents[v]; exponents[v]--, degree++) fmpz_mul_si(value, value, direction[v]);
        if (degree > top) top = degree, fmpz_mpoly_zero(leading, ring);
        if (degree == top) fmpz_mpoly_push_term_fmpz_ui(leading, value, exponents, ring);
    }
    fmpz_mpoly_sort_terms(leading, ring);
    fmpz_mpoly_combine_like_terms(leading, ring);
    const bool grows = leading->length > 0;
    fmpz_mpoly_clear(leading, ring), fmpz_clear(value);
    return grows;
}

/* Noether's shear x_j += c_j x_level, j < level, which makes the factors up to that level monic in it.
 * It commutes with the projections above. */
static void shear(Chart *chart, slong level) {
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
    for (slong i = 0; i < chart->system->count; i++)
        mpoly_compose(chart->polys + i, chart->polys + i, images, ring, ring);
    mpolys_free(images, cad->depth + 1, ring);
}

static bool add_walls(Chart *chart, slong level, Error *error) {
    const Ring *ring = &chart->cad.ring;
    ulong exponents[MAX_LEVELS] = {0};
    exponents[level] = exponents[chart->first - 1] = 1;
    fmpz_mpoly_t wall;
    fmpz_mpoly_init(wall, ring);
    fmpz_mpoly_set_si(wall, -1, ring);
    bool ok = true;
    for (slong side = -1; ok && side <= 1; side += 2) {
        fmpz_mpoly_set_coeff_si_ui(wall, side, exponents, ring);
        ok = cad_add(&chart->cad, PUSH(chart->walls, chart->wall_count), wall, error);
    }
    fmpz_mpoly_clear(wall, ring);
    return ok;
}

static bool project(Chart *chart, Remedy remedy, bool *gave_up, Error *error) {
    Cad *cad = &chart->cad;
    for (slong i = 0; i < chart->system->count; i++)
        if (!cad_add(cad, chart->factored + i, chart->polys + i, error)) return false;
    for (slong level = cad->depth - 1; level >= 0; level--) {
        if (remedy == REMEDY_ALL_WALLS) {
            if (level >= chart->first && !add_walls(chart, level, error)) return false;
        } else if (remedy != REMEDY_NONE && level > chart->first &&
                   !cad_level_is_monic(cad, level, chart->first)) {
            if (remedy == REMEDY_GIVE_UP) return *gave_up = true;
            if (remedy == REMEDY_SHEAR) {
                shear(chart, level);
                cad_reset(cad);
                return project(chart, remedy, gave_up, error);
            }
            if (!add_walls(chart, level, error)) return false;
        }
        if (!cad_project_level(cad, level, error)) return false;
    }
    return true;
}

static bool integrate_chart(Steps *sum, const System *s, slong origin, Question question, Remedy remedy,
                            Error *error) {
    const bool shifted = question == ASK_CHI && !formula_is_closed(&s->formula);
    const slong variables = s->n - 1 - origin;
    Chart chart = {.system = s};
    const bool walled = remedy == REMEDY_WALLS || remedy == REMEDY_ALL_WALLS;
    if (!cad_init(&chart.cad, s->parameter, shifted || walled ? CAD_WITH_EPS : CAD_WITHOUT_EPS, variables,
                  error))
        return false;
    chart.first = chart.cad.depth - variables;
    chart.formula = formula_copy(&s->formula);
    if (shifted) formula_close(&chart.formula);
    chart.polys = mpolys_new(s->count, &chart.cad.ring);
    chart.factored = NEW(Factored, s->count);
    slong *level = order_variables(&chart, origin);
    for (slong i = 0; i < s->count; i++) {
        const int signs = shifted ? system_required_signs(s, i) : SIGNS_ANY;
        dehomogenise(&chart, i, origin, level, (signs == SIGN_NEGATIVE) - (signs == SIGN_POSITIVE));
    }
    bool gave_up = false;
    bool ok = project(&chart, remedy, &gave_up, error);
    const Integrand truth = {.value = truth_value, .context = &chart, .boxed = remedy != REMEDY_NONE};
    if (ok && parameter_is_compound(s->parameter) && has_real_parameter(s))
        ok = cad_integrate_after_number(sum, &chart.cad, &truth, error);
    else if (ok && !gave_up) cad_integrate(sum, &chart.cad, &truth);
    flint_free(level), factored_free(chart.factored, s->count), formula_clear(&chart.formula);
    factored_free(chart.walls, chart.wall_count), mpolys_free(chart.polys, s->count, &chart.cad.ring);
    cad_clear(&chart.cad);
    return gave_up ? integrate_chart(sum, s, origin, question, REMEDY_WALLS, error) : ok;
}

/* Walls need eps, so a closed set is first tried without them. */
static Remedy choose_remedy(const System *s) {
    if (has_real_parameter(s)) return REMEDY_ALL_WALLS;
    if (s->n <= 3 || system_mean_terms(s) > SPARSE_SHARE * (double)(s->n * (s->n + 1)) / 2)
        return REMEDY_SHEAR;
    return formula_is_closed(&s->formula) ? REMEDY_GIVE_UP : REMEDY_WALLS;
}

bool direct_euler(Steps *sum, const System *s, Question question, Error *error) {
    if (line_applies(s)) {
        Line line;
        line_init(&line, s);
        steps_add_constant(sum, question == ASK_CHI ? line_components(&line) : line_borel_moore(&line));
        line_clear(&line);
        return true;
    }
    if (s->space == SPACE_AFFINE)
        return integrate_chart(sum, s, 0, question, question == ASK_CHI ? choose_remedy(s) : REMEDY_NONE,
                               error);
    Steps half = {0};
    bool ok = true;
    for (slong origin = 0; ok && origin < s->n; origin++)
        ok = integrate_chart(&half, s, origin, question, REMEDY_NONE, error);
    steps_add(sum, &half, 2);
    return ok;
}
