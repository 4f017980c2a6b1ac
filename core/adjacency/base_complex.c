#include "adjacency/base_complex.h"

static slong add_base_cell(BaseComplex *base, BaseCell base_cell, int dimension) {
    slong count = base->complex.count;
    *PUSH(base->cells, count) = base_cell;
    return complex_add(&base->complex, dimension);
}

static slong add_pair(BaseComplex *base, BaseCellKind kind, slong chart_cell, int dimension) {
    const slong cell = add_base_cell(base, (BaseCell){.kind = kind, .chart_cell = chart_cell}, dimension);
    add_base_cell(base, (BaseCell){.kind = kind, .chart_cell = chart_cell, .opposite = true}, dimension);
    return cell;
}

static void attach_pair(BaseComplex *base, slong cell, slong face) {
    complex_attach(&base->complex, cell, face);
    complex_attach(&base->complex, cell ^ 1, face ^ 1);
}

/* The equator is two meridians, x = 1 and x = -1, between the poles y = 1 and y = -1. As w = 0 is not
 * critical, the first has the places of the last column; the second is its image, and meets the first column
 * reversed. */
static void add_equator(BaseComplex *base, const Plane *plane) {
    const slong places = plane->end_count[1], meridian = base->complex.count;
    for (slong place = 0; place < places; place++)
        add_pair(base, BASE_EQUATOR, plane->ends[1][place], place % 2 == 0);
    const slong north = add_pair(base, BASE_POLE, plane->ends[1][places - 1], 0);
    for (slong place = 0; place < places; place++) {
        const slong reach = place % 2 == 0;
        for (slong near = FLINT_MAX(place - reach, 0); near <= FLINT_MIN(place + reach, places - 1); near++) {
            const slong face = meridian + 2 * near;
            if (near != place) attach_pair(base, meridian + 2 * place, face);
            attach_pair(base, 2 * plane->ends[1][place], face);
            attach_pair(base, 2 * plane->ends[0][places - 1 - place], face ^ 1);
        }
    }
    attach_pair(base, meridian, north ^ 1);
    attach_pair(base, meridian + 2 * (places - 1), north);
    for (slong i = 0; i < plane->complex.count; i++) {
        if (plane->sites[i].above.factor == NO_FACTOR) attach_pair(base, 2 * i, north);
        if (plane->sites[i].below.factor == NO_FACTOR) attach_pair(base, 2 * i, north ^ 1);
    }
}

void base_complex_init(BaseComplex *base, const Position *p) {
    const bool affine = p->set->space == SPACE_AFFINE;
    *base = (BaseComplex){0};
    for (slong i = 0; i < position_cell_count(p); i++) {
        if (affine)
            add_base_cell(base, (BaseCell){.kind = BASE_CHART, .chart_cell = i},
                          position_cell_dimension(p, i));
        else add_pair(base, BASE_CHART, i, position_cell_dimension(p, i));
    }
    if (!position_has_plane(p)) return;
    for (slong i = 0; i < position_cell_count(p); i++) {
        const ComplexCell *cell = p->plane.complex.cells + i;
        if (affine) base->complex.cells[i].unbounded = cell->unbounded;
        for (slong j = 0; j < cell->face_count; j++) {
            if (affine) complex_attach(&base->complex, i, cell->faces[j]);
            else attach_pair(base, 2 * i, 2 * cell->faces[j]);
        }
    }
    if (!affine) add_equator(base, &p->plane);
}

void base_complex_clear(BaseComplex *base) {
    complex_clear(&base->complex);
    flint_free(base->cells);
}
