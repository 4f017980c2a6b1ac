#include "adjacency/stack.h"

static bool holds_on(const Cell *cell, const Position *p) {
    return cell_truth(cell, &p->set->formula, p->forms, p->set->count) > 0;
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
    const Section *sections = fibre->sections.items;
    slong *first = stack->first_root = NEW(slong, fibre->slice_count + 1),
          *found = NEW(slong, fibre->slice_count);
    for (slong i = 0; i < stack->sections; i++)
        for (slong j = 0; j < sections[i].hit_count; j++) first[sections[i].hits[j].factor + 1]++;
    for (slong factor = 0; factor < fibre->slice_count; factor++) first[factor + 1] += first[factor];
    stack->roots = NEW(StackRoot, first[fibre->slice_count]);
    stack->root_on = NEW(Branch, stack->sections);
    for (slong i = 0; i < stack->sections; i++)
        for (slong j = 0; j < sections[i].hit_count; j++) {
            const Hit hit = sections[i].hits[j];
            stack->root_on[i] = (Branch){.factor = hit.factor, .root = found[hit.factor]};
            stack->roots[first[hit.factor] + found[hit.factor]++] =
                (StackRoot){.section = i, .multiplicity = hit.multiplicity};
        }
    flint_free(found);
}

void cell_stack_init(CellStack *stack, Position *p, slong chart_cell, Cutting cutting) {
    int *possible = NEW(int, p->set->count);
    for (slong i = 0; i < p->set->count; i++) possible[i] = possible_signs(position_sign(p, chart_cell, i));
    const int truth = formula_truth(&p->set->formula, possible);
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
    flint_free(stack->roots);
    flint_free(stack->first_root);
    flint_free(stack->member);
}

void cell_stack_sample(Point *point, Position *p, slong chart_cell, slong place) {
    Cell *base = position_visit(p, chart_cell);
    point_init_copy(point, &base->point);
    if (!position_has_vertical(p)) return;
    Fibre fibre;
    fibre_init(&fibre, base);
    if (place % 2) {
        point_push(point, &fibre.sections.items[place / 2].at);
    } else {
        Algebraics between CLEARED_BY(algebraics_clear) = {0};
        fibre_sample(&between, &fibre, base, place / 2);
        point_push_number(point, between.items);
    }
    fibre_clear(&fibre, base);
}
