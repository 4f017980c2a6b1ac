#include "cad/cell.h"

void cell_init(Cell *cell, const Cad *cad) {
    *cell = (Cell){.cad = cad, .values = NEW(Valuation *, cad->depth)};
    point_init(&cell->point, &cad->ring);
    for (slong level = 0; level < cad->depth; level++)
        cell->values[level] = NEW(Valuation, cad->levels[level].count);
}

void cell_init_copy(Cell *copy, const Cell *cell) {
    cell_init(copy, cell->cad);
    copy->depth = cell->depth;
    copy->dimension = cell->dimension;
    for (slong i = 0; i < cell->point.count; i++) point_push(&copy->point, &cell->point.axes[i].at);
    for (slong level = 0; level < cell->depth; level++)
        memcpy(copy->values[level], cell->values[level],
               (size_t)cell->cad->levels[level].count * sizeof(Valuation));
}

void cell_clear(Cell *cell) {
    for (slong level = 0; level < cell->cad->depth; level++) flint_free(cell->values[level]);
    flint_free(cell->values);
    subresultant_cache_clear(&cell->subresultants, cell->point.ring);
    point_clear(&cell->point);
}

/* Goes one level up, to the cell that holds this coordinate. Only the signs are set. */
static void cell_fix(Cell *cell, const Algebraic *number) {
    const Level *level = cell->cad->levels + cell->depth;
    point_push_number(&cell->point, number);
    for (slong i = 0; i < level->count; i++)
        cell->values[cell->depth][i] = (Valuation){.sign = point_sign(level->factors[i].poly, &cell->point)};
    cell->depth++;
}

void cell_fix_parameters(Cell *cell, slong depth) {
    const Cad *cad = cell->cad;
    Algebraic number CLEARED_BY(algebraic_clear);
    algebraic_init(&number);
    while (cell->depth < depth) {
        const Role role = cad->levels[cell->depth].role;
        if (role == ROLE_INFINITESIMAL) cad_small_rational(&number, cad);
        else algebraic_set_rational(&number, &(const fmpq){1, 1});
        cell_fix(cell, role == ROLE_ALGEBRAIC ? &cad->number : &number);
    }
}

int cell_sign(const Cell *cell, const Factored *f) {
    int sign = f->sign;
    bool unknown = false;
    for (slong i = 0; sign && i < f->count; i++) {
        const Use *use = f->uses + i;
        if (use->level >= cell->depth) unknown = true;
        else if (use->exponent % 2 || !cell_value(cell, use)->sign) sign *= cell_value(cell, use)->sign;
    }
    return sign && unknown ? SIGN_UNKNOWN : sign;
}

int cell_truth(const Cell *cell, const Formula *formula, const Factored *forms, slong count) {
    int *possible = NEW(int, count);
    for (slong i = 0; i < count; i++) possible[i] = possible_signs(cell_sign(cell, forms + i));
    const int truth = formula_truth(formula, possible);
    flint_free(possible);
    return truth;
}

Section *sections_add(Sections *sections, const Slice *slice, slong multiplicity, const Ring *ring) {
    Section *section = PUSH(sections->items, sections->count);
    coordinate_init(&section->at, ring);
    section->slice = slice;
    *PUSH(section->hits, section->hit_count) = (Hit){slice->factor, multiplicity};
    return section;
}

slong section_multiplicity(const Section *section, slong factor) {
    for (slong i = 0; i < section->hit_count; i++)
        if (section->hits[i].factor == factor) return section->hits[i].multiplicity;
    return 0;
}

void section_clear(Section *section, const Ring *ring) {
    coordinate_clear(&section->at, ring);
    flint_free(section->hits);
}

void sections_clear(Sections *sections, const Ring *ring) {
    for (slong i = 0; i < sections->count; i++) section_clear(sections->items + i, ring);
    flint_free(sections->items);
    *sections = (Sections){0};
}
