#include "cad/affine_chart.h"

bool decomposed_set_init(PolySet *set, const System *s, Keeping keeping, Error *error) {
    const slong dimension = system_free_dimension(s);
    if (dimension >= MAX_LEVELS)
        return fail(error, "a cylindrical decomposition in %ld variables passes the limit of %d", dimension,
                    MAX_LEVELS - 1);
    if (!poly_set_init(set, s, shape_variables, error)) return false;
    if (keeping == KEEP_SHAPE && dimension < s->n - 1) poly_set_make_spherical(set);
    return true;
}

void cad_import(Mpoly *f, const Cad *cad, const PolySet *set, slong i, const slong *levels) {
    const Mpoly *source = set->polys + i;
    fmpz_mpoly_zero(f, &cad->ring);
    for (slong t = 0; t < source->length; t++) {
        ulong exponents[MAX_LEVELS] = {0};
        bool vanishes = false;
        for (slong v = 0; v < fmpz_mpoly_ctx_nvars(&set->ring); v++) {
            const ulong exponent = fmpz_mpoly_get_term_var_exp_ui(source, t, v, &set->ring);
            const slong level = v < set->variables ? levels[v] : v - set->variables;
            if (level >= 0) exponents[level] += exponent;
            vanishes |= exponent && level == SUBSTITUTE_ZERO;
        }
        if (!vanishes) fmpz_mpoly_push_term_fmpz_ui(f, source->coeffs + t, exponents, &cad->ring);
    }
    mpoly_collect(f, &cad->ring);
}

/* A square weighs more than all the products with one coordinate, and a higher power more again. */
static void add_load(slong *load, const PolySet *set, const Mpoly *f, slong origin) {
    for (slong t = 0; t < f->length; t++)
        for (slong v = 0; v < set->variables; v++) {
            const slong exponent = fmpz_mpoly_get_term_var_exp_si(f, t, v, &set->ring);
            if (exponent && v < origin) break;
            load[v] +=
                exponent < 2 ? exponent : 2 * (poly_set_dimension(set) + 1) * (exponent - 1) * (exponent - 1);
        }
}

static void order_variables(AffineChart *chart, slong origin) {
    const PolySet *set = chart->set;
    const slong free = origin + (set->space != SPACE_AFFINE);
    slong *load = NEW(slong, set->variables);
    for (slong i = 0; i < set->count; i++) add_load(load, set, set->polys + i, origin);
    for (slong i = 0; i < free; i++) chart->levels[i] = i < origin ? SUBSTITUTE_ZERO : SUBSTITUTE_ONE;
    for (slong i = free; i < set->variables; i++) {
        chart->levels[i] = chart->first;
        for (slong j = free; j < set->variables; j++)
            chart->levels[i] += load[j] > load[i] || (load[j] == load[i] && j < i);
    }
    flint_free(load);
}

bool affine_chart_init(AffineChart *chart, const PolySet *set, slong origin, CadEps eps, Error *error) {
    const slong variables = poly_set_dimension(set) - origin;
    *chart = (AffineChart){.set = set};
    if (!cad_init(&chart->cad, set->parameter, eps, variables, error)) return false;
    chart->first = chart->cad.depth - variables;
    chart->levels = NEW(slong, set->variables);
    chart->polys = mpolys_new(set->count, &chart->cad.ring);
    chart->factored = NEW(Factored, set->count);
    order_variables(chart, origin);
    for (slong i = 0; i < set->count; i++) cad_import(chart->polys + i, &chart->cad, set, i, chart->levels);
    return true;
}

void affine_chart_clear(AffineChart *chart) {
    flint_free(chart->levels);
    factored_free(chart->factored, chart->set->count);
    mpolys_free(chart->polys, chart->set->count, &chart->cad.ring);
    cad_clear(&chart->cad);
}

bool affine_chart_add(AffineChart *chart, Error *error) {
    for (slong i = 0; i < chart->set->count; i++)
        if (!cad_add(&chart->cad, chart->factored + i, chart->polys + i, error)) return false;
    return true;
}
