#include "cad/signs.h"

typedef struct {
    SignTable *table;
    Factored *polys, on;
    slong infinitesimals;
    signed char *signs;
    Point *best; /* for each condition, a sample that is still to be exported, or {0} */
    slong best_count;
    Error *error;
    bool ok;
} Census;

static slong condition_index(Census *census) {
    SignTable *table = census->table;
    for (slong i = table->count - 1; i >= 0; i--)
        if (memcmp(table->conditions[i].signs, census->signs, (size_t)table->width) == 0) return i;
    SignCondition *condition = PUSH(table->conditions, table->count);
    condition->signs = memcpy(NEW(signed char, table->width), census->signs, (size_t)table->width);
    condition->dimension = -1;
    return table->count - 1;
}

static void export_sample(Census *census, Algebraics *sample, Point *point) {
    Algebraics all CLEARED_BY(algebraics_clear) = {0};
    census->ok = census->ok && point_export(&all, point, census->error);
    algebraics_clear(sample);
    for (slong i = census->infinitesimals; i < all.count; i++) algebraics_push(sample, all.items + i);
}

static bool record(void *context, Cell *cell, slong *value) {
    Census *census = context;
    SignTable *table = census->table;
    const int off_set = cell_sign(cell, &census->on);
    *value = 0;
    if (off_set && off_set != SIGN_UNKNOWN) return true;
    if (cell->depth < cell->cad->depth) return false;

    for (slong i = 0; i < table->width; i++)
        census->signs[i] = (signed char)cell_sign(cell, census->polys + i);
    const slong index = condition_index(census), dimension = cell->dimension - census->infinitesimals;
    SignCondition *condition = table->conditions + index;
    condition->chi_bm += parity_sign(dimension);
    while (census->best_count <= index) (void)PUSH(census->best, census->best_count);
    Point *best = census->best + index;
    const bool simpler = best->ring && dimension == condition->dimension && !point_is_rational(best) &&
                         point_is_rational(&cell->point);
    if (table->keep != KEEP_COUNTS && (dimension > condition->dimension || simpler)) {
        point_clear(best);
        point_init_copy(best, &cell->point);
    }
    condition->dimension = FLINT_MAX(condition->dimension, dimension);
    if (table->keep == KEEP_CELLS) {
        SignCell *kept = PUSH(table->cells, table->cell_count);
        kept->condition = index;
        kept->dimension = dimension;
        export_sample(census, &kept->sample, &cell->point);
    }
    return true;
}

bool sign_conditions(SignTable *table, Cad *cad, const Mpoly *polys, const Mpoly *on, Error *error) {
    Census census = {.table = table,
                     .polys = NEW(Factored, table->width),
                     .signs = NEW(signed char, table->width),
                     .error = error};
    for (slong level = 0; level < cad->depth; level++)
        census.infinitesimals += cad->levels[level].role == ROLE_INFINITESIMAL;
    census.ok = !on || cad_add(cad, &census.on, on, error);
    for (slong i = 0; census.ok && i < table->width; i++)
        census.ok = cad_add(cad, census.polys + i, polys + i, error);
    census.ok = census.ok && cad_project(cad, error);
    if (census.ok) {
        Steps unused = {0};
        const Integrand integrand = {
            .value = record, .context = &census, .needs_sample = table->keep != KEEP_COUNTS, .serial = true};
        cad_integrate(&unused, cad, &integrand);
        steps_clear(&unused);
    }
    for (slong i = 0; i < census.best_count; i++) {
        if (census.best[i].ring) export_sample(&census, &table->conditions[i].sample, census.best + i);
        point_clear(census.best + i);
    }
    factored_free(census.polys, table->width);
    factored_clear(&census.on);
    flint_free(census.signs);
    flint_free(census.best);
    return census.ok;
}

void sign_table_clear(SignTable *table) {
    for (slong i = 0; i < table->count; i++) {
        flint_free(table->conditions[i].signs);
        algebraics_clear(&table->conditions[i].sample);
    }
    for (slong i = 0; i < table->cell_count; i++) algebraics_clear(&table->cells[i].sample);
    flint_free(table->conditions);
    flint_free(table->cells);
    *table = (SignTable){.width = table->width, .keep = table->keep};
}
