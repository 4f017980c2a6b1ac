#include "adjacency/cellulation.h"

#include "adjacency/sheets.h"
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
    return c->position.set->space != SPACE_AFFINE && position_has_vertical(&c->position);
}

/* An edge of a face of the base complex that ends in a given vertex. */
static slong edge_between(const Complex *base, slong cell, slong vertex) {
    const slong *edge = base->cells[cell].faces;
    for (;; edge++)
        for (slong i = 0; i < base->cells[*edge].face_count; i++)
            if (base->cells[*edge].faces[i] == vertex) return *edge;
}

/* The root over `face` to which one over `base_cell` tends. No multiplicity changes on the way to the equator
 * or to a pole, so whatever is not counted lies in one chart. */
static slong root_limit(Cellulation *c, slong base_cell, Branch root, slong face) {
    const Complex *base = &c->base.complex;
    const BaseCell from = c->base.cells[base_cell], to = c->base.cells[face];
    const slong limit = root_limit_by_counting(stack_over(c, base_cell), stack_over(c, face), root,
                                               from.opposite == to.opposite ? ORDER_KEPT : ORDER_REVERSED);
    if (limit >= 0) return limit;
    if (base->cells[base_cell].dimension == base->cells[face].dimension + 1)
        return root_limit_by_separators(&c->position.plane, from.chart_cell, to.chart_cell, root);
    const slong edge = edge_between(base, base_cell, face);
    root.root = root_limit(c, base_cell, root, edge);
    return root_limit(c, edge, root, face);
}

/* The place over `face` in which a section over `base_cell` ends. */
static slong section_limit(Cellulation *c, slong base_cell, slong section, slong face) {
    const CellStack *from = stack_over(c, base_cell), *to = stack_over(c, face);
    const Branch root =
        from->root_on[c->base.cells[base_cell].opposite ? from->sections - 1 - section : section];
    const slong limit = stack_roots(to, root.factor)[root_limit(c, base_cell, root, face)].section;
    return 2 * (c->base.cells[face].opposite ? to->sections - 1 - limit : limit) + 1;
}

typedef struct {
    IncidenceVisitor *visit;
    void *context;
} Incidences;

/* A cell over `base_cell` has those over `face` from the limit of its lower section to that of its
 * upper one. */
static void visit_stacks(Cellulation *c, slong base_cell, slong face, Incidences incidences) {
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

static void visit_base_cell(Cellulation *c, slong base_cell, Incidences incidences) {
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

void cellulation_each_incidence(Cellulation *c, IncidenceVisitor *visit, void *context) {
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

/* Whether a factor may have two multiple roots on a vertical line. */
static bool has_high_factor(const Position *p) {
    const slong z = p->cad.depth - 1;
    for (slong i = 0; position_has_vertical(p) && i < p->cad.levels[z].count; i++)
        if (fmpz_mpoly_degree_si(p->cad.levels[z].factors[i].poly, z, &p->cad.ring) > 3) return true;
    return false;
}

bool cellulation_init(Cellulation *c, const PolySet *s, Cutting cutting, Error *error) {
    *c = (Cellulation){0};
    Position *p = &c->position;
    if (!position_init(p, s, error)) return false;
    c->stacks = NEW(CellStack, position_cell_count(p));
    const bool follows_edges = has_high_factor(p); /* root_limit then needs the roots over them */
    progress_begin("lifting", position_cell_count(p));
    for (slong i = 0; i < position_cell_count(p); i++) {
        const bool is_passed = follows_edges && position_cell_dimension(p, i) > 0;
        if (position_stratum(p, i) == i)
            cell_stack_init(c->stacks + i, p, i, is_passed ? CUT_EVERYWHERE : cutting);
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
