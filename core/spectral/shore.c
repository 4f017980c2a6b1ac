#include "spectral/shore.h"

#include "base/runtime.h"

enum { LOCATING_ATTEMPTS = 20 };

/* The frames of one bundle: for the dry leaves next to the basin, or for the leaves of the basin. */
typedef struct {
    Eigenframe *frames;
    bool *framed;
    bool proved;
} Bundle;

static Bundle bundle_new(const Flood *flood) {
    return (Bundle){NEW(Eigenframe, flood->squares.count), NEW(bool, flood->squares.count), .proved = true};
}

static void bundle_clear(Bundle *bundle, const Flood *flood) {
    for (slong i = 0; i < flood->squares.count; i++)
        if (bundle->framed[i]) eigenframe_clear(bundle->frames + i);
    flint_free(bundle->frames);
    flint_free(bundle->framed);
}

static Bundle land_bundle(const Flood *flood) {
    const Squares *squares = &flood->squares;
    Bundle bundle = bundle_new(flood);
    /* A leaf that only looks dry could hide the lake, so those at the spring are proved too. */
    for (slong i = -1; bundle.proved && i < flood->basin.count; i++) {
        const Extent *wet = i < 0 ? &flood->spring : &squares->items[flood->basin.items[i]].extent;
        const Leaves near = squares_meeting(squares, wet);
        for (const slong *leaf = near.items; leaf < near.items + near.count; leaf++) {
            if (flood->distances[*leaf] || bundle.framed[*leaf]) continue;
            bundle.framed[*leaf] = true;
            bundle.proved &= eigenframe_init_positive(bundle.frames + *leaf, squares->pencil,
                                                      &squares->items[*leaf].extent, squares->level);
        }
        flint_free(near.items);
    }
    return bundle;
}

static Bundle lake_bundle(const Flood *flood) {
    const Squares *squares = &flood->squares;
    Bundle bundle = bundle_new(flood);
    for (slong i = 0; bundle.proved && squares->level > 1 && i < flood->basin.count; i++) {
        const slong leaf = flood->basin.items[i];
        bundle.framed[leaf] = true;
        bundle.proved = eigenframe_init_gapped(bundle.frames + leaf, squares->pencil,
                                               &squares->items[leaf].extent, squares->level - 1);
    }
    return bundle;
}

/* Whether a leaf's frame, carried along an edge of it, turns against the orientations that are chosen at the
 * two ends: at each, that of the first framed leaf there. Round a cycle those choices cancel. */
static bool turns_along(const Flood *flood, const Bundle *bundle, slong leaf, const Extent *edge) {
    bool turns = false;
    for (slong end = 0; bundle->framed[leaf] && end < 2; end++) {
        Extent point;
        memcpy(point.low, end ? edge->high : edge->low, sizeof point.low);
        memcpy(point.high, point.low, sizeof point.high);
        const Leaves near = squares_meeting(&flood->squares, &point);
        const slong *chosen = near.items;
        while (!bundle->framed[*chosen]) chosen++;
        if (*chosen != leaf)
            turns ^= eigenframes_disagree(bundle->frames + leaf, bundle->frames + *chosen,
                                          flood->squares.pencil, point.low);
        flint_free(near.items);
    }
    return turns;
}

/* An edge of the basin's boundary, with the leaves on its two sides. */
typedef struct {
    Extent extent;
    slong wet, dry;
} Edge;

static slong list_edges(Edge **edges, const Flood *flood) {
    const Square *squares = flood->squares.items;
    slong count = 0;
    for (const slong *wet = flood->basin.items; wet < flood->basin.items + flood->basin.count; wet++) {
        const Leaves near = squares_meeting(&flood->squares, &squares[*wet].extent);
        for (const slong *dry = near.items; dry < near.items + near.count; dry++) {
            Edge edge = {.wet = *wet, .dry = *dry};
            if (!flood->distances[*dry] &&
                extent_intersect(&edge.extent, &squares[*wet].extent, &squares[*dry].extent) == 1)
                *PUSH(*edges, count) = edge;
        }
        flint_free(near.items);
    }
    return count;
}

bool shore_total_twist(bool *twist, const Survey *survey, slong node, slong j) {
    progress_begin("following a shore", 0);
    Flood flood = flood_new(survey, node, j);
    bool proved = flood_isolate(&flood);
    if (proved) {
        Bundle land = land_bundle(&flood);
        Edge *edges = NULL;
        proved = land.proved;
        *twist = false;
        for (slong i = proved ? list_edges(&edges, &flood) : 0; i-- > 0;)
            *twist ^= turns_along(&flood, &land, edges[i].dry, &edges[i].extent);
        flint_free(edges);
        bundle_clear(&land, &flood);
    }
    flood_clear(&flood);
    return proved;
}

/* A node that meets the square, or -1. */
static slong locate_square(const Survey *survey, const Extent *square) {
    enum { FINER_BITS = 10 };
    fmpz *weights = _fmpz_vec_init(3);
    uint64_t seed = 9;
    slong node = -1;
    for (int attempt = 0; node < 0 && attempt < LOCATING_ATTEMPTS; attempt++) {
        for (slong i = 0; i < 3; i++) {
            const int64_t share = (int64_t)(random_next(&seed) % (1 << FINER_BITS)) | 1;
            fmpz_set_si(weights + i, square->low[i] * ((1 << FINER_BITS) - share) + square->high[i] * share);
            fmpz_mul_2exp(weights + i, weights + i, (ulong)survey->pencil.shifts[i]);
        }
        node = terrain_locate(survey->terrain, weights);
    }
    _fmpz_vec_clear(weights, 3);
    return node;
}

static bool add_twists(Twist *twists, const Flood *flood, const Bundle *land, const Bundle *lake) {
    const Survey *survey = flood->survey;
    slong *lands =
        terrain_components(survey->terrain, survey->indices, flood->squares.level, survey->pencil.n);
    Edge *edges = NULL;
    bool located = true;
    for (slong i = list_edges(&edges, flood); located && i-- > 0;) {
        const Edge *edge = edges + i;
        const Twist turn = {.of_land = turns_along(flood, land, edge->dry, &edge->extent),
                            .of_lake = turns_along(flood, lake, edge->wet, &edge->extent)};
        if (!turn.of_land && !turn.of_lake) continue;
        const slong node = locate_square(survey, &flood->squares.items[edge->dry].extent);
        located = node >= 0;
        if (!located) continue;
        twists[lands[node]].of_land ^= turn.of_land;
        twists[lands[node]].of_lake ^= turn.of_lake;
    }
    flint_free(edges);
    flint_free(lands);
    return located;
}

bool shore_twists(Twist *twists, const Survey *survey, slong node, slong j) {
    progress_begin("following a shore", 0);
    Flood flood = flood_new(survey, node, j);
    bool proved = flood_isolate_with_gaps(&flood);
    if (proved) {
        Bundle land = land_bundle(&flood), lake = lake_bundle(&flood);
        proved = land.proved && lake.proved && add_twists(twists, &flood, &land, &lake);
        bundle_clear(&land, &flood);
        bundle_clear(&lake, &flood);
    }
    flood_clear(&flood);
    return proved;
}
