#include "spectral/relief.h"

#include "base/partition.h"
#include "spectral/shore.h"

/* A component of a layer. A peak has no higher neighbour. A hollow has no lower one, and misses the rim. */
typedef struct {
    bool has_higher, has_lower, on_rim;
} Region;

typedef struct {
    const Terrain *terrain;
    IndexKind kind;
    slong *heights;
    slong *roots;    /* for each node, the least one of its region */
    Region *regions; /* at the roots */
} Relief;

static Relief relief_new(const Terrain *terrain, IndexKind kind) {
    Relief relief = {terrain, kind, NEW(slong, terrain->count), partition_new(terrain->count),
                     NEW(Region, terrain->count)};
    const Link *links = terrain->links;
    slong *heights = relief.heights, *roots = relief.roots;
    for (slong i = 0; i < terrain->count; i++) {
        const Inertia inertia = terrain->nodes[i].inertia;
        heights[i] = inertia.positive + (kind == INDEX_NONNEGATIVE ? inertia.zero : 0);
    }
    for (const Link *link = links; link < links + terrain->link_count; link++)
        if (heights[link->ends[0]] == heights[link->ends[1]])
            partition_join(roots, link->ends[0], link->ends[1]);
    for (slong i = 0; i < terrain->count; i++) {
        roots[i] = partition_find(roots, i);
        relief.regions[roots[i]].on_rim |= terrain->nodes[i].on_rim;
    }
    for (const Link *link = links; link < links + terrain->link_count; link++)
        for (slong k = 0; k < 2; k++) {
            if (heights[link->ends[k]] >= heights[link->ends[1 - k]]) continue;
            relief.regions[roots[link->ends[k]]].has_higher = true;
            relief.regions[roots[link->ends[1 - k]]].has_lower = true;
        }
    return relief;
}

static void relief_clear(Relief *relief) {
    flint_free(relief->heights);
    flint_free(relief->roots);
    flint_free(relief->regions);
}

static bool is_peak(const Relief *relief, slong node, slong j) {
    return relief->roots[node] == node && relief->heights[node] == j && !relief->regions[node].has_higher;
}

static bool is_hollow(const Relief *relief, slong node, slong j) {
    const Region *region = relief->regions + node;
    return relief->roots[node] == node && relief->heights[node] == j && !region->has_lower && !region->on_rim;
}

/* H^0 of a layer's pair counts its peaks, and H^2 its hollows. The Euler characteristic gives H^1: that of a
 * closed set is the sum over its cells, and that of an open one the sum over those off the rim. */
Page relief_page(const Terrain *terrain, IndexKind kind) {
    const slong n = terrain->forms->r;
    Relief relief = relief_new(terrain, kind);
    Page page = page_new(n);
    slong *characteristics = NEW(slong, n + 1), lowest = n, highest = 0;
    bool has_rim = false;
    for (slong i = 0; i < terrain->count; i++) {
        const Node *node = terrain->nodes + i;
        const slong j = relief.heights[i];
        page.rows[j].layer[0] += is_peak(&relief, i, j);
        page.rows[j].layer[2] += is_hollow(&relief, i, j);
        if (!node->repeated && (kind == INDEX_NONNEGATIVE || !node->on_rim))
            characteristics[j] += parity_sign(node->dimension);
        lowest = FLINT_MIN(lowest, j);
        highest = FLINT_MAX(highest, j);
        has_rim |= node->on_rim;
    }
    for (slong j = highest, above = 0; j >= 0; j--) {
        PageRow *row = page.rows + j;
        slong *classes = terrain_components(terrain, relief.heights, j, n);
        for (slong i = 0; i < terrain->count; i++) row->above[0] += classes[i] == i && relief.heights[i] >= j;
        flint_free(classes);
        above += characteristics[j];
        row->above[2] = !has_rim && j <= lowest;
        row->above[1] = row->above[0] + row->above[2] - above;
        row->layer[1] = row->layer[0] + row->layer[2] - characteristics[j];
    }
    flint_free(characteristics);
    relief_clear(&relief);
    return page;
}

/* Shores part an open set from a closed one. With INDEX_NONNEGATIVE the open sets are the low ones, so the
 * survey is of minus the forms, where height h has the index n - h. */
typedef struct {
    const Relief *relief;
    Survey survey; /* made when it is first needed */
} Coast;

static const Survey *survey_of(Coast *coast) {
    if (!coast->survey.terrain)
        coast->survey = survey_new(coast->relief->terrain, coast->relief->kind == INDEX_POSITIVE ? 1 : -1);
    return &coast->survey;
}

/* The survey's level for the shores between the heights below j and those from j on. */
static slong shore_level(const Relief *relief, slong j) {
    return relief->kind == INDEX_POSITIVE ? j : relief->terrain->forms->r - j + 1;
}

/* Marks the roots of the regions next to one. */
static bool *neighbours_of(const Relief *relief, slong root) {
    const Terrain *terrain = relief->terrain;
    bool *neighbours = NEW(bool, terrain->count);
    for (const Link *link = terrain->links; link < terrain->links + terrain->link_count; link++)
        for (slong k = 0; k < 2; k++)
            if (relief->roots[link->ends[k]] == root) neighbours[relief->roots[link->ends[1 - k]]] = true;
    neighbours[root] = false;
    return neighbours;
}

/* The twists round a flat lake. If it misses the rim and has one neighbour, its own bundle extends over what
 * that shore bounds, and only the land's has to be followed. */
static bool find_twists(Twist *twists, Coast *coast, slong lake, const bool *neighbours, slong level) {
    const Relief *relief = coast->relief;
    slong count = 0, land = 0;
    for (slong i = 0; i < relief->terrain->count; i++)
        if (neighbours[i]) {
            count++;
            land = i;
        }
    if (count > 1 || relief->regions[lake].on_rim) return shore_twists(twists, survey_of(coast), lake, level);
    return shore_total_twist(&twists[land].of_land, survey_of(coast), lake, level);
}

/* The entry of d2 between a peak of height j and a hollow of height j - 1 is w1 of the line bundle of the
 * j-th eigenvalue, along their common shore. A lake whose shore is not followed may add 1 to the rank. */
static Range differential_rank(Coast *coast, slong j) {
    const Relief *relief = coast->relief;
    const slong count = relief->terrain->count;
    const bool lakes_are_hollows = relief->kind == INDEX_POSITIVE;
    slong *lakes = NULL, *lands = NULL, lake_count = 0, land_count = 0, unknown = 0;
    for (slong i = 0; i < count; i++) {
        if (!is_peak(relief, i, j) && !is_hollow(relief, i, j - 1)) continue;
        if ((relief->heights[i] < j) == lakes_are_hollows) *PUSH(lakes, lake_count) = i;
        else *PUSH(lands, land_count) = i;
    }
    nmod_mat_t entries;
    nmod_mat_init(entries, lake_count, land_count, 2);
    for (slong l = 0; l < lake_count; l++) {
        bool *neighbours = neighbours_of(relief, lakes[l]), touched = false;
        Twist *twists = NEW(Twist, count);
        for (slong k = 0; k < land_count; k++) touched |= neighbours[lands[k]];
        const bool known =
            !touched || find_twists(twists, coast, lakes[l], neighbours, shore_level(relief, j));
        for (slong k = 0; known && k < land_count; k++)
            nmod_mat_entry(entries, l, k) = twists[lands[k]].of_land != twists[lands[k]].of_lake;
        unknown += !known;
        flint_free(neighbours);
        flint_free(twists);
    }
    const slong rank = nmod_mat_rank(entries);
    nmod_mat_clear(entries);
    flint_free(lakes);
    flint_free(lands);
    return (Range){rank, FLINT_MIN(rank + unknown, land_count)};
}

/* Marks the roots of the components below height j that miss the rim: the holes in the rest. */
static bool *holes_below(const Relief *relief, slong j) {
    const Terrain *terrain = relief->terrain;
    slong *classes = terrain_components(terrain, relief->heights, 0, j - 1);
    bool *holes = NEW(bool, terrain->count);
    for (slong i = 0; i < terrain->count; i++) {
        holes[i] = classes[i] == i && relief->heights[i] < j;
        if (terrain->nodes[i].on_rim) holes[classes[i]] = false;
    }
    flint_free(classes);
    return holes;
}

/* The shores of the holes span the loops of the top layer. In the survey that layer is land or lake. */
static Range top_twist(Coast *coast, slong top) {
    const Relief *relief = coast->relief;
    const slong count = relief->terrain->count, level = shore_level(relief, top);
    bool *holes = holes_below(relief, top), twisted = false, known = true;
    for (slong i = 0; !twisted && i < count; i++) {
        if (relief->kind == INDEX_POSITIVE && holes[i]) {
            known &= shore_total_twist(&twisted, survey_of(coast), i, level);
        } else if (relief->kind == INDEX_NONNEGATIVE && is_peak(relief, i, top)) {
            Twist *twists = NEW(Twist, count);
            const bool followed = shore_twists(twists, survey_of(coast), i, level);
            for (slong k = 0; followed && k < count; k++) twisted |= holes[k] && twists[k].of_lake;
            known &= followed;
            flint_free(twists);
        }
    }
    flint_free(holes);
    return (Range){twisted, twisted || !known};
}

bool relief_differentials(Page *page, const Terrain *terrain, IndexKind kind, Space space) {
    const slong top = page_top(page);
    Relief relief = relief_new(terrain, kind);
    Coast coast = {.relief = &relief};
    bool known = true;
    /* A form of index n shows that the set is empty. One of index n - 1 leaves no room for an orientable
     * loop. */
    for (slong j = 1; space == SPACE_SPHERE && top < page->n && j <= top; j++) {
        if (!page->rows[j].layer[0] || !page->rows[j - 1].layer[2]) continue;
        const Range rank = page->rows[j].differential = differential_rank(&coast, j);
        known &= rank.low == rank.high;
    }
    if (space == SPACE_PROJECTIVE && page->rows[top].above[1]) {
        page->twist = top >= page->n - 1 ? (Range){1, 1} : top_twist(&coast, top);
        known = page->twist.low == page->twist.high;
    }
    if (coast.survey.terrain) survey_clear(&coast.survey);
    relief_clear(&relief);
    return known;
}
