#include "adjacency/stack.h"

static bool holds_on(const Cell *cell, const Position *p) {
    return cell_truth(cell, &p->system->formula, p->forms, p->system->count) > 0;
}

/* Evaluates the formula at each place, from the top down. */
static void find_members(CellStack *stack, const Fibre *fibre, Cell *cell, const Position *p) {
    Valuation *values = cell->values[cell->depth++];
    for (slong i = 0; i < fibre->slice_count; i++) values[i] = fibre->above[i];
    int *below = NEW(int, fibre->slice_count);
    stack->member[2 * stack->sections] = holds_on(cell, p);
    for (slong i = stack->sections - 1; i >= 0; i--) {
        const Section *section = fibre->sections.items + i;
        for (slong j = 0; j < section->hit_count; j++) {
            const Hit hit = section->hits[j];
            below[j] = values[hit.factor].sign * parity_sign(hit.multiplicity);
            values[hit.factor].sign = 0;
        }
        stack->member[2 * i + 1] = holds_on(cell, p);
        for (slong j = 0; j < section->hit_count; j++) values[section->hits[j].factor].sign = below[j];
        stack->member[2 * i] = holds_on(cell, p);
    }
    cell->depth--;
    flint_free(below);
}

static void name_roots(CellStack *stack, const Fibre *fibre) {
    stack->root_on = NEW(slong, stack->sections);
    stack->section_of = NEW(slong, 2 * fibre->slice_count);
    for (slong root = 0; root < 2 * fibre->slice_count; root++) stack->section_of[root] = -1;
    for (slong i = 0; i < stack->sections; i++) {
        const Section *section = fibre->sections.items + i;
        for (slong j = 0; j < section->hit_count; j++) {
            const slong lower = 2 * section->hits[j].factor;
            if (stack->section_of[lower] < 0) stack->section_of[lower] = i;
            stack->section_of[lower + 1] = i;
            stack->root_on[i] = lower + (stack->section_of[lower] < i);
        }
    }
}

void cell_stack_init(CellStack *stack, Position *p, slong chart_cell, Cutting cutting) {
    int *possible = NEW(int, p->system->count);
    for (slong i = 0; i < p->system->count; i++)
        possible[i] = possible_signs(position_sign(p, chart_cell, i));
    const int truth = formula_truth(&p->system->formula, possible);
    *stack = (CellStack){.whole = (!truth && cutting == CUT_WHERE_NEEDED) || !position_has_vertical(p)};
    if (stack->whole) {
        stack->member = NEW(bool, 1);
        *stack->member = truth > 0;
    } else {
        Cell *base = position_visit(p, chart_cell);
        Fibre fibre;
        fibre_init(&fibre, base);
        stack->sections = fibre.sections.count;
        stack->member = NEW(bool, 2 * stack->sections + 1);
        find_members(stack, &fibre, base, p);
        name_roots(stack, &fibre);
        fibre_clear(&fibre, base);
    }
    flint_free(possible);
}

void cell_stack_clear(CellStack *stack) {
    flint_free(stack->root_on);
    flint_free(stack->section_of);
    flint_free(stack->member);
}

void cell_stack_sample(Point *point, Position *p, slong chart_cell, slong place) {
    Cell *base = position_visit(p, chart_cell);
    point_init_copy(point, &base->point);
    if (!position_has_vertical(p)) return;
    Fibre fibre;
    fibre_init(&fibre, base);
    point_push(point, &fibre.sections.items[place / 2].at);
    fibre_clear(&fibre, base);
}
