#include "draw/frontier.h"

#include "base/partition.h"

/* The end of a curve, and a point where parts or open edges meet, are shown too. */
static bool is_junction(const FrontierRole *vertex) {
    return vertex->drawn_around[0] + vertex->drawn_around[1] == 1 || vertex->borders > 2;
}

static bool needs_drawing(const DrawnCell *cell, const FrontierRole *role, int top) {
    if (cell->dimension >= top || (cell->far && top < 3)) return false;
    if (cell->dimension == top - 1) return role->members != (cell->member ? 2 : 0);
    if (cell->dimension == 0 && (role->drawn_around[!cell->member] || is_junction(role))) return true;
    if (role->near[cell->member]) return false;
    return role->near[!cell->member] || cell->member != role->touched;
}

static void inform_side(FrontierRole *side, const DrawnCell *cell, const FrontierRole *role) {
    side->touched |= role->touched || cell->member;
    side->members += cell->member;
    side->near[0] |= role->near[0];
    side->near[1] |= role->near[1];
    side->near[cell->member] |= role->drawn;
    side->drawn_around[cell->member] += role->drawn;
    side->borders += role->drawn && role->touched;
}

/* The member cells whose closures hold a vertex. */
typedef struct {
    slong *cells, count;
} Star;

static void add_to_stars(Star *stars, const Drawing *d, slong member, slong index) {
    Star *star = stars + index;
    if (d->cells[index].dimension == 0 && (!star->count || star->cells[star->count - 1] != member))
        *PUSH(star->cells, star->count) = member;
    for (slong b = 0; b < d->cells[index].boundary_count; b++)
        if (d->cells[index].boundary[b] != NO_VERTEX)
            add_to_stars(stars, d, member, d->cells[index].boundary[b]);
}

static bool lies_in_closure(const Drawing *d, slong small, slong large) {
    const DrawnCell *cell = d->cells + large;
    for (slong b = 0; b < cell->boundary_count && cell->dimension > d->cells[small].dimension; b++)
        if (cell->boundary[b] != NO_VERTEX && lies_in_closure(d, small, cell->boundary[b])) return true;
    return small == large;
}

static bool falls_apart(const Star *star, const Drawing *d) {
    slong *pieces = partition_new(star->count);
    for (slong i = 0; i < star->count; i++)
        for (slong j = 0; j < star->count; j++)
            if (lies_in_closure(d, star->cells[i], star->cells[j])) partition_join(pieces, i, j);
    const bool apart = partition_count(pieces, star->count) > 1;
    flint_free(pieces);
    return apart;
}

/* A point that alone holds two parts together, as where balls touch, cannot be told from a gap by shading. */
static void mark_pinches(FrontierRole *roles, const Drawing *d) {
    Star *stars = NEW(Star, d->count);
    for (slong i = 0; i < d->count; i++)
        if (d->cells[i].member && d->cells[i].dimension > 0) add_to_stars(stars, d, i, i);
    for (slong i = 0; i < d->count; i++) {
        const bool on_curve = roles[i].drawn_around[true] > 0;
        if (d->cells[i].member && !on_curve && falls_apart(stars + i, d)) roles[i].drawn = true;
        flint_free(stars[i].cells);
    }
    flint_free(stars);
}

FrontierRole *frontier_roles(const Drawing *d, int top) {
    FrontierRole *roles = NEW(FrontierRole, d->count);
    for (int dimension = 3; dimension >= 0; dimension--) {
        for (slong i = 0; i < d->count; i++) {
            const DrawnCell *cell = d->cells + i;
            if (cell->dimension != dimension) continue;
            roles[i].drawn = needs_drawing(cell, roles + i, top);
            for (slong b = 0; b < cell->boundary_count; b++)
                if (cell->boundary[b] != NO_VERTEX) inform_side(roles + cell->boundary[b], cell, roles + i);
        }
    }
    if (top == 3) mark_pinches(roles, d);
    return roles;
}
