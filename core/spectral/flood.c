#include "spectral/flood.h"

#include "base/runtime.h"

enum { MOST_SQUARES = 400000, MOST_VISITS = 4000000, SIZE_RATIO = 4 };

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

static void forbid_rim(Flood *flood) {
    for (slong i = 0; i < 3; i++) {
        if (flood->survey->terrain->octants[1 << i].chart) continue;
        Extent side = {{-CUBE_SIDE, -CUBE_SIDE, -CUBE_SIDE}, {CUBE_SIDE, CUBE_SIDE, CUBE_SIDE}};
        side.low[i] = side.high[i] = 0;
        *PUSH(flood->forbidden, flood->forbidden_count) = side;
    }
}

/* A lake is marked in a cell of the greatest dimension, which lies farthest from the land. */
static void mark_lakes(Flood *flood, slong node, slong j) {
    const Terrain *terrain = flood->survey->terrain;
    slong *lakes = terrain_components(terrain, flood->survey->indices, 0, j - 1);
    slong *marks = NEW(slong, terrain->count);
    bool inland = true;
    for (slong i = 0; i < terrain->count; i++) {
        if (lakes[i] == i || terrain->nodes[i].dimension > terrain->nodes[marks[lakes[i]]].dimension)
            marks[lakes[i]] = i;
        if (lakes[i] == lakes[node] && terrain->nodes[i].on_rim) inland = false;
    }
    for (slong i = 0; i < terrain->count; i++) {
        if (lakes[i] != i || flood->survey->indices[i] >= j) continue;
        const Extent extent = extent_of_node(flood->survey, marks[i]);
        if (i == lakes[node]) flood->spring = extent;
        else *PUSH(flood->forbidden, flood->forbidden_count) = extent;
    }
    if (inland) forbid_rim(flood);
    flint_free(lakes);
    flint_free(marks);
}

Flood flood_new(const Survey *survey, slong node, slong j) {
    Flood flood = {.survey = survey, .squares = {.pencil = &survey->pencil, .level = j}};
    for (slong octant = 0; octant < OCTANTS; octant++) {
        const int signs[3] = {octant_sign(octant, 0), octant_sign(octant, 1), octant_sign(octant, 2)};
        if (survey->terrain->octants[octant].chart) squares_add_octant(&flood.squares, signs);
    }
    mark_lakes(&flood, node, j);
    return flood;
}

void flood_clear(Flood *flood) {
    flint_free(flood->squares.items);
    flint_free(flood->forbidden);
    flint_free(flood->basin.items);
    flint_free(flood->distances);
}

/* Adds the leaves that meet a box and are new: a deep one to this wave, any other to the next. */
static void spread(const Squares *squares, const Extent *box, slong *distances, Leaves *waves,
                   slong distance) {
    const Leaves near = squares_meeting(squares, box);
    for (const slong *leaf = near.items; leaf < near.items + near.count; leaf++) {
        const Outlook outlook = squares->items[*leaf].outlook;
        if (distances[*leaf] || outlook.dry) continue;
        Leaves *wave = waves + !outlook.deep;
        distances[*leaf] = distance + !outlook.deep;
        *PUSH(wave->items, wave->count) = *leaf;
    }
    flint_free(near.items);
}

/* For each leaf: 1 + the fewest doubtful leaves on a wet way to it from one of the boxes; 0 if there is no
 * way. */
static slong *measure_distances(const Squares *squares, const Extent *boxes, slong count) {
    slong *distances = NEW(slong, squares->count);
    Leaves waves[2] = {{0}, {0}};
    for (slong i = 0; i < count; i++) spread(squares, boxes + i, distances, waves, 1);
    for (slong distance = 1; waves[0].count || waves[1].count; distance++) {
        for (slong i = 0; i < waves[0].count; i++)
            spread(squares, &squares->items[waves[0].items[i]].extent, distances, waves, distance);
        flint_free(waves[0].items);
        waves[0] = waves[1];
        waves[1] = (Leaves){0};
    }
    return distances;
}

static int64_t perimeter(const Square *square) {
    int64_t sum = 0;
    for (slong i = 0; i < 3; i++) sum += square->extent.high[i] - square->extent.low[i];
    return 2 * sum;
}

/* Every way from the lake to a forbidden place crosses land. Cuts the doubtful leaves on the
 * shortest ways, but none that is far smaller than the greatest of them. */
static bool cut_leaks(Flood *flood) {
    Squares *squares = &flood->squares;
    const slong count = squares->count;
    slong *lengths = measure_distances(squares, flood->forbidden, flood->forbidden_count),
          shortest = WORD_MAX;
    for (slong i = 0; i < count; i++) {
        const bool doubtful = lengths[i] && flood->distances[i] && !squares->items[i].outlook.deep;
        lengths[i] = doubtful ? lengths[i] + flood->distances[i] : WORD_MAX;
        shortest = FLINT_MIN(shortest, lengths[i]);
    }
    int64_t greatest = 0;
    for (slong i = 0; i < count; i++) {
        if (lengths[i] > shortest || lengths[i] == WORD_MAX) lengths[i] = 0;
        else greatest = FLINT_MAX(greatest, perimeter(squares->items + i));
    }
    bool cut = false;
    for (slong i = 0; i < count; i++)
        if (lengths[i] && perimeter(squares->items + i) >= greatest / SIZE_RATIO)
            cut |= squares_cut(squares, i);
    flint_free(lengths);
    return cut;
}

/* Finds the basin. Returns whether it meets a forbidden place. */
static bool leaks(Flood *flood) {
    flint_free(flood->distances);
    flint_free(flood->basin.items);
    flood->distances = measure_distances(&flood->squares, &flood->spring, 1);
    flood->basin = (Leaves){0};
    bool leaking = false;
    for (slong leaf = 0; leaf < flood->squares.count; leaf++) {
        if (!flood->distances[leaf]) continue;
        *PUSH(flood->basin.items, flood->basin.count) = leaf;
        Extent common;
        for (slong i = 0; !leaking && i < flood->forbidden_count; i++)
            leaking =
                extent_intersect(&common, &flood->squares.items[leaf].extent, flood->forbidden + i) >= 0;
    }
    return leaking;
}

bool flood_isolate(Flood *flood) {
    for (slong visits = 0; leaks(flood); progress_step()) {
        visits += flood->basin.count;
        if (flood->squares.count > MOST_SQUARES || visits > MOST_VISITS || !cut_leaks(flood)) return false;
    }
    return true;
}

bool flood_isolate_with_gaps(Flood *flood) {
    for (bool gapped = false; !gapped;) {
        if (!flood_isolate(flood) || flood->squares.count > MOST_SQUARES) return false;
        gapped = true;
        for (const slong *leaf = flood->basin.items; leaf < flood->basin.items + flood->basin.count; leaf++) {
            if (flood->squares.items[*leaf].outlook.gapped) continue;
            if (!squares_cut(&flood->squares, *leaf)) return false;
            gapped = false;
        }
    }
    return true;
}
