#include "adjacency/component_samples.h"

#include "adjacency/cellulation.h"
#include "base/partition.h"

void field_points_clear(FieldPoints *points) {
    for (slong i = 0; i < points->count; i++) field_point_clear(points->items + i);
    flint_free(points->items);
}

typedef struct {
    const CellKind *kinds;
    slong *parents;
} Members;

static void join_members(void *context, slong cell, slong face) {
    Members *members = context;
    if (members->kinds[cell].member && members->kinds[face].member)
        partition_join(members->parents, cell, face);
}

/* Takes the coordinates of the decomposition, after its parameter, to those of the set. */
static void apply_frame(FieldPoint *point, const Position *p, const Algebraic *generator, const Element *x,
                        int sign) {
    const slong n = p->frame->r, first = p->set->space != SPACE_AFFINE;
    Element *image = elements_new(n + 2), *term = image + n + 1;
    fmpq_poly_one(image);
    for (slong i = 0; i < n; i++) {
        fmpq_poly_zero(image + first + i);
        for (slong j = 0; j < n; j++) {
            if (first || j) fmpq_poly_scalar_mul_si(term, x + j - !first, sign);
            else fmpq_poly_one(term);
            fmpq_poly_scalar_mul_fmpz(term, term, AT(p->frame, i, j));
            fmpq_poly_add(image + first + i, image + first + i, term);
        }
    }
    field_point_set_elements(point, generator, image, first + n);
    elements_free(image, n + 2);
}

static bool sample_cell(FieldPoint *point, Cellulation *c, slong cell, Error *error) {
    const slong base_cell = cell_below(c, cell);
    const BaseCell base = c->base.cells[base_cell];
    Point sample CLEARED_BY(point_clear);
    cell_stack_sample(&sample, &c->position, base.chart_cell,
                      base.opposite ? c->first[base_cell + 1] - 1 - cell : cell - c->first[base_cell]);
    Algebraics numbers CLEARED_BY(algebraics_clear) = {0};
    if (!point_export(&numbers, &sample, error)) return false;
    const slong skipped = c->position.set->parameter != PARAMETER_NONE;
    Algebraics coordinates = {.items = numbers.items + skipped, .count = numbers.count - skipped};
    Algebraic generator CLEARED_BY(algebraic_clear);
    algebraic_init(&generator);
    Element *x = elements_new(coordinates.count);
    const bool ok = field_of_numbers(&generator, x, &coordinates, error);
    if (ok) apply_frame(point, &c->position, &generator, x, base.opposite ? -1 : 1);
    elements_free(x, coordinates.count);
    return ok;
}

/* The equator and the poles of a sphere are in general position, so no component lies within them. */
bool cells_component_samples(FieldPoints *points, const PolySet *set, Error *error) {
    Cellulation c;
    if (!cellulation_init(&c, set, CUT_WHERE_NEEDED, error)) return false;
    Members members = {.kinds = c.kinds, .parents = partition_new(c.count)};
    cellulation_each_incidence(&c, join_members, &members);
    for (slong i = 0; set->space == SPACE_PROJECTIVE && i < c.count; i++)
        partition_join(members.parents, i, cell_antipode(&c, i));
    bool *is_sampled = NEW(bool, c.count), ok = true;
    for (slong dimension = c.position.dimension; dimension >= 0; dimension--)
        for (slong i = 0; ok && i < c.first[c.base.complex.count]; i++) {
            const slong component = partition_find(members.parents, i);
            if (!c.kinds[i].member || c.kinds[i].dimension != dimension || is_sampled[component] ||
                c.base.cells[cell_below(&c, i)].kind != BASE_CHART)
                continue;
            is_sampled[component] = true;
            FieldPoint *point = PUSH(points->items, points->count);
            field_point_init(point);
            ok = sample_cell(point, &c, i, error);
        }
    flint_free(is_sampled);
    flint_free(members.parents);
    cellulation_clear(&c);
    return ok;
}
