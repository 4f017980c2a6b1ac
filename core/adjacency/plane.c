#include "adjacency/plane.h"

bool plane_init(Plane *plane, Cad *cad, slong level, Error *error) {
    *plane = (Plane){.level = level, .lines = cad->levels[level].count};
    /* Over a known point the critical values can be compared directly. Only eps needs their resultants. */
    const slong lowest = cad->levels[0].role == ROLE_INFINITESIMAL ? 0 : level + 1;
    for (slong v = level + 1; v >= lowest; v--)
        if (!cad_project_level(cad, v, error)) return false;
    Cell *cursor = &plane->cursor;
    cell_init(cursor, cad);
    cell_fix_parameters(cursor, level);
    fibre_init(&plane->columns, cursor);

    for (slong i = 0; i <= plane->columns.sections.count; i++)
        fibre_sample(&plane->samples, &plane->columns, cursor, i);

    plane->cursor_column = 2 * plane->columns.sections.count;
    plane->sector = NEW(Valuation, cad->levels[level].count);
    for (slong i = 0; i < cad->levels[level].count; i++)
        cursor->values[level][i] = plane->sector[i] = plane->columns.above[i];
    return true;
}

void plane_clear(Plane *plane) {
    for (Site *site = plane->sites; site && site < plane->sites + plane->complex.count; site++) {
        if (site->height) coordinate_clear(site->height, plane->cursor.point.ring);
        flint_free(site->height);
        flint_free(site->legs);
        flint_free(site->signs);
    }
    flint_free(plane->sites);
    flint_free(plane->ends[0]);
    flint_free(plane->ends[1]);
    flint_free(plane->sector);
    complex_clear(&plane->complex);
    algebraics_clear(&plane->samples);
    fibre_clear(&plane->columns, &plane->cursor);
    cell_clear(&plane->cursor);
}

int plane_sign(const Plane *plane, slong cell, const Factored *f) {
    const signed char *signs = plane->sites[cell].signs;
    const slong curves = plane->cursor.cad->levels[plane->level + 1].count;
    int sign = f->sign;
    bool unknown = false;
    for (slong i = 0; i < f->count; i++) {
        const Use *use = f->uses + i;
        int part = 1;
        if (use->level < plane->level) part = cell_value(&plane->cursor, use)->sign;
        else if (use->level == plane->level) part = (int)signs[curves + use->index];
        else if (use->level == plane->level + 1) part = (int)signs[use->index];
        else unknown = true;
        sign *= use->exponent % 2 ? part : part * part;
    }
    return sign && unknown ? SIGN_UNKNOWN : sign;
}

/* Sets the signs of the factors in x, by crossing the critical values on the way, and drops x and y. */
static void move_cursor(Plane *plane, slong column) {
    Cell *cursor = &plane->cursor;
    Valuation *values = cursor->values[plane->level];
    while (cursor->point.count > plane->level) point_pop(&cursor->point);
    cursor->depth = plane->level + 1;
    while (plane->cursor_column != column) {
        const slong from = plane->cursor_column;
        const slong to = from + (column > from ? 1 : -1);
        const slong odd = from % 2 ? from : to;
        const Section *section = plane->columns.sections.items + odd / 2;
        for (const Hit *hit = section->hits; hit < section->hits + section->hit_count; hit++) {
            if (FLINT_MAX(from, to) == odd) plane->sector[hit->factor].sign *= parity_sign(hit->multiplicity);
            values[hit->factor].sign = to == odd ? 0 : plane->sector[hit->factor].sign;
        }
        plane->cursor_column = to;
    }
}

Cell *plane_visit_column(Plane *plane, slong column) {
    move_cursor(plane, column);
    if (column % 2) point_push(&plane->cursor.point, &plane->columns.sections.items[column / 2].at);
    else point_push_number(&plane->cursor.point, plane->samples.items + column / 2);
    return &plane->cursor;
}

Cell *plane_visit_abscissa(Plane *plane, slong column, const fmpq_t x) {
    Algebraic number CLEARED_BY(algebraic_clear);
    algebraic_init(&number);
    algebraic_set_rational(&number, x);
    move_cursor(plane, column);
    point_push_number(&plane->cursor.point, &number);
    return &plane->cursor;
}

void plane_branch_height(Coordinate *height, Plane *plane, Branch branch) {
    Fibre fibre;
    fibre_init_some(&fibre, &plane->cursor, &branch.factor, 1);
    coordinate_set(height, &fibre.sections.items[branch.root].at, plane->cursor.point.ring);
    fibre_clear(&fibre, &plane->cursor);
}

Branch site_branch(const Site *site, slong column) {
    slong legs = site->leg_count;
    while (legs && site->legs[legs - 1].column > column) legs--;
    return legs ? site->legs[legs - 1].branch : site->below;
}

Cell *plane_raise(Plane *plane, slong cell, const Coordinate *height) {
    Cell *cursor = &plane->cursor;
    point_push(&cursor->point, height);
    for (slong i = 0; i < cursor->cad->levels[cursor->depth].count; i++)
        cursor->values[cursor->depth][i] = (Valuation){.sign = plane->sites[cell].signs[i]};
    cursor->depth++;
    cursor->dimension = plane->complex.cells[cell].dimension;
    return cursor;
}

static void height_between(Coordinate *height, Plane *plane, const Site *site) {
    const Ring *ring = plane->cursor.point.ring;
    Coordinate below, above;
    Algebraic sample;
    coordinate_init(&below, ring);
    coordinate_init(&above, ring);
    algebraic_init(&sample);
    const bool has_below = site->below.factor != NO_FACTOR, has_above = site->above.factor != NO_FACTOR;
    if (has_below) plane_branch_height(&below, plane, site->below);
    if (has_above) plane_branch_height(&above, plane, site->above);
    sample_between(&sample, has_below ? &below : NULL, has_above ? &above : NULL, &plane->cursor);
    coordinate_set_number(height, &sample);
    coordinate_clear(&below, ring);
    coordinate_clear(&above, ring);
    algebraic_clear(&sample);
}

Cell *plane_visit(Plane *plane, slong cell) {
    const Site *site = plane->sites + cell;
    const Ring *ring = plane_visit_column(plane, site->column)->point.ring;
    if (site->height) return plane_raise(plane, cell, site->height);
    Coordinate height;
    coordinate_init(&height, ring);
    if (site->on_curve) plane_branch_height(&height, plane, site->below);
    else height_between(&height, plane, site);
    plane_raise(plane, cell, &height);
    coordinate_clear(&height, ring);
    return &plane->cursor;
}
