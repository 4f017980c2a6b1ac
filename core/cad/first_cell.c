#include "cad/first_cell.h"

#include "cad/affine_chart.h"
#include "cad/integrate.h"

typedef struct {
    CellQuery *query;
    AffineChart chart;
    Point best;
} CellSearch;

static bool is_over(const CellQuery *query) { return query->dimension >= query->enough; }

/* Declares every cylinder settled that has nothing to add, so that it is not lifted. */
static bool inspect(void *context, Cell *cell, slong *value) {
    CellSearch *search = context;
    const AffineChart *chart = &search->chart;
    CellQuery *query = search->query;
    *value = 0;
    if (cell->depth < chart->first) return false;
    const slong reach = cell->dimension - (chart->system->parameter == PARAMETER_INFINITESIMAL) +
                        chart->cad.depth - cell->depth;
    if (is_over(query) || reach < query->least || reach <= query->dimension) return true;
    const int truth = cell_truth(cell, &chart->system->formula, chart->factored, chart->system->count);
    if (truth <= 0) return truth == 0;
    query->dimension = reach;
    if (query->wants_sample) {
        point_clear(&search->best);
        point_init_copy(&search->best, &cell->point);
    }
    return true;
}

/* The formula holds on the whole cylinder over the best point, so the missing coordinates may be 0. */
static bool export_sample(CellSearch *search, Error *error) {
    const AffineChart *chart = &search->chart;
    Algebraics by_level = {0}, *sample = &search->query->sample;
    const bool ok = point_export(&by_level, &search->best, error);
    algebraics_clear(sample);
    for (slong i = 0; ok && i < chart->system->n; i++) {
        const bool known = chart->levels[i] >= 0 && chart->levels[i] < by_level.count;
        if (known) algebraics_push(sample, by_level.items + chart->levels[i]);
        else
            algebraic_set_rational(algebraics_push_zero(sample),
                                   &(const fmpq){chart->levels[i] == SUBSTITUTE_ONE, 1});
    }
    algebraics_clear(&by_level);
    return ok;
}

static bool search_chart(CellQuery *query, const System *s, slong origin, Error *error) {
    const slong variables = s->n - 1 - origin, before = query->dimension;
    if (is_over(query) || variables < query->least || variables <= before) return true;
    CellSearch search = {.query = query};
    AffineChart *chart = &search.chart;
    if (!affine_chart_init(chart, s, origin, CAD_WITHOUT_EPS, error)) return false;
    point_init(&search.best, &chart->cad.ring);
    bool ok = affine_chart_add(chart, error) && cad_project(&chart->cad, error);
    Steps unused = {0};
    const Integrand integrand = {
        .value = inspect, .context = &search, .needs_sample = query->wants_sample, .serial = true};
    if (ok) cad_integrate(&unused, &chart->cad, &integrand);
    if (ok && query->wants_sample && query->dimension > before) ok = export_sample(&search, error);
    steps_clear(&unused);
    point_clear(&search.best);
    affine_chart_clear(chart);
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
