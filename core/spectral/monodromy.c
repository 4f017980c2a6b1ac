#include "spectral/monodromy.h"

#include "base/runtime.h"

enum { LOCATING_ATTEMPTS = 20 };

/* The frames of one bundle: E_j on the leaves around the neighbourhood, or E_(j-1) on its own. */
typedef struct {
    Eigenframe *frames;
    bool *framed;
    bool proved;
} Bundle;

static Bundle bundle_new(const Isolation *isolation) {
    return (Bundle){.frames = NEW(Eigenframe, isolation->tree.count),
                    .framed = NEW(bool, isolation->tree.count),
                    .proved = true};
}

static void bundle_clear(Bundle *bundle, const Isolation *isolation) {
    for (slong i = 0; i < isolation->tree.count; i++)
        if (bundle->framed[i]) eigenframe_clear(bundle->frames + i);
    flint_free(bundle->frames);
    flint_free(bundle->framed);
}

static Bundle upper_bundle(const Isolation *isolation) {
    const Quadtree *tree = &isolation->tree;
    Bundle bundle = bundle_new(isolation);
    /* A leaf that only looks positive could hide the component, so those at the seed are proved too. */
    for (slong i = -1; bundle.proved && i < isolation->neighbourhood.count; i++) {
        const EigenframeBox *inner =
            i < 0 ? &isolation->seed : &tree->items[isolation->neighbourhood.items[i]].box;
        const QuadtreeLeaves near = quadtree_meeting(tree, inner);
        for (const slong *leaf = near.items; leaf < near.items + near.count; leaf++) {
            if (isolation->distances[*leaf] || bundle.framed[*leaf]) continue;
            bundle.framed[*leaf] = true;
            bundle.proved &= eigenframe_init_positive(bundle.frames + *leaf, tree->pencil,
                                                      &tree->items[*leaf].box, tree->level);
        }
        flint_free(near.items);
    }
    return bundle;
}

/* Of this rank: 0 needs no frames. */
static Bundle lower_bundle(const Isolation *isolation, slong rank) {
    const Quadtree *tree = &isolation->tree;
    Bundle bundle = bundle_new(isolation);
    for (slong i = 0; bundle.proved && rank && i < isolation->neighbourhood.count; i++) {
        const slong leaf = isolation->neighbourhood.items[i];
        bundle.framed[leaf] = true;
        bundle.proved =
            eigenframe_init_gapped(bundle.frames + leaf, tree->pencil, &tree->items[leaf].box, rank);
    }
    return bundle;
}

/* Whether a leaf's frame, carried along an edge of it, turns against the orientations that are chosen at the
 * two ends: at each, that of the first framed leaf there. Round a cycle those choices cancel. */
static bool reverses_along(const Isolation *isolation, const Bundle *bundle, slong leaf,
                           const EigenframeBox *edge) {
    bool reverses = false;
    for (slong end = 0; bundle->framed[leaf] && end < 2; end++) {
        EigenframeBox point;
        memcpy(point.low, end ? edge->high : edge->low, sizeof point.low);
        memcpy(point.high, point.low, sizeof point.high);
        const QuadtreeLeaves near = quadtree_meeting(&isolation->tree, &point);
        const slong *chosen = near.items;
        while (!bundle->framed[*chosen]) chosen++;
        if (*chosen != leaf)
            reverses ^= eigenframes_disagree(bundle->frames + leaf, bundle->frames + *chosen,
                                             isolation->tree.pencil, point.low);
        flint_free(near.items);
    }
    return reverses;
}

/* A node that meets the square, or -1. */
static slong locate_square(const IsolationDomain *domain, const EigenframeBox *square) {
    enum { FINER_BITS = 10 };
    fmpz *weights = _fmpz_vec_init(3);
    uint64_t random_state = 9;
    slong node = -1;
    for (int attempt = 0; node < 0 && attempt < LOCATING_ATTEMPTS; attempt++) {
        for (slong i = 0; i < 3; i++) {
            const int64_t share = (int64_t)(random_next(&random_state) % (1 << FINER_BITS)) | 1;
            fmpz_set_si(weights + i, square->low[i] * ((1 << FINER_BITS) - share) + square->high[i] * share);
            fmpz_mul_2exp(weights + i, weights + i, (ulong)domain->pencil.shifts[i]);
        }
        node = stratification_locate(domain->strata, weights);
    }
    _fmpz_vec_clear(weights, 3);
    return node;
}

typedef struct {
    const Isolation *isolation;
    Bundle upper, lower;
    slong *components; /* of {i+ >= j}, for each node; NULL if only the total is wanted */
} Cycle;

/* Adds the edge that two leaves share, if it lies on the boundary of the neighbourhood. */
static bool add_edge(Monodromy *w1s, const Cycle *cycle, slong inner, slong outer) {
    const Isolation *isolation = cycle->isolation;
    const QuadtreeSquare *squares = isolation->tree.items;
    EigenframeBox edge;
    if (isolation->distances[outer] || boxes_intersect(&edge, &squares[inner].box, &squares[outer].box) != 1)
        return true;
    const bool upper = reverses_along(isolation, &cycle->upper, outer, &edge);
    const bool lower = reverses_along(isolation, &cycle->lower, inner, &edge);
    if (cycle->components && (upper || lower)) {
        const slong node = locate_square(isolation->domain, &squares[outer].box);
        if (node < 0) return false;
        w1s += cycle->components[node];
    }
    w1s->upper ^= upper;
    w1s->lower ^= lower;
    return true;
}

static bool add_boundary(Monodromy *w1s, const Isolation *isolation, MonodromyScope scope) {
    const IsolationDomain *domain = isolation->domain;
    const Quadtree *tree = &isolation->tree;
    Cycle cycle = {.isolation = isolation,
                   .upper = upper_bundle(isolation),
                   .lower = lower_bundle(isolation, scope == MONODROMY_TOTAL ? 0 : tree->level - 1)};
    if (scope == MONODROMY_BY_COMPONENT)
        cycle.components =
            stratification_components(domain->strata, domain->indices, tree->level, domain->pencil.n);
    bool proved = cycle.upper.proved && cycle.lower.proved;
    for (slong i = 0; proved && i < isolation->neighbourhood.count; i++) {
        const slong inner = isolation->neighbourhood.items[i];
        const QuadtreeLeaves near = quadtree_meeting(tree, &tree->items[inner].box);
        for (slong k = 0; proved && k < near.count; k++) proved = add_edge(w1s, &cycle, inner, near.items[k]);
        flint_free(near.items);
    }
    flint_free(cycle.components);
    bundle_clear(&cycle.upper, isolation);
    bundle_clear(&cycle.lower, isolation);
    return proved;
}

bool monodromy(Monodromy *w1s, const IsolationDomain *domain, slong node, slong j, MonodromyScope scope) {
    progress_begin("following an eigenbundle", 0);
    Isolation isolation CLEARED_BY(isolation_clear) = isolation_new(domain, node, j);
    const bool isolated =
        scope == MONODROMY_TOTAL ? isolation_refine(&isolation) : isolation_refine_with_gaps(&isolation);
    return isolated && add_boundary(w1s, &isolation, scope);
}
