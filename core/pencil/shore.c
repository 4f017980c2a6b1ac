#include "pencil/shore.h"

#include "algebra/runtime.h"
#include "pencil/squares.h"

enum { MOST_SQUARES = 400000, LOCATING_ATTEMPTS = 20 };

/* The basin is the union of the leaves that are not dry and that hang together with the lake. */
typedef struct {
    const Survey *survey;
    Squares squares;
    Extent spring;  /* holds a point of the lake */
    Extent *others; /* each holds a point of another lake */
    slong other_count;
    bool inland; /* the lake misses the rim, and so must the basin */
    Leaves basin;
    slong *
        sources; /* for each square: 0 outside the basin; else 1 + the place in it of the leaf it came from */
} Flood;

Survey survey_new(const Terrain *terrain, int sign) {
    Survey survey = {terrain, balanced_new(terrain->forms, sign), NEW(slong, terrain->count)};
    for (slong i = 0; i < terrain->count; i++)
        survey.indices[i] =
            sign > 0 ? terrain->nodes[i].inertia.positive : terrain->nodes[i].inertia.negative;
    return survey;
}

void survey_clear(Survey *survey) {
    balanced_clear(&survey->pencil);
    flint_free(survey->indices);
}

/* A small box round a point of the node, on the cube of the balanced weights. */
static Extent extent_of_node(const Survey *survey, slong node) {
    arb_ptr weights = _arb_vec_init(5), size = weights + 3, part = weights + 4;
    fmpz_t rounded;
    fmpz_init(rounded);
    Extent extent;
    bool narrow = false;
    for (slong precision = 128; !narrow; precision *= 2) {
        terrain_sample(weights, survey->terrain, node, precision);
        arb_zero(size);
        for (slong i = 0; i < 3; i++) {
            arb_mul_2exp_si(weights + i, weights + i, -survey->pencil.shifts[i]);
            arb_abs(part, weights + i);
            arb_max(size, size, part, precision);
        }
        narrow = true;
        for (slong i = 0; narrow && i < 3; i++) {
            arb_div(part, weights + i, size, precision);
            arb_mul_2exp_si(part, part, CUBE_BITS);
            narrow = arb_is_finite(part) && mag_cmp_2exp_si(arb_radref(part), -1) < 0;
            if (narrow) arf_get_fmpz(rounded, arb_midref(part), ARF_RND_NEAR);
            extent.low[i] = fmpz_get_si(rounded) - 1;
            extent.high[i] = fmpz_get_si(rounded) + 1;
        }
    }
    fmpz_clear(rounded);
    _arb_vec_clear(weights, 5);
    return extent;
}

/* A lake is marked in a cell of the greatest dimension, which lies farthest from the land. */
static void mark_lakes(Flood *flood, slong node, slong j) {
    const Terrain *terrain = flood->survey->terrain;
    slong *lakes = terrain_components(terrain, flood->survey->indices, 0, j - 1);
    slong *marks = NEW(slong, terrain->count);
    flood->inland = true;
    for (slong i = 0; i < terrain->count; i++) {
        if (lakes[i] == i || terrain->nodes[i].dimension > terrain->nodes[marks[lakes[i]]].dimension)
            marks[lakes[i]] = i;
        if (lakes[i] == lakes[node] && terrain->nodes[i].on_rim) flood->inland = false;
    }
    for (slong i = 0; i < terrain->count; i++) {
        if (lakes[i] != i || flood->survey->indices[i] >= j) continue;
        const Extent extent = extent_of_node(flood->survey, marks[i]);
        if (i == lakes[node]) flood->spring = extent;
        else *PUSH(flood->others, flood->other_count) = extent;
    }
    flint_free(lakes);
    flint_free(marks);
}

static Flood flood_new(const Survey *survey, slong node, slong j) {
    Flood flood = {.survey = survey, .squares = {.pencil = &survey->pencil, .level = j}};
    for (slong octant = 0; octant < OCTANTS; octant++) {
        const int signs[3] = {octant_sign(octant, 0), octant_sign(octant, 1), octant_sign(octant, 2)};
        if (survey->terrain->octants[octant].chart) squares_add_octant(&flood.squares, signs);
    }
    mark_lakes(&flood, node, j);
    return flood;
}

static void flood_clear(Flood *flood) {
    flint_free(flood->squares.items);
    flint_free(flood->others);
    flint_free(flood->basin.items);
    flint_free(flood->sources);
}

/* Whether a leaf may not lie in the basin. */
static bool is_out_of_bounds(const Flood *flood, const Extent *leaf) {
    Extent common;
    for (slong i = 0; i < flood->other_count; i++)
        if (extent_intersect(&common, leaf, flood->others + i) >= 0) return true;
    for (slong i = 0; flood->inland && i < 3; i++)
        if (leaf->low[i] == 0 && !flood->survey->terrain->octants[1 << i].chart) return true;
    return false;
}

static void spread(Flood *flood, Extent from, slong source) {
    const Leaves near = squares_meeting(&flood->squares, &from);
    for (const slong *leaf = near.items; leaf < near.items + near.count; leaf++) {
        if (flood->sources[*leaf] || flood->squares.items[*leaf].outlook.dry) continue;
        flood->sources[*leaf] = source + 1;
        *PUSH(flood->basin.items, flood->basin.count) = *leaf;
    }
    flint_free(near.items);
}

/* Breadth first, until a leaf is out of bounds. Returns its place in the basin, or -1 if none is. */
static slong fill_basin(Flood *flood) {
    flint_free(flood->basin.items);
    flint_free(flood->sources);
    flood->basin = (Leaves){0};
    flood->sources = NEW(slong, flood->squares.count);
    spread(flood, flood->spring, 0);
    for (slong i = 0; i < flood->basin.count; i++) {
        const Extent leaf = flood->squares.items[flood->basin.items[i]].extent;
        if (is_out_of_bounds(flood, &leaf)) return i;
        spread(flood, leaf, i);
    }
    return -1;
}

static int64_t perimeter(const Square *square) {
    int64_t sum = 0;
    for (slong i = 0; i < 3; i++) sum += square->extent.high[i] - square->extent.low[i];
    return 2 * sum;
}

/* The way from the lake to a leak crosses land somewhere. Cuts the leaves on it that may hold some, but none
 * that is far smaller than the greatest of them. */
static bool cut_along_leak(Flood *flood, slong leak) {
    int64_t greatest = 0;
    bool cut = false;
    for (int pass = 0; pass < 2; pass++)
        for (slong place = leak;; place = flood->sources[flood->basin.items[place]] - 1) {
            const slong leaf = flood->basin.items[place];
            const Square *square = flood->squares.items + leaf;
            if (!square->outlook.deep) {
                greatest = FLINT_MAX(greatest, perimeter(square));
                if (pass && perimeter(square) >= greatest / 64) cut |= squares_cut(&flood->squares, leaf);
            }
            if (!place) break;
        }
    return cut;
}

/* `work` counts the leaves that floods have visited. */
static bool isolate(Flood *flood) {
    slong work = 0;
    for (slong leak = fill_basin(flood); leak >= 0; leak = fill_basin(flood)) {
        work += flood->basin.count;
        if (flood->squares.count + work / 32 > MOST_SQUARES || !cut_along_leak(flood, leak)) return false;
        progress_step();
    }
    return true;
}

/* Cutting only shrinks the basin, but that of a leaf may look less dry than the leaf did. */
static bool isolate_with_gaps(Flood *flood) {
    for (bool gapped = false; !gapped;) {
        if (!isolate(flood) || flood->squares.count > MOST_SQUARES) return false;
        gapped = true;
        for (const slong *leaf = flood->basin.items; leaf < flood->basin.items + flood->basin.count; leaf++) {
            if (flood->squares.items[*leaf].outlook.gapped) continue;
            if (!squares_cut(&flood->squares, *leaf)) return false;
            gapped = false;
        }
    }
    return true;
}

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
    /* A dry leaf at the spring would hide the lake, so the spring is treated as a part of the basin. */
    for (slong i = -1; bundle.proved && i < flood->basin.count; i++) {
        const Extent *wet = i < 0 ? &flood->spring : &squares->items[flood->basin.items[i]].extent;
        const Leaves near = squares_meeting(squares, wet);
        for (const slong *leaf = near.items; leaf < near.items + near.count; leaf++) {
            if (flood->sources[*leaf] || bundle.framed[*leaf]) continue;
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
            if (!flood->sources[*dry] &&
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
    bool proved = isolate(&flood);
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
    bool proved = isolate_with_gaps(&flood);
    if (proved) {
        Bundle land = land_bundle(&flood), lake = lake_bundle(&flood);
        proved = land.proved && lake.proved && add_twists(twists, &flood, &land, &lake);
        bundle_clear(&land, &flood);
        bundle_clear(&lake, &flood);
    }
    flood_clear(&flood);
    return proved;
}
