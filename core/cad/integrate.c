#include "cad/integrate.h"

#include "base/runtime.h"

/* The cells over a base, numbered upwards: 2 i + 1 is section i, and the even ones are sectors. */
typedef struct {
    const Integrand *integrand;
    Cell *base;
    Fibre fibre;
    slong first, last;  /* the wanted ones */
    Algebraics samples; /* of the sectors, from the first, if needed */
    slong *integrals;   /* over the cylinder of each cell */
} Stack;

static slong integrate_cylinder(const Integrand *integrand, Cell *cell);

/* The section on which the level's own variable vanishes. */
static slong origin_index(const Fibre *fibre) {
    slong i = 0;
    while (!coordinate_is_rational(&fibre->sections.items[i].at) ||
           !fmpz_is_zero(fibre->sections.items[i].at.number.minimal->coeffs))
        i++;
    return 2 * i + 1;
}

/* The section of level 0 at the decomposition's number. */
static slong number_index(Fibre *fibre, const Cad *cad) {
    Algebraic number CLEARED_BY(algebraic_clear);
    algebraic_init(&number);
    algebraic_set(&number, &cad->number);
    slong i = 0;
    while (algebraic_compare(&fibre->sections.items[i].at.number, &number) < 0) i++;
    return 2 * i + 1;
}

static void stack_init(Stack *stack, const Integrand *integrand, Cell *base) {
    const Cad *cad = base->cad;
    const Role role = cad->levels[base->depth].role;
    *stack = (Stack){.integrand = integrand, .base = base};
    fibre_init(&stack->fibre, base);
    stack->last = 2 * stack->fibre.sections.count;
    stack->integrals = NEW(slong, stack->last + 1);
    if (cad_is_nonnegative(cad, base->depth)) stack->first = origin_index(&stack->fibre);
    if (role == ROLE_INFINITESIMAL) stack->last = ++stack->first;
    if (role == ROLE_ALGEBRAIC) stack->first = stack->last = number_index(&stack->fibre, cad);
    /* In a box a half-line is half open, and counts 0. */
    if (role == ROLE_FREE && integrand->boxed && stack->last) {
        stack->first++;
        stack->last--;
    }
    if (base->depth == cad->depth - 1 && !integrand->needs_sample) return;

    for (slong index = stack->first + stack->first % 2; index <= stack->last; index += 2) {
        if (role == ROLE_INFINITESIMAL && !base->depth)
            cad_small_rational(algebraics_push_zero(&stack->samples), cad);
        else fibre_sample(&stack->samples, &stack->fibre, base, index / 2);
    }
}

static void stack_clear(Stack *stack) {
    fibre_clear(&stack->fibre, stack->base);
    algebraics_clear(&stack->samples);
    flint_free(stack->integrals);
}

/* Turns the valuations on a sector into those on the next sector down. */
static void cross(Valuation *values, const Section *section) {
    for (slong i = 0; i < section->hit_count; i++)
        values[section->hits[i].factor].sign *= parity_sign(section->hits[i].multiplicity);
}

/* `cell` is the base or a copy of it, and holds the valuations of the sector at or above `index`. */
static void visit(Stack *stack, Cell *cell, slong index) {
    const Section *section = index % 2 ? stack->fibre.sections.items + index / 2 : NULL;
    Valuation *values = cell->values[cell->depth], *saved = NEW(Valuation, section ? section->hit_count : 0);
    for (slong i = 0; section && i < section->hit_count; i++) {
        Valuation *value = values + section->hits[i].factor;
        saved[i] = *value;
        value->sign = 0;
        value->order += (int)section->hits[i].multiplicity;
    }
    const bool with_sample = ++cell->depth < cell->cad->depth || stack->integrand->needs_sample;
    cell->dimension += !section;
    if (with_sample && section) point_push(&cell->point, &section->at);
    else if (with_sample) point_push_number(&cell->point, stack->samples.items + (index - stack->first) / 2);
    stack->integrals[index] = integrate_cylinder(stack->integrand, cell);
    if (with_sample) point_pop(&cell->point);
    cell->depth--;
    cell->dimension -= !section;
    for (slong i = 0; section && i < section->hit_count; i++) values[section->hits[i].factor] = saved[i];
    flint_free(saved);
}

static void descend_to(Cell *cell, const Stack *stack, slong index) {
    memcpy(cell->values[cell->depth], stack->fibre.above,
           (size_t)cell->cad->levels[cell->depth].count * sizeof(Valuation));
    for (slong i = stack->fibre.sections.count - 1; 2 * i + 1 > index; i--)
        cross(cell->values[cell->depth], stack->fibre.sections.items + i);
}

static void visit_copy(void *context, slong task) {
    Stack *stack = context;
    Cell cell;
    cell_init_copy(&cell, stack->base);
    descend_to(&cell, stack, stack->last - task);
    visit(stack, &cell, stack->last - task);
    cell_clear(&cell);
    progress_step();
}

static bool is_sole_cell(const Cell *cell) {
    for (slong level = 0; level < cell->depth; level++)
        if (!cad_is_pinned(cell->cad, level)) return false;
    return true;
}

/* The outermost stack with more than one wanted cell is shared among the threads. */
static void visit_all(Stack *stack) {
    const bool outermost = is_sole_cell(stack->base) && !cad_is_pinned(stack->base->cad, stack->base->depth);
    const slong count = stack->last - stack->first + 1;
    if (outermost) progress_begin("lifting", count);
    if (outermost && !stack->integrand->serial) {
        parallel_for(count, visit_copy, stack, SHARE_IF_SLOW);
        return;
    }
    descend_to(stack->base, stack, stack->last);
    for (slong index = stack->last; index >= stack->first; index--) {
        visit(stack, stack->base, index);
        if (index % 2)
            cross(stack->base->values[stack->base->depth], stack->fibre.sections.items + index / 2);
        if (outermost) progress_step();
    }
}

static slong cylinder_measure(const Integrand *integrand, const Cell *cell) {
    slong lines = 0;
    for (slong level = cell->depth; level < cell->cad->depth; level++)
        lines += cell->cad->levels[level].role == ROLE_FREE;
    return integrand->boxed ? 1 : parity_sign(lines);
}

static slong integrate_cylinder(const Integrand *integrand, Cell *cell) {
    slong sum = 0;
    if (integrand->value(integrand->context, cell, &sum)) return sum * cylinder_measure(integrand, cell);
    Stack stack CLEARED_BY(stack_clear);
    stack_init(&stack, integrand, cell);
    visit_all(&stack);
    if (cad_is_pinned(cell->cad, cell->depth)) {
        sum = stack.integrals[stack.first];
    } else {
        const slong sector = integrand->boxed && !stack.fibre.sections.count ? 1 : -1;
        for (slong index = stack.first; index <= stack.last; index++)
            sum += stack.integrals[index] * (index % 2 ? 1 : sector);
    }
    return sum;
}

/* Keeps the sections at which the integral changes. */
static bool find_steps(Steps *sum, Stack *stack, Error *error) {
    Point *point = &stack->base->point;
    slong *values = stack->integrals;
    Algebraics breaks = {0};
    bool ok = true;
    for (slong i = 0; ok && i < stack->fibre.sections.count; i++) {
        if (values[2 * i] == values[2 * i + 1] && values[2 * i] == values[2 * i + 2]) continue;
        Algebraics coordinates = {0};
        point_push(point, &stack->fibre.sections.items[i].at);
        ok = point_export(&coordinates, point, error);
        point_pop(point);
        algebraics_push(&breaks, coordinates.items + coordinates.count - 1);
        algebraics_clear(&coordinates);
        values[2 * breaks.count - 1] = values[2 * i + 1];
        values[2 * breaks.count] = values[2 * i + 2];
    }
    Steps steps = steps_from(breaks, values);
    steps_add(sum, &steps, 1);
    return ok;
}

static bool integrate_profile(Steps *sum, const Integrand *integrand, Cell *base, Error *error) {
    Stack stack CLEARED_BY(stack_clear);
    stack_init(&stack, integrand, base);
    visit_all(&stack);
    return find_steps(sum, &stack, error);
}

bool cad_integrate_after_number(Steps *sum, const Cad *cad, const Integrand *integrand, Error *error) {
    Cell root CLEARED_BY(cell_clear);
    cell_init(&root, cad);
    cell_fix_parameters(&root, 1);
    return integrate_profile(sum, integrand, &root, error);
}

void cad_integrate(Steps *sum, const Cad *cad, const Integrand *integrand) {
    Cell root CLEARED_BY(cell_clear);
    Error none; /* the sections of level 0 have their minimal polynomials already */
    cell_init(&root, cad);
    if (cad->depth && cad->levels[0].role == ROLE_PARAMETER) integrate_profile(sum, integrand, &root, &none);
    else steps_add_constant(sum, integrate_cylinder(integrand, &root));
}
