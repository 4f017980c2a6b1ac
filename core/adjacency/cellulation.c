#include "adjacency/cellulation.h"

#include "base/runtime.h"

slong cell_below(const Cellulation *c, slong cell) {
    slong low = 0, high = c->base.complex.count - 1;
    while (low < high) {
        const slong middle = (low + high + 1) / 2;
        if (c->first[middle] <= cell) low = middle;
        else high = middle - 1;
    }
    return low;
}

const CellStack *stack_over(const Cellulation *c, slong base_cell) {
    return c->stacks + position_stratum(&c->position, c->base.cells[base_cell].chart_cell);
}

static bool has_poles(const Cellulation *c) {
    return c->position.system->space != SPACE_AFFINE && position_has_vertical(&c->position);
}

/* The place over `face` in which a section over `base_cell` ends. The roots of a monic factor are continuous,
 * so its lower root stays the lower one (A4). */
static slong section_limit(const Cellulation *c, slong base_cell, slong section, slong face) {
    const CellStack *from = stack_over(c, base_cell), *to = stack_over(c, face);
    const bool from_opposite = c->base.cells[base_cell].opposite, to_opposite = c->base.cells[face].opposite;
    const slong root = from->root_on[from_opposite ? from->sections - 1 - section : section];
    const slong limit = to->section_of[root ^ (from_opposite != to_opposite)];
    return 2 * (to_opposite ? to->sections - 1 - limit : limit) + 1;
}

typedef struct {
    IncidenceVisitor *visit;
    void *context;
} Incidences;

/* A cell over `base_cell` has those over `face` from the limit of its lower section to that of its upper one.
 */
static void visit_stacks(const Cellulation *c, slong base_cell, slong face, Incidences incidences) {
    const slong sections = stack_over(c, base_cell)->sections;
    const CellStack *target = stack_over(c, face);
    slong low = 0;
    for (slong i = 0; i <= sections; i++) {
        const slong sector = c->first[base_cell] + 2 * i;
        const slong high =
            i == sections || target->whole ? 2 * target->sections : section_limit(c, base_cell, i, face);
        for (slong place = low; place <= high; place++)
            incidences.visit(incidences.context, sector, c->first[face] + place);
        if (i < sections) incidences.visit(incidences.context, sector + 1, c->first[face] + high);
        low = high;
    }
}

static void visit_base_cell(const Cellulation *c, slong base_cell, Incidences incidences) {
    const ComplexCell *base = c->base.complex.cells + base_cell;
    const slong bottom = c->first[base_cell], top = c->first[base_cell + 1] - 1;
    for (slong i = 0; i < base->face_count; i++) visit_stacks(c, base_cell, base->faces[i], incidences);
    for (slong section = bottom + 1; section < top; section += 2) {
        incidences.visit(incidences.context, section - 1, section);
        incidences.visit(incidences.context, section + 1, section);
    }
    if (!has_poles(c)) return;
    incidences.visit(incidences.context, bottom, c->count - 2);
    incidences.visit(incidences.context, top, c->count - 1);
}

void cellulation_each_incidence(const Cellulation *c, IncidenceVisitor *visit, void *context) {
    const Complex *base = &c->base.complex;
    for (int dimension = 0; dimension <= 2; dimension++)
        for (slong base_cell = 0; base_cell < base->count; base_cell++)
            if (base->cells[base_cell].dimension == dimension)
                visit_base_cell(c, base_cell, (Incidences){.visit = visit, .context = context});
}

static void add_stack(Cellulation *c, slong base_cell) {
    const CellStack *stack = stack_over(c, base_cell);
    const ComplexCell *base = c->base.complex.cells + base_cell;
    const bool vertical = position_has_vertical(&c->position), endless = vertical && !has_poles(c);
    const slong top = 2 * stack->sections;
    for (slong place = 0; place <= top; place++)
        *PUSH(c->kinds, c->count) =
            (CellKind){.dimension = (unsigned char)(base->dimension + (vertical && place % 2 == 0)),
                       .member = stack->member[c->base.cells[base_cell].opposite ? top - place : place],
                       .unbounded = base->unbounded || (endless && (!place || place == top))};
    c->first[base_cell + 1] = c->count;
}

bool cellulation_init(Cellulation *c, const System *s, Cutting cutting, Error *error) {
    *c = (Cellulation){0};
    Position *p = &c->position;
    if (!position_init(p, s, error)) return false;
    c->stacks = NEW(CellStack, position_cell_count(p));
    progress_begin("lifting", position_cell_count(p));
    for (slong i = 0; i < position_cell_count(p); i++) {
        if (position_stratum(p, i) == i) cell_stack_init(c->stacks + i, p, i, cutting);
        progress_step();
    }
    base_complex_init(&c->base, p);
    const Complex *base = &c->base.complex;
    c->first = NEW(slong, base->count + 1);
    for (slong base_cell = 0; base_cell < base->count; base_cell++) add_stack(c, base_cell);
    /* No form but zero vanishes at the poles, so they go with the sectors that reach them. */
    const CellKind pole = {.member = c->kinds->member};
    for (int i = 0; has_poles(c) && i < 2; i++) *PUSH(c->kinds, c->count) = pole;
    return true;
}

void cellulation_clear(Cellulation *c) {
    for (slong i = 0; i < position_cell_count(&c->position); i++) cell_stack_clear(c->stacks + i);
    flint_free(c->stacks);
    flint_free(c->first);
    flint_free(c->kinds);
    base_complex_clear(&c->base);
    position_clear(&c->position);
}

slong cell_antipode(const Cellulation *c, slong cell) {
    if (has_poles(c) && cell >= c->count - 2) return 2 * c->count - 3 - cell;
    const slong base_cell = cell_below(c, cell);
    return c->first[(base_cell ^ 1) + 1] - 1 - (cell - c->first[base_cell]);
}
