#include "draw/arc.h"

#include <math.h>

#include "algebra/rational.h"

enum { PRECISION = 128 };

static const Site *site_under(const Cellulation *c, slong base_cell) {
    return c->position.plane.sites + c->base.cells[base_cell].chart_cell;
}

/* From (w, x, y, z) to doubles. */
static void round_position(double *position, arb_srcptr vector, const Cellulation *c, slong base_cell) {
    const fmpz_mat_struct *frame = c->position.frame;
    const bool affine = c->position.set->space == SPACE_AFFINE;
    arb_ptr image = _arb_vec_init(4);
    arb_t scale;
    arb_init(scale);
    for (slong i = 0; i < frame->r; i++)
        for (slong j = 0; j < frame->r; j++)
            arb_addmul_fmpz(image + i, vector + j, AT(frame, i, j), PRECISION);
    for (slong i = 0; i < (affine ? 1 : 3); i++) arb_addmul(scale, image + i, image + i, PRECISION);
    arb_sqrt(scale, scale, PRECISION);
    if (c->base.cells[base_cell].opposite) arb_neg(scale, scale);
    for (slong i = 0; i < 3; i++) {
        arb_div(image + i + affine, image + i + affine, scale, PRECISION);
        position[i] = arf_get_d(arb_midref(image + i + affine), ARF_RND_NEAR);
    }
    _arb_vec_clear(image, 4);
    arb_clear(scale);
}

static void round_point(double *position, Point *point, const Cellulation *c, slong base_cell) {
    arb_ptr vector = _arb_vec_init(4);
    arb_one(vector);
    for (slong level = c->position.plane.level, i = 1; level < point->count; level++, i++) {
        coordinate_narrow(&point->axes[level].at, point, level, PRECISION);
        bracket_get_ball(vector + i, &point->axes[level].at.number.bracket, PRECISION);
    }
    round_position(position, vector, c, base_cell);
    _arb_vec_clear(vector, 4);
}

/* Visits the point of an edge of the plane at a given x, in an even column. */
static Cell *visit_edge(Plane *plane, slong edge, slong column, const fmpq_t x) {
    const Ring *ring = plane_visit_abscissa(plane, column, x)->point.ring;
    Coordinate height;
    coordinate_init(&height, ring);
    plane_branch_height(&height, plane, site_branch(plane->sites + edge, column));
    Cell *cell = plane_raise(plane, edge, &height);
    coordinate_clear(&height, ring);
    return cell;
}

/* A vertex on the equator is the end of an edge, and in doubles a point far out on it. */
static void equator_position(double *position, Cellulation *c, slong base_cell) {
    Plane *plane = &c->position.plane;
    const slong column = 2 * plane->columns.sections.count;
    fmpq_t x;
    fmpq_init(x);
    algebraic_get_rational(x, plane->samples.items + column / 2);
    fmpq_abs(x, x);
    fmpq_add_si(x, x, 1);
    fmpq_mul_2exp(x, x, PRECISION);
    round_point(position, &visit_edge(plane, c->base.cells[base_cell].chart_cell, column, x)->point, c,
                base_cell);
    fmpq_clear(x);
}

void vertex_position(double *position, Cellulation *c, slong vertex) {
    const slong base_cell = cell_below(c, vertex);
    if (c->base.cells[base_cell].kind == BASE_POLE) {
        arb_ptr axis = _arb_vec_init(3);
        arb_one(axis + 2);
        round_position(position, axis, c, base_cell);
        _arb_vec_clear(axis, 3);
    } else if (c->base.cells[base_cell].kind == BASE_EQUATOR) {
        equator_position(position, c, base_cell);
    } else {
        Point point;
        cell_stack_sample(&point, &c->position, c->base.cells[base_cell].chart_cell,
                          vertex - c->first[base_cell]);
        round_point(position, &point, c, base_cell);
        point_clear(&point);
    }
}

/* Whether a vertex of the base complex is the upper end of an edge of it. The sweep numbers the cells of a
 * column downwards. */
static bool is_upper_end(const Cellulation *c, slong edge, slong vertex) {
    const BaseCell *from = c->base.cells + edge, *to = c->base.cells + vertex;
    if (to->kind != from->kind) return to->opposite == from->opposite;
    if (from->kind == BASE_EQUATOR) return vertex > edge;
    const slong column = site_under(c, edge)->column;
    return column % 2 ? to->chart_cell < from->chart_cell : site_under(c, vertex)->column > column;
}

bool edge_rises_to(const Cellulation *c, slong edge, slong vertex) {
    const slong base_cell = cell_below(c, edge), under = cell_below(c, vertex);
    return under == base_cell ? vertex > edge : is_upper_end(c, base_cell, under);
}

static bool is_linear(const Position *p, slong level, slong factor) {
    const Mpoly *f = p->cad.levels[level].factors[factor].poly;
    return fmpz_mpoly_total_degree_si(f, &p->cad.ring) == 1;
}

bool edge_is_straight(const Cellulation *c, slong edge) {
    const Position *p = &c->position;
    const slong base_cell = cell_below(c, edge), place = edge - c->first[base_cell];
    const Site *site = site_under(c, base_cell);
    if (c->base.cells[base_cell].kind == BASE_EQUATOR) return true;
    if (site->column % 2 == 0 && !is_linear(p, p->plane.level + 1, site->below.factor)) return false;
    return place % 2 == 0 ||
           is_linear(p, p->plane.level + 2, stack_over(c, base_cell)->root_on[place / 2].factor);
}

/* The next double above or below a coordinate, as `side` is 1 or -1, or one a little further. */
static double beside(Coordinate *at, Point *point, slong level, int side) {
    coordinate_narrow(at, point, level, PRECISION);
    const RootBracket *bracket = &at->number.bracket;
    return nextafter(side > 0 ? arf_get_d(&bracket->high, ARF_RND_CEIL)
                              : arf_get_d(&bracket->low, ARF_RND_FLOOR),
                     side * HUGE_VAL);
}

/* The same for a critical value, which is infinite beyond the first and the last. */
static double beside_column(Plane *plane, slong column, int side) {
    if (column < 0 || column > 2 * plane->columns.sections.count) return -side * HUGE_VAL;
    return beside(&plane->columns.sections.items[column / 2].at, &plane->cursor.point, plane->level, side);
}

/* The same for the parameter at an end of an edge over an odd column. */
static double beside_end(const EdgeArc *arc, slong vertex, int side) {
    if (vertex < 0) return -side * HUGE_VAL;
    Cellulation *c = arc->cellulation;
    const slong base_cell = cell_below(c, vertex),
                level = c->position.plane.level + 1 + (base_cell == arc->base_cell);
    Point point CLEARED_BY(point_clear);
    cell_stack_sample(&point, &c->position, c->base.cells[base_cell].chart_cell,
                      vertex - c->first[base_cell]);
    return beside(&point.axes[level].at, &point, level, side);
}

double column_abscissa(Plane *plane, slong column) { return beside_column(plane, column, 1); }

EdgeArc arc_of(Cellulation *c, slong edge, const slong *ends) {
    EdgeArc arc = {.cellulation = c, .base_cell = cell_below(c, edge)};
    arc.place = edge - c->first[arc.base_cell];
    const Site *site = site_under(c, arc.base_cell);
    if (site->column % 2) {
        arc.low = beside_end(&arc, ends[0], 1);
        arc.high = beside_end(&arc, ends[1], -1);
    } else {
        arc.low = beside_column(&c->position.plane, site->column - 1, 1);
        arc.high = beside_column(&c->position.plane, site->last_column + 1, -1);
    }
    return arc;
}

static void coordinate_set_double(Coordinate *at, double number) {
    fmpq_t value;
    fmpq_init(value);
    rational_set_double(value, number);
    algebraic_set_rational(&at->number, value);
    fmpq_clear(value);
}

/* An x that is too near a critical value moves right of it. NULL if that leaves the edge. */
static Cell *visit_near(Plane *plane, slong edge, double x) {
    const Site *site = plane->sites + edge;
    slong column = site->column, high = site->last_column;
    while (column < high) {
        const slong middle = (column + high) / 2 | 1;
        if (x <= beside_column(plane, middle, -1)) high = middle - 1;
        else column = middle + 1;
    }
    x = fmax(x, beside_column(plane, column - 1, 1));
    if (x > beside_column(plane, column + 1, -1)) return NULL;
    fmpq_t exact;
    fmpq_init(exact);
    rational_set_double(exact, x);
    Cell *cell = visit_edge(plane, edge, column, exact);
    fmpq_clear(exact);
    return cell;
}

static void push_section(Cell *base, Branch root) {
    Fibre fibre;
    fibre_init_some(&fibre, base, &root.factor, 1);
    point_push(&base->point, &fibre.sections.items[root.root].at);
    fibre_clear(&fibre, base);
}

bool arc_position(double *position, const EdgeArc *arc, double parameter) {
    if (!isfinite(parameter) || parameter < arc->low || parameter > arc->high) return false;
    Cellulation *c = arc->cellulation;
    Plane *plane = &c->position.plane;
    const slong chart_cell = c->base.cells[arc->base_cell].chart_cell;
    const Site *site = plane->sites + chart_cell;
    Coordinate given;
    coordinate_init(&given, &c->position.cad.ring);
    coordinate_set_double(&given, parameter);
    Cell *cell = NULL;
    if (site->column % 2 == 0) {
        cell = visit_near(plane, chart_cell, parameter);
    } else if (site->on_curve) {
        cell = plane_visit(plane, chart_cell);
        point_push(&cell->point, &given);
    } else {
        plane_visit_column(plane, site->column);
        cell = plane_raise(plane, chart_cell, &given);
    }
    if (cell && arc->place % 2) push_section(cell, stack_over(c, arc->base_cell)->root_on[arc->place / 2]);
    if (cell) round_point(position, &cell->point, c, arc->base_cell);
    coordinate_clear(&given, &c->position.cad.ring);
    return cell != NULL;
}
