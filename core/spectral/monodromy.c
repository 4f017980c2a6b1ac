#include "spectral/monodromy.h"

#include "base/runtime.h"

enum { LOCATING_ATTEMPTS = 20 };

/* The frames of one bundle: for the dry leaves next to the basin, or for the leaves of the basin. */
typedef struct {
    Eigenframe *frames;
    bool *framed;
    bool proved;
} Bundle;

static Bundle bundle_new(const Isolation *isolation) {
    return (Bundle){NEW(Eigenframe, isolation->tree.count), NEW(bool, isolation->tree.count), .proved = true};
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
    /* A leaf that only looks dry could hide the lake, so those at the spring are proved too. */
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

static Bundle lower_bundle(const Isolation *isolation) {
    const Quadtree *tree = &isolation->tree;
    Bundle bundle = bundle_new(isolation);
    for (slong i = 0; bundle.proved && tree->level > 1 && i < isolation->neighbourhood.count; i++) {
        const slong leaf = isolation->neighbourhood.items[i];
        bundle.framed[leaf] = true;
        bundle.proved = eigenframe_init_gapped(bundle.frames + leaf, tree->pencil, &tree->items[leaf].box,
                                               tree->level - 1);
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

/* An edge of the basin's boundary, with the leaves on its two sides. */
typedef struct {
    EigenframeBox box;
    slong inner, outer;
} Edge;

static slong list_edges(Edge **edges, const Isolation *isolation) {
    const QuadtreeSquare *tree = isolation->tree.items;
    slong count = 0;
    for (const slong *inner = isolation->neighbourhood.items;
         inner < isolation->neighbourhood.items + isolation->neighbourhood.count; inner++) {
        const QuadtreeLeaves near = quadtree_meeting(&isolation->tree, &tree[*inner].box);
        for (const slong *outer = near.items; outer < near.items + near.count; outer++) {
            Edge edge = {.inner = *inner, .outer = *outer};
            if (!isolation->distances[*outer] &&
                boxes_intersect(&edge.box, &tree[*inner].box, &tree[*outer].box) == 1)
                *PUSH(*edges, count) = edge;
        }
        flint_free(near.items);
    }
    return count;
}

bool monodromy_total(bool *w1, const IsolationDomain *domain, slong node, slong j) {
    progress_begin("following a shore", 0);
    Isolation isolation = isolation_new(domain, node, j);
    bool proved = isolation_refine(&isolation);
    if (proved) {
        Bundle upper = upper_bundle(&isolation);
        Edge *edges = NULL;
        proved = upper.proved;
        *w1 = false;
        for (slong i = proved ? list_edges(&edges, &isolation) : 0; i-- > 0;)
            *w1 ^= reverses_along(&isolation, &upper, edges[i].outer, &edges[i].box);
        flint_free(edges);
        bundle_clear(&upper, &isolation);
    }
    isolation_clear(&isolation);
    return proved;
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

static bool add_monodromies(Monodromy *w1s, const Isolation *isolation, const Bundle *upper,
                            const Bundle *lower) {
    const IsolationDomain *domain = isolation->domain;
    slong *superlevels =
        stratification_components(domain->strata, domain->indices, isolation->tree.level, domain->pencil.n);
    Edge *edges = NULL;
    bool located = true;
    for (slong i = list_edges(&edges, isolation); located && i-- > 0;) {
        const Edge *edge = edges + i;
        const Monodromy turn = {.upper = reverses_along(isolation, upper, edge->outer, &edge->box),
                                .lower = reverses_along(isolation, lower, edge->inner, &edge->box)};
        if (!turn.upper && !turn.lower) continue;
        const slong node = locate_square(domain, &isolation->tree.items[edge->outer].box);
        located = node >= 0;
        if (!located) continue;
        w1s[superlevels[node]].upper ^= turn.upper;
        w1s[superlevels[node]].lower ^= turn.lower;
    }
    flint_free(edges);
    flint_free(superlevels);
    return located;
}

bool monodromy_by_component(Monodromy *w1s, const IsolationDomain *domain, slong node, slong j) {
    progress_begin("following a shore", 0);
    Isolation isolation = isolation_new(domain, node, j);
    bool proved = isolation_refine_with_gaps(&isolation);
    if (proved) {
        Bundle upper = upper_bundle(&isolation), lower = lower_bundle(&isolation);
        proved = upper.proved && lower.proved && add_monodromies(w1s, &isolation, &upper, &lower);
        bundle_clear(&upper, &isolation);
        bundle_clear(&lower, &isolation);
    }
    isolation_clear(&isolation);
    return proved;
}
