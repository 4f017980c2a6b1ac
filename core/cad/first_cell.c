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
    const slong reach =
        cell->dimension - (chart->set->parameter == PARAMETER_INFINITESIMAL) + chart->cad.depth - cell->depth;
    if (is_over(query) || reach < query->least || reach <= query->dimension) return true;
    const int truth = cell_truth(cell, &chart->set->formula, chart->factored, chart->set->count);
    if (truth <= 0) return truth == 0;
    query->dimension = reach;
    if (query->sample) {
        point_clear(&search->best);
        point_init_copy(&search->best, &cell->point);
    }
    return true;
}

static bool needs_number(const PolySet *set) {
    for (slong j = 0; parameter_number(set->parameter) && j < set->n; j++)
        if (fmpz_mpoly_degree_si(set->coordinates + j, set->variables, &set->ring) > 0) return true;
    return false;
}

/* The formula holds on the whole cylinder over the best point, so the missing coordinates may be 0. Those
 * that were substituted follow from the others. */
static bool export_sample(CellSearch *search, Error *error) {
    const AffineChart *chart = &search->chart;
    const PolySet *set = chart->set;
    Algebraics by_level CLEARED_BY(algebraics_clear) = {0}, numbers CLEARED_BY(algebraics_clear) = {0};
    if (!point_export(&by_level, &search->best, error)) return false;
    for (slong v = 0; v < set->variables; v++) {
        const slong level = chart->levels[v];
        if (level >= 0 && level < by_level.count) algebraics_push(&numbers, by_level.items + level);
        else
            algebraic_set_rational(algebraics_push_zero(&numbers), &(const fmpq){level == SUBSTITUTE_ONE, 1});
    }
    if (needs_number(set)) algebraics_push(&numbers, parameter_number(set->parameter));
    Algebraic generator CLEARED_BY(algebraic_clear);
    algebraic_init(&generator);
    Element *values = elements_new(numbers.count);
    const bool ok = field_of_numbers(&generator, values, &numbers, error);
    if (ok) poly_set_lift(search->query->sample, set, &generator, values);
    elements_free(values, numbers.count);
    return ok;
}

static bool search_chart(CellQuery *query, const PolySet *s, slong origin, Error *error) {
    const slong variables = poly_set_dimension(s) - origin, before = query->dimension;
    if (is_over(query) || variables < query->least || variables <= before) return true;
    CellSearch search = {.query = query};
    AffineChart *chart = &search.chart;
    if (!affine_chart_init(chart, s, origin, CAD_WITHOUT_EPS, error)) return false;
    point_init(&search.best, &chart->cad.ring);
    bool ok = affine_chart_add(chart, error) && cad_project(&chart->cad, error);
    Steps unused = {0};
    const Integrand integrand = {
        .value = inspect, .context = &search, .needs_sample = query->sample != NULL, .serial = true};
    if (ok) cad_integrate(&unused, &chart->cad, &integrand);
    if (ok && query->sample && query->dimension > before) ok = export_sample(&search, error);
    steps_clear(&unused);
    point_clear(&search.best);
    affine_chart_clear(chart);
    return ok;
}

bool find_cell(CellQuery *query, const System *s, Error *error) {
    query->dimension = -1;
    PolySet set;
    if (!decomposed_set_init(&set, s, query->sample ? KEEP_POINTS : KEEP_SHAPE, error)) return false;
    /* An open set has a cell of full dimension, and those need no algebraic number. */
    if (formula_is_open(&set.formula)) query->least = FLINT_MAX(query->least, poly_set_dimension(&set));
    bool ok = true;
    for (slong origin = 0; ok && origin < affine_chart_count(&set); origin++)
        ok = search_chart(query, &set, origin, error);
    poly_set_clear(&set);
    return ok;
}
