#include "cad/affine_chart.h"

/* A square weighs more than all the products with one coordinate. */
static void order_variables(AffineChart *chart, slong origin) {
    const System *s = chart->system;
    slong *load = NEW(slong, s->n);
    for (slong m = 0; m < system_matrices(s); m++)
        for (slong i = origin + 1; i < s->n; i++)
            for (slong j = origin; j < s->n; j++)
                if (!fmpz_is_zero(AT(s->forms + m, i, j))) load[i] += i == j ? 2 * s->n : 1;
    for (slong i = 0; i <= origin; i++) chart->levels[i] = i < origin ? SUBSTITUTE_ZERO : SUBSTITUTE_ONE;
    for (slong i = origin + 1; i < s->n; i++) {
        chart->levels[i] = chart->first;
        for (slong j = origin + 1; j < s->n; j++)
            chart->levels[i] += load[j] > load[i] || (load[j] == load[i] && j < i);
    }
    flint_free(load);
}

bool affine_chart_init(AffineChart *chart, const System *s, slong origin, CadEps eps, Error *error) {
    const slong variables = s->n - 1 - origin;
    *chart = (AffineChart){.system = s};
    if (!cad_init(&chart->cad, s->parameter, eps, variables, error)) return false;
    chart->first = chart->cad.depth - variables;
    chart->levels = NEW(slong, s->n);
    chart->polys = mpolys_new(s->count, &chart->cad.ring);
    chart->factored = NEW(Factored, s->count);
    order_variables(chart, origin);
    const FormVariables into = {.ring = &chart->cad.ring, .variables = chart->levels};
    for (slong i = 0; i < s->count; i++) form_to_mpoly(chart->polys + i, s, i, into);
    return true;
}

void affine_chart_clear(AffineChart *chart) {
    flint_free(chart->levels);
    factored_free(chart->factored, chart->system->count);
    mpolys_free(chart->polys, chart->system->count, &chart->cad.ring);
    cad_clear(&chart->cad);
}

bool affine_chart_add(AffineChart *chart, Error *error) {
    for (slong i = 0; i < chart->system->count; i++)
        if (!cad_add(&chart->cad, chart->factored + i, chart->polys + i, error)) return false;
    return true;
}
