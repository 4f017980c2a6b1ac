#include "cells/cell.h"

void cell_init(Cell *cell, const Cad *cad) {
    *cell = (Cell){.cad = cad, .values = NEW(Valuation *, cad->depth)};
    point_init(&cell->point, &cad->ring);
    for (slong level = 0; level < cad->depth; level++)
        cell->values[level] = NEW(Valuation, cad->levels[level].count);
}

void cell_init_copy(Cell *copy, const Cell *cell) {
    cell_init(copy, cell->cad);
    copy->depth = cell->depth, copy->dimension = cell->dimension;
    for (slong i = 0; i < cell->point.count; i++) point_push(&copy->point, &cell->point.axes[i].at);
    for (slong level = 0; level < cell->depth; level++)
        memcpy(copy->values[level], cell->values[level],
               (size_t)cell->cad->levels[level].count * sizeof(Valuation));
}

void cell_clear(Cell *cell) {
    for (slong level = 0; level < cell->cad->depth; level++) flint_free(cell->values[level]);
    flint_free(cell->values);
    point_clear(&cell->point);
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

Section *sections_add(Sections *sections, const Slice *slice, slong multiplicity, const Ring *ring) {
    Section *section = PUSH(sections->items, sections->count);
    coordinate_init(&section->at, ring);
    section->slice = slice;
    *PUSH(section->hits, section->hit_count) = (Hit){slice->factor, multiplicity};
    return section;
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
