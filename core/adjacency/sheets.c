#include "adjacency/sheets.h"

static slong total_multiplicity(const StackRoot *roots, slong count) {
    slong total = 0;
    for (slong i = 0; i < count; i++) total += roots[i].multiplicity;
    return total;
}

slong root_limit_by_counting(const CellStack *from, const CellStack *to, Branch root, RootOrder order) {
    const StackRoot *sources = stack_roots(from, root.factor), *targets = stack_roots(to, root.factor);
    const slong count = stack_root_count(to, root.factor);
    const slong real = total_multiplicity(sources, stack_root_count(from, root.factor));
    const slong newly_real = total_multiplicity(targets, count) - real;
    slong multiple = 0;
    for (slong i = 0; i < count; i++) multiple += targets[i].multiplicity > 1;
    if (newly_real && multiple > 1) return -1;
    slong rank = total_multiplicity(sources, root.root);
    if (order == ORDER_REVERSED) rank = real - 1 - rank;
    for (slong i = 0; i < count; i++) {
        rank -= targets[i].multiplicity - (targets[i].multiplicity > 1 ? newly_real : 0);
        if (rank < 0) return i;
    }
    return -1;
}

/* A rectangle around the sample of a cell, over which a surface meets no horizontal plane at
 * given heights. */
typedef struct {
    Plane *plane;
    slong face;
    Coordinate y;       /* of the sample. A later visit might choose another. */
    Algebraics heights; /* rational; one in each gap between the roots over the sample */
    arb_ptr box;        /* the parameters, x, y, and a place for z */
    slong precision;
} Patch;

/* Makes a ball hold a coordinate, with a margin of 2^-bits. */
static void surround(arb_t ball, Coordinate *at, Point *point, slong level, slong bits) {
    coordinate_narrow(at, point, level, bits);
    bracket_get_ball(ball, &at->number.bracket, 64 + 2 * bits);
    arb_add_error_2exp_si(ball, -bits);
}

static void surround_sample(Patch *patch, slong bits) {
    plane_visit_column(patch->plane, patch->plane->sites[patch->face].column);
    Point *point = &plane_raise(patch->plane, patch->face, &patch->y)->point;
    patch->precision = 64 + 2 * bits;
    for (slong level = 0; level < point->count; level++)
        surround(patch->box + level, &point->axes[level].at, point, level, bits);
}

static bool misses_box(const Patch *patch, const Mpoly *f) {
    arb_t value;
    arb_init(value);
    mpoly_evaluate_balls(value, f, patch->box, patch->plane->cursor.point.ring, patch->precision);
    const bool misses = !arb_contains_zero(value);
    arb_clear(value);
    return misses;
}

/* How many points of the curves have the sample's x, and a y that may lie in the rectangle. */
static slong count_crossings(const Patch *patch, Fibre *column, slong bits) {
    Plane *plane = patch->plane;
    Point *point = &plane_visit_column(plane, plane->sites[patch->face].column)->point;
    arb_t height;
    arb_init(height);
    slong count = 0;
    for (slong i = 0; i < column->sections.count; i++) {
        surround(height, &column->sections.items[i].at, point, plane->level + 1, bits);
        count += arb_overlaps(height, patch->box + plane->level + 1);
    }
    arb_clear(height);
    return count;
}

/* Shrinks the rectangle until it is one, and its vertical through the sample meets the curves only there. */
static slong fit_patch(Patch *patch, slong factor) {
    Plane *plane = patch->plane;
    const Site *site = plane->sites + patch->face;
    const slong z = plane->level + 2;
    const Mpoly *surface = plane->cursor.cad->levels[z].factors[factor].poly;
    Fibre column;
    fibre_init(&column, plane_visit_column(plane, site->column));
    slong bits = 4;
    for (bool fits = false; !fits;) {
        bits *= 2;
        surround_sample(patch, bits);
        fits = true;
        for (slong i = 0; fits && i < patch->heights.count; i++) {
            algebraic_get_ball(patch->box + z, patch->heights.items + i, patch->precision);
            fits = misses_box(patch, surface);
        }
        fits = fits && count_crossings(patch, &column, bits) == site->on_curve;
    }
    fibre_clear(&column, &plane->cursor);
    return bits;
}

/* An end of a ball: the upper one if `side` is 1, and the lower one if it is -1. */
static void ball_end(arf_t end, const arb_t ball, int side) {
    arf_set_mag(end, arb_radref(ball));
    arf_mul_si(end, end, side, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(end, end, arb_midref(ball), ARF_PREC_EXACT, ARF_RND_DOWN);
}

static void rational_end(fmpq_t value, const arb_t ball, int side) {
    arf_t end;
    arf_init(end);
    ball_end(end, ball, side);
    arf_get_fmpq(value, end);
    arf_clear(end);
}

static bool curves_miss_top_and_bottom(Patch *patch) {
    const slong y = patch->plane->level + 1;
    const Level *curves = patch->plane->cursor.cad->levels + y;
    arb_t heights;
    arb_init(heights);
    arb_swap(heights, patch->box + y);
    bool miss = true;
    for (int side = -1; side <= 1; side += 2) {
        ball_end(arb_midref(patch->box + y), heights, side);
        for (slong i = 0; miss && i < curves->count; i++) miss = misses_box(patch, curves->factors[i].poly);
    }
    arb_swap(heights, patch->box + y);
    arb_clear(heights);
    return miss;
}

/* Visits an x of the rectangle in the even column beside the sample's, so near that no curve leaves the
 * rectangle on the way. None holds a vertical line, as they are irreducible. */
static void step_sideways(Patch *patch, int side, slong bits) {
    Plane *plane = patch->plane;
    const slong column = plane->sites[patch->face].column, x_level = plane->level;
    arb_ptr widest = _arb_vec_init(2), narrower = widest + 1;
    fmpq *x = _fmpq_vec_init(2), *farthest = x + 1;
    arb_set(widest, patch->box + x_level);
    algebraic_get_rational(farthest, plane->samples.items + (column + side) / 2);
    for (bool near = false; !near;) {
        bits *= 2;
        patch->precision = 64 + 2 * bits;
        Point *point = &plane_visit_column(plane, column)->point;
        for (slong level = 0; level <= x_level; level++)
            surround(patch->box + level, &point->axes[level].at, point, level, bits);
        arb_set(narrower, patch->box + x_level);
        rational_end(x, narrower, side);
        near = arb_contains(widest, narrower) && side * fmpq_cmp(farthest, x) >= 0 &&
               curves_miss_top_and_bottom(patch);
    }
    plane_visit_abscissa(plane, column + side, x);
    _fmpq_vec_clear(x, 2);
    _arb_vec_clear(widest, 2);
}

/* Visits a point of `cell` from which a path in that cell and in the rectangle leads to the sample. */
static Cell *visit_beside(Patch *patch, slong cell, slong bits) {
    Plane *plane = patch->plane;
    const Site *site = plane->sites + cell, *face = plane->sites + patch->face;
    const bool is_vertical_step = site->column % 2 == face->column % 2;
    const int side = site->column > face->column ? 1 : -1;
    if (is_vertical_step) plane_visit_column(plane, face->column);
    else step_sideways(patch, side, bits);
    const Ring *ring = plane->cursor.point.ring;
    Coordinate height;
    coordinate_init(&height, ring);
    if (site->on_curve) {
        plane_branch_height(&height, plane, site_branch(site, face->column + side));
    } else {
        fmpq_t y;
        fmpq_init(y);
        rational_end(y, patch->box + plane->level + 1, face->over == cell ? 1 : -1);
        algebraic_set_rational(&height.number, y);
        fmpq_clear(y);
    }
    Cell *visited = plane_raise(plane, cell, &height);
    coordinate_clear(&height, ring);
    return visited;
}

slong root_limit_by_separators(Plane *plane, slong cell, slong face, Branch root) {
    const slong z = plane->level + 2;
    Patch patch = {.plane = plane, .face = face, .box = _arb_vec_init(z + 1)};
    Cell *base = plane_visit(plane, face);
    coordinate_init(&patch.y, base->point.ring);
    coordinate_set(&patch.y, &base->point.axes[z - 1].at, base->point.ring);
    Fibre fibre;
    fibre_init_some(&fibre, base, &root.factor, 1);
    for (slong i = 1; i < fibre.sections.count; i++) fibre_sample(&patch.heights, &fibre, base, i);
    fibre_clear(&fibre, base);

    base = visit_beside(&patch, cell, fit_patch(&patch, root.factor));
    fibre_init_some(&fibre, base, &root.factor, 1);
    fmpq_t height;
    fmpq_init(height);
    slong limit = 0;
    for (slong i = 0; i < patch.heights.count; i++) {
        algebraic_get_rational(height, patch.heights.items + i);
        limit += coordinate_exceeds(&fibre.sections.items[root.root].at, &base->point, z, height);
    }
    fmpq_clear(height);
    fibre_clear(&fibre, base);
    coordinate_clear(&patch.y, base->point.ring);
    algebraics_clear(&patch.heights);
    _arb_vec_clear(patch.box, z + 1);
    return limit;
}
