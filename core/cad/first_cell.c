#include "cad/first_cell.h"

#include "cad/integrate.h"

/* The part of the space where the coordinates before `origin` are 0, and that one is 1. */
typedef struct {
    CellQuery *query;
    const System *system;
    Cad cad;
    Factored *factored;
    slong origin, first, *levels; /* the level of the first coordinate, and of each */
    int *possible;
    Point best;
} Chart;

static bool is_over(const CellQuery *query) { return query->dimension >= query->enough; }

/* Declares every cylinder settled that has nothing to add, so that it is not lifted. */
static bool inspect(void *context, Cell *cell, slong *value) {
    Chart *chart = context;
    CellQuery *query = chart->query;
    *value = 0;
    if (cell->depth < chart->first) return false;
    const slong reach = cell->dimension - (chart->system->parameter == PARAMETER_INFINITESIMAL) +
                        chart->cad.depth - cell->depth;
    if (is_over(query) || reach < query->least || reach <= query->dimension) return true;
    for (slong i = 0; i < chart->system->count; i++) {
        const int sign = cell_sign(cell, chart->factored + i);
        chart->possible[i] = sign == SIGN_UNKNOWN ? SIGNS_ANY : sign_bit(sign);
    }
    const int truth = formula_truth(&chart->system->formula, chart->possible);
    if (truth <= 0) return truth == 0;
    query->dimension = reach;
    if (query->wants_sample) {
        point_clear(&chart->best);
        point_init_copy(&chart->best, &cell->point);
    }
    return true;
}

/* The coordinates that occur least are projected first. */
static void assign_levels(Chart *chart) {
    const System *s = chart->system;
    slong *load = NEW(slong, s->n);
    for (slong m = 0; m < system_matrices(s); m++)
        for (slong place = 0; place < s->n * s->n; place++) {
            const slong i = place / s->n, j = place % s->n;
            if (j >= chart->origin && !fmpz_is_zero(AT(s->forms + m, i, j))) load[i] += i == j ? 2 * s->n : 1;
        }
    for (slong level = chart->first; level < chart->cad.depth; level++) {
        slong heaviest = chart->origin + 1;
        for (slong i = heaviest; i < s->n; i++)
            if (load[i] > load[heaviest]) heaviest = i;
        chart->levels[heaviest] = level;
        load[heaviest] = -1;
    }
    flint_free(load);
}

static bool add_form(Chart *chart, slong index, Error *error) {
    const System *s = chart->system;
    const Ring *ring = &chart->cad.ring;
    fmpz_mpoly_t f;
    fmpz_mpoly_init(f, ring);
    for (slong e = 0; e < s->layers; e++)
        for (slong i = chart->origin; i < s->n; i++)
            for (slong j = chart->origin; j < s->n; j++) {
                ulong exponents[MAX_LEVELS] = {(ulong)e};
                exponents[chart->levels[i]] += i > chart->origin;
                exponents[chart->levels[j]] += j > chart->origin;
                fmpz_mpoly_push_term_fmpz_ui(f, AT(system_form(s, index) + e, i, j), exponents, ring);
            }
    fmpz_mpoly_sort_terms(f, ring);
    fmpz_mpoly_combine_like_terms(f, ring);
    const bool ok = cad_add(&chart->cad, chart->factored + index, f, error);
    fmpz_mpoly_clear(f, ring);
    return ok;
}

/* The formula holds on the whole cylinder over the best point, so the missing coordinates may be 0. */
static bool export_sample(Chart *chart, Error *error) {
    Algebraics by_level = {0}, *sample = &chart->query->sample;
    Algebraic constant;
    algebraic_init(&constant);
    const bool ok = point_export(&by_level, &chart->best, error);
    algebraics_clear(sample);
    for (slong i = 0; ok && i < chart->system->n; i++) {
        const bool known = i > chart->origin && chart->levels[i] < by_level.count;
        algebraic_set_rational(&constant, &(const fmpq){i == chart->origin, 1});
        algebraics_push(sample, known ? by_level.items + chart->levels[i] : &constant);
    }
    algebraics_clear(&by_level);
    algebraic_clear(&constant);
    return ok;
}

static bool search_chart(CellQuery *query, const System *s, slong origin, Error *error) {
    const slong variables = s->n - 1 - origin, before = query->dimension;
    if (is_over(query) || variables < query->least || variables <= before) return true;
    Chart chart = {.query = query, .system = s, .origin = origin};
    if (!cad_init(&chart.cad, s->parameter, CAD_WITHOUT_EPS, variables, error)) return false;
    chart.first = chart.cad.depth - variables;
    chart.factored = NEW(Factored, s->count);
    chart.levels = NEW(slong, s->n);
    chart.possible = NEW(int, s->count);
    point_init(&chart.best, &chart.cad.ring);
    assign_levels(&chart);
    bool ok = true;
    for (slong i = 0; ok && i < s->count; i++) ok = add_form(&chart, i, error);
    ok = ok && cad_project(&chart.cad, error);
    Steps unused = {0};
    const Integrand integrand = {
        .value = inspect, .context = &chart, .needs_sample = query->wants_sample, .serial = true};
    if (ok) cad_integrate(&unused, &chart.cad, &integrand);
    if (ok && query->wants_sample && query->dimension > before) ok = export_sample(&chart, error);
    steps_clear(&unused);
    point_clear(&chart.best);
    factored_free(chart.factored, s->count);
    flint_free(chart.levels);
    flint_free(chart.possible);
    cad_clear(&chart.cad);
    return ok;
}

bool find_cell(CellQuery *query, const System *s, Error *error) {
    query->dimension = -1;
    /* An open set has a cell of full dimension, and those need no algebraic number. */
    if (formula_is_open(&s->formula)) query->least = FLINT_MAX(query->least, s->n - 1);
    for (slong origin = 0; origin < (s->space == SPACE_AFFINE ? 1 : s->n); origin++)
        if (!search_chart(query, s, origin, error)) return false;
    return true;
}
