#include "adjacency/pillar.h"

static int possible_signs(int sign) { return sign == SIGN_UNKNOWN ? SIGNS_ANY : sign_bit(sign); }

static bool holds_on(const Cell *cell, const Position *p, int *possible) {
    for (slong i = 0; i < p->system->count; i++) possible[i] = sign_bit(cell_sign(cell, p->forms + i));
    return formula_truth(&p->system->formula, possible) > 0;
}

/* Evaluates the formula at each place, from the top down. */
static void find_members(Pillar *pillar, const Fibre *fibre, Cell *cell, const Position *p, int *possible) {
    Valuation *values = cell->values[cell->depth++];
    for (slong i = 0; i < fibre->slice_count; i++) values[i] = fibre->above[i];
    int *below = NEW(int, fibre->slice_count);
    pillar->member[2 * pillar->sections] = holds_on(cell, p, possible);
    for (slong i = pillar->sections - 1; i >= 0; i--) {
        const Section *section = fibre->sections.items + i;
        for (slong j = 0; j < section->hit_count; j++) {
            const Hit hit = section->hits[j];
            below[j] = values[hit.factor].sign * parity_sign(hit.multiplicity);
            values[hit.factor].sign = 0;
        }
        pillar->member[2 * i + 1] = holds_on(cell, p, possible);
        for (slong j = 0; j < section->hit_count; j++) values[section->hits[j].factor].sign = below[j];
        pillar->member[2 * i] = holds_on(cell, p, possible);
    }
    cell->depth--;
    flint_free(below);
}

static void name_roots(Pillar *pillar, const Fibre *fibre) {
    pillar->root_on = NEW(slong, pillar->sections);
    pillar->section_of = NEW(slong, 2 * fibre->slice_count);
    for (slong root = 0; root < 2 * fibre->slice_count; root++) pillar->section_of[root] = -1;
    for (slong i = 0; i < pillar->sections; i++) {
        const Section *section = fibre->sections.items + i;
        for (slong j = 0; j < section->hit_count; j++) {
            const slong lower = 2 * section->hits[j].factor;
            if (pillar->section_of[lower] < 0) pillar->section_of[lower] = i;
            pillar->section_of[lower + 1] = i;
            pillar->root_on[i] = lower + (pillar->section_of[lower] < i);
        }
    }
}

void pillar_init(Pillar *pillar, Position *p, slong ground, Cutting cutting) {
    int *possible = NEW(int, p->system->count);
    for (slong i = 0; i < p->system->count; i++) possible[i] = possible_signs(ground_sign(p, ground, i));
    const int truth = formula_truth(&p->system->formula, possible);
    *pillar = (Pillar){.whole = (!truth && cutting == CUT_WHERE_NEEDED) || !position_has_vertical(p)};
    if (pillar->whole) {
        pillar->member = NEW(bool, 1);
        *pillar->member = truth > 0;
    } else {
        Cell *base = ground_visit(p, ground);
        Fibre fibre;
        fibre_init(&fibre, base);
        pillar->sections = fibre.sections.count;
        pillar->member = NEW(bool, 2 * pillar->sections + 1);
        find_members(pillar, &fibre, base, p, possible);
        name_roots(pillar, &fibre);
        fibre_clear(&fibre, base);
    }
    flint_free(possible);
}

void pillar_clear(Pillar *pillar) {
    flint_free(pillar->root_on);
    flint_free(pillar->section_of);
    flint_free(pillar->member);
}

void pillar_sample(Point *point, Position *p, slong ground, slong place) {
    Cell *base = ground_visit(p, ground);
    point_init_copy(point, &base->point);
    if (!position_has_vertical(p)) return;
    Fibre fibre;
    fibre_init(&fibre, base);
    point_push(point, &fibre.sections.items[place / 2].at);
    fibre_clear(&fibre, base);
}
