#include "spectral/isolation.h"

#include "base/runtime.h"

/* The first two bound the memory and the time of a search that fails. None affects an answer. */
enum { MOST_SQUARES = 400000, MOST_VISITS = 4000000, SIZE_RATIO = 4 };

IsolationDomain isolation_domain_new(const Stratification *strata, int sign) {
    IsolationDomain domain = {strata, eigenframe_pencil_new(strata->forms, sign), NEW(slong, strata->count)};
    for (slong i = 0; i < strata->count; i++)
        domain.indices[i] = sign > 0 ? strata->nodes[i].inertia.positive : strata->nodes[i].inertia.negative;
    return domain;
}

void isolation_domain_clear(IsolationDomain *domain) {
    eigenframe_pencil_clear(&domain->pencil);
    flint_free(domain->indices);
}

/* A small box round a point of the node, on the cube of the balanced weights. */
static EigenframeBox box_of_node(const IsolationDomain *domain, slong node) {
    arb_ptr weights = _arb_vec_init(5), size = weights + 3, part = weights + 4;
    fmpz_t rounded;
    fmpz_init(rounded);
    EigenframeBox box;
    bool narrow = false;
    for (slong precision = 128; !narrow; precision *= 2) {
        stratification_sample(weights, domain->strata, node, precision);
        arb_zero(size);
        for (slong i = 0; i < 3; i++) {
            arb_mul_2exp_si(weights + i, weights + i, -domain->pencil.shifts[i]);
            arb_abs(part, weights + i);
            arb_max(size, size, part, precision);
        }
        narrow = true;
        for (slong i = 0; narrow && i < 3; i++) {
            arb_div(part, weights + i, size, precision);
            arb_mul_2exp_si(part, part, CUBE_BITS);
            narrow = arb_is_finite(part) && mag_cmp_2exp_si(arb_radref(part), -1) < 0;
            if (narrow) arf_get_fmpz(rounded, arb_midref(part), ARF_RND_NEAR);
            box.low[i] = fmpz_get_si(rounded) - 1;
            box.high[i] = fmpz_get_si(rounded) + 1;
        }
    }
    fmpz_clear(rounded);
    _arb_vec_clear(weights, 5);
    return box;
}

static void exclude_boundary(Isolation *isolation) {
    for (slong i = 0; i < 3; i++) {
        if (isolation->domain->strata->octants[1 << i].triangle) continue;
        EigenframeBox side = {{-CUBE_SIDE, -CUBE_SIDE, -CUBE_SIDE}, {CUBE_SIDE, CUBE_SIDE, CUBE_SIDE}};
        side.low[i] = side.high[i] = 0;
        *PUSH(isolation->excluded, isolation->excluded_count) = side;
    }
}

/* A component is marked in a cell of the greatest dimension, which lies farthest from its boundary. */
static void mark_components(Isolation *isolation, slong node, slong j) {
    const Stratification *strata = isolation->domain->strata;
    slong *sublevels = stratification_components(strata, isolation->domain->indices, 0, j - 1);
    slong *marks = NEW(slong, strata->count);
    bool interior = true;
    for (slong i = 0; i < strata->count; i++) {
        if (sublevels[i] == i || strata->nodes[i].dimension > strata->nodes[marks[sublevels[i]]].dimension)
            marks[sublevels[i]] = i;
        if (sublevels[i] == sublevels[node] && strata->nodes[i].on_boundary) interior = false;
    }
    for (slong i = 0; i < strata->count; i++) {
        if (sublevels[i] != i || isolation->domain->indices[i] >= j) continue;
        const EigenframeBox box = box_of_node(isolation->domain, marks[i]);
        if (i == sublevels[node]) isolation->seed = box;
        else *PUSH(isolation->excluded, isolation->excluded_count) = box;
    }
    if (interior) exclude_boundary(isolation);
    flint_free(sublevels);
    flint_free(marks);
}

Isolation isolation_new(const IsolationDomain *domain, slong node, slong j) {
    Isolation isolation = {.domain = domain, .tree = {.pencil = &domain->pencil, .level = j}};
    for (slong octant = 0; octant < OCTANTS; octant++)
        if (domain->strata->octants[octant].triangle) quadtree_add_octant(&isolation.tree, octant);
    mark_components(&isolation, node, j);
    return isolation;
}

void isolation_clear(Isolation *isolation) {
    flint_free(isolation->tree.items);
    flint_free(isolation->excluded);
    flint_free(isolation->neighbourhood.items);
    flint_free(isolation->distances);
}

/* Adds the new leaves that meet a box: a negative one to this queue, and a doubtful one to the next. */
static void enqueue(const Quadtree *tree, const EigenframeBox *box, slong *distances, QuadtreeLeaves *queues,
                    slong distance) {
    const QuadtreeLeaves near = quadtree_meeting(tree, box);
    for (const slong *leaf = near.items; leaf < near.items + near.count; leaf++) {
        const EigenframeGuess guess = tree->items[*leaf].guess;
        if (distances[*leaf] || guess.positive) continue;
        QuadtreeLeaves *queue = queues + !guess.negative;
        distances[*leaf] = distance + !guess.negative;
        *PUSH(queue->items, queue->count) = *leaf;
    }
    flint_free(near.items);
}

/* For each leaf: 1 + the fewest doubtful leaves on a path to it from one of the boxes that avoids the
 * positive leaves; 0 if there is no such path. */
static slong *measure_distances(const Quadtree *tree, const EigenframeBox *boxes, slong count) {
    slong *distances = NEW(slong, tree->count);
    QuadtreeLeaves queues[2] = {{0}, {0}};
    for (slong i = 0; i < count; i++) enqueue(tree, boxes + i, distances, queues, 1);
    for (slong distance = 1; queues[0].count || queues[1].count; distance++) {
        for (slong i = 0; i < queues[0].count; i++)
            enqueue(tree, &tree->items[queues[0].items[i]].box, distances, queues, distance);
        flint_free(queues[0].items);
        queues[0] = queues[1];
        queues[1] = (QuadtreeLeaves){0};
    }
    return distances;
}

static int64_t side_length(const QuadtreeSquare *square) {
    return FLINT_MAX(square->box.high[0] - square->box.low[0], square->box.high[1] - square->box.low[1]);
}

/* Every path from the seed to an excluded box crosses {i+ >= j}. Cuts the doubtful leaves on the shortest
 * paths, but none that is far smaller than the greatest of them. */
static bool cut_shortest_paths(Isolation *isolation) {
    Quadtree *tree = &isolation->tree;
    const slong count = tree->count;
    slong *lengths = measure_distances(tree, isolation->excluded, isolation->excluded_count),
          shortest = WORD_MAX;
    for (slong i = 0; i < count; i++) {
        const bool doubtful = lengths[i] && isolation->distances[i] && !tree->items[i].guess.negative;
        lengths[i] = doubtful ? lengths[i] + isolation->distances[i] : WORD_MAX;
        shortest = FLINT_MIN(shortest, lengths[i]);
    }
    int64_t greatest = 0;
    for (slong i = 0; i < count; i++) {
        if (lengths[i] > shortest || lengths[i] == WORD_MAX) lengths[i] = 0;
        else greatest = FLINT_MAX(greatest, side_length(tree->items + i));
    }
    bool cut = false;
    for (slong i = 0; i < count; i++)
        if (lengths[i] && SIZE_RATIO * side_length(tree->items + i) >= greatest) cut |= quadtree_cut(tree, i);
    flint_free(lengths);
    return cut;
}

/* Finds the neighbourhood. Returns whether it meets an excluded box. */
static bool meets_excluded(Isolation *isolation) {
    flint_free(isolation->distances);
    flint_free(isolation->neighbourhood.items);
    isolation->distances = measure_distances(&isolation->tree, &isolation->seed, 1);
    isolation->neighbourhood = (QuadtreeLeaves){0};
    bool meets = false;
    for (slong leaf = 0; leaf < isolation->tree.count; leaf++) {
        if (!isolation->distances[leaf]) continue;
        *PUSH(isolation->neighbourhood.items, isolation->neighbourhood.count) = leaf;
        EigenframeBox common;
        for (slong i = 0; !meets && i < isolation->excluded_count; i++)
            meets = boxes_intersect(&common, &isolation->tree.items[leaf].box, isolation->excluded + i) >= 0;
    }
    return meets;
}

bool isolation_refine(Isolation *isolation) {
    for (slong visits = 0; meets_excluded(isolation); progress_step()) {
        visits += isolation->neighbourhood.count;
        if (isolation->tree.count > MOST_SQUARES || visits > MOST_VISITS || !cut_shortest_paths(isolation))
            return false;
    }
    return true;
}

bool isolation_refine_with_gaps(Isolation *isolation) {
    for (bool gapped = false; !gapped;) {
        if (!isolation_refine(isolation) || isolation->tree.count > MOST_SQUARES) return false;
        gapped = true;
        for (const slong *leaf = isolation->neighbourhood.items;
             leaf < isolation->neighbourhood.items + isolation->neighbourhood.count; leaf++) {
            if (isolation->tree.items[*leaf].guess.gapped) continue;
            if (!quadtree_cut(&isolation->tree, *leaf)) return false;
            gapped = false;
        }
    }
    return true;
}
