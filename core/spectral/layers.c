#include "spectral/layers.h"

#include "base/partition.h"
#include "spectral/monodromy.h"

/* A component of a layer. A peak has no higher neighbour. A hollow has no lower one, and misses the rim. */
typedef struct {
    bool has_higher, has_lower, on_boundary;
} Region;

typedef struct {
    const Stratification *strata;
    LayersIndex kind;
    slong *indices;
    slong *roots;    /* for each node, the least one of its region */
    Region *regions; /* at the roots */
} Layers;

static Layers layers_new(const Stratification *strata, LayersIndex kind) {
    Layers layers = {strata, kind, NEW(slong, strata->count), partition_new(strata->count),
                     NEW(Region, strata->count)};
    const StratificationLink *links = strata->links;
    slong *indices = layers.indices, *roots = layers.roots;
    for (slong i = 0; i < strata->count; i++) {
        const Inertia inertia = strata->nodes[i].inertia;
        indices[i] = inertia.positive + (kind == INDEX_NONNEGATIVE ? inertia.zero : 0);
    }
    for (const StratificationLink *link = links; link < links + strata->link_count; link++)
        if (indices[link->ends[0]] == indices[link->ends[1]])
            partition_join(roots, link->ends[0], link->ends[1]);
    for (slong i = 0; i < strata->count; i++) {
        roots[i] = partition_find(roots, i);
        layers.regions[roots[i]].on_boundary |= strata->nodes[i].on_boundary;
    }
    for (const StratificationLink *link = links; link < links + strata->link_count; link++)
        for (slong k = 0; k < 2; k++) {
            if (indices[link->ends[k]] >= indices[link->ends[1 - k]]) continue;
            layers.regions[roots[link->ends[k]]].has_higher = true;
            layers.regions[roots[link->ends[1 - k]]].has_lower = true;
        }
    return layers;
}

static void layers_clear(Layers *layers) {
    flint_free(layers->indices);
    flint_free(layers->roots);
    flint_free(layers->regions);
}

static bool is_maximum(const Layers *layers, slong node, slong j) {
    return layers->roots[node] == node && layers->indices[node] == j && !layers->regions[node].has_higher;
}

static bool is_minimum(const Layers *layers, slong node, slong j) {
    const Region *region = layers->regions + node;
    return layers->roots[node] == node && layers->indices[node] == j && !region->has_lower &&
           !region->on_boundary;
}

/* H^0 of a layer's pair counts its peaks, and H^2 its hollows. The Euler characteristic gives H^1: that of a
 * closed set is the sum over its cells, and that of an open one the sum over those off the rim. */
Page layers_page(const Stratification *strata, LayersIndex kind) {
    const slong n = strata->forms->r;
    Layers layers = layers_new(strata, kind);
    Page page = page_new(n);
    slong *characteristics = NEW(slong, n + 1), lowest = n, highest = 0;
    bool has_boundary = false;
    for (slong i = 0; i < strata->count; i++) {
        const StratificationNode *node = strata->nodes + i;
        const slong j = layers.indices[i];
        page.rows[j].layer[0] += is_maximum(&layers, i, j);
        page.rows[j].layer[2] += is_minimum(&layers, i, j);
        if (!node->repeated && (kind == INDEX_NONNEGATIVE || !node->on_boundary))
            characteristics[j] += parity_sign(node->dimension);
        lowest = FLINT_MIN(lowest, j);
        highest = FLINT_MAX(highest, j);
        has_boundary |= node->on_boundary;
    }
    for (slong j = highest, above = 0; j >= 0; j--) {
        PageRow *row = page.rows + j;
        slong *classes = stratification_components(strata, layers.indices, j, n);
        for (slong i = 0; i < strata->count; i++) row->above[0] += classes[i] == i && layers.indices[i] >= j;
        flint_free(classes);
        above += characteristics[j];
        row->above[2] = !has_boundary && j <= lowest;
        row->above[1] = row->above[0] + row->above[2] - above;
        row->layer[1] = row->layer[0] + row->layer[2] - characteristics[j];
    }
    flint_free(characteristics);
    layers_clear(&layers);
    return page;
}

/* Shores part an open set from a closed one. With INDEX_NONNEGATIVE the open sets are the low ones, so the
 * survey is of minus the forms, where height h has the index n - h. */
typedef struct {
    const Layers *layers;
    IsolationDomain domain; /* made when it is first needed */
} LazyDomain;

static const IsolationDomain *domain_of(LazyDomain *lazy) {
    if (!lazy->domain.strata)
        lazy->domain =
            isolation_domain_new(lazy->layers->strata, lazy->layers->kind == INDEX_POSITIVE ? 1 : -1);
    return &lazy->domain;
}

/* The survey's level for the shores between the heights below j and those from j on. */
static slong sublevel_bound(const Layers *layers, slong j) {
    return layers->kind == INDEX_POSITIVE ? j : layers->strata->forms->r - j + 1;
}

/* Marks the roots of the regions next to one. */
static bool *neighbours_of(const Layers *layers, slong root) {
    const Stratification *strata = layers->strata;
    bool *neighbours = NEW(bool, strata->count);
    for (const StratificationLink *link = strata->links; link < strata->links + strata->link_count; link++)
        for (slong k = 0; k < 2; k++)
            if (layers->roots[link->ends[k]] == root) neighbours[layers->roots[link->ends[1 - k]]] = true;
    neighbours[root] = false;
    return neighbours;
}

/* The twists round a flat lake. If it misses the rim and has one neighbour, its own bundle extends over what
 * that shore bounds, and only the land's has to be followed. */
static bool find_monodromies(Monodromy *w1s, LazyDomain *lazy, slong sublevel, const bool *neighbours,
                             slong level) {
    const Layers *layers = lazy->layers;
    slong count = 0, superlevel = 0;
    for (slong i = 0; i < layers->strata->count; i++)
        if (neighbours[i]) {
            count++;
            superlevel = i;
        }
    if (count > 1 || layers->regions[sublevel].on_boundary)
        return monodromy_by_component(w1s, domain_of(lazy), sublevel, level);
    return monodromy_total(&w1s[superlevel].upper, domain_of(lazy), sublevel, level);
}

/* The entry of d2 between a peak of height j and a hollow of height j - 1 is w1 of the line bundle of the
 * j-th eigenvalue, along their common shore. A lake whose shore is not followed may add 1 to the rank. */
static Range differential_rank(LazyDomain *lazy, slong j) {
    const Layers *layers = lazy->layers;
    const slong count = layers->strata->count;
    const bool minima_are_closed = layers->kind == INDEX_POSITIVE;
    slong *sublevels = NULL, *superlevels = NULL, sublevel_count = 0, superlevel_count = 0, unknown = 0;
    for (slong i = 0; i < count; i++) {
        if (!is_maximum(layers, i, j) && !is_minimum(layers, i, j - 1)) continue;
        if ((layers->indices[i] < j) == minima_are_closed) *PUSH(sublevels, sublevel_count) = i;
        else *PUSH(superlevels, superlevel_count) = i;
    }
    nmod_mat_t entries;
    nmod_mat_init(entries, sublevel_count, superlevel_count, 2);
    for (slong l = 0; l < sublevel_count; l++) {
        bool *neighbours = neighbours_of(layers, sublevels[l]), touched = false;
        Monodromy *w1s = NEW(Monodromy, count);
        for (slong k = 0; k < superlevel_count; k++) touched |= neighbours[superlevels[k]];
        const bool known =
            !touched || find_monodromies(w1s, lazy, sublevels[l], neighbours, sublevel_bound(layers, j));
        for (slong k = 0; known && k < superlevel_count; k++)
            nmod_mat_entry(entries, l, k) = w1s[superlevels[k]].upper != w1s[superlevels[k]].lower;
        unknown += !known;
        flint_free(neighbours);
        flint_free(w1s);
    }
    const slong rank = nmod_mat_rank(entries);
    nmod_mat_clear(entries);
    flint_free(sublevels);
    flint_free(superlevels);
    return (Range){rank, FLINT_MIN(rank + unknown, superlevel_count)};
}

/* Marks the roots of the components below height j that miss the rim: the holes in the rest. */
static bool *holes_below(const Layers *layers, slong j) {
    const Stratification *strata = layers->strata;
    slong *classes = stratification_components(strata, layers->indices, 0, j - 1);
    bool *holes = NEW(bool, strata->count);
    for (slong i = 0; i < strata->count; i++) {
        holes[i] = classes[i] == i && layers->indices[i] < j;
        if (strata->nodes[i].on_boundary) holes[classes[i]] = false;
    }
    flint_free(classes);
    return holes;
}

/* The shores of the holes span the loops of the top layer. In the survey that layer is land or lake. */
static Range top_w1(LazyDomain *lazy, slong top) {
    const Layers *layers = lazy->layers;
    const slong count = layers->strata->count, level = sublevel_bound(layers, top);
    bool *holes = holes_below(layers, top), reversed = false, known = true;
    for (slong i = 0; !reversed && i < count; i++) {
        if (layers->kind == INDEX_POSITIVE && holes[i]) {
            known &= monodromy_total(&reversed, domain_of(lazy), i, level);
        } else if (layers->kind == INDEX_NONNEGATIVE && is_maximum(layers, i, top)) {
            Monodromy *w1s = NEW(Monodromy, count);
            const bool followed = monodromy_by_component(w1s, domain_of(lazy), i, level);
            for (slong k = 0; followed && k < count; k++) reversed |= holes[k] && w1s[k].lower;
            known &= followed;
            flint_free(w1s);
        }
    }
    flint_free(holes);
    return (Range){reversed, reversed || !known};
}

bool layers_differentials(Page *page, const Stratification *strata, LayersIndex kind, Space space) {
    const slong top = page_top(page);
    Layers layers = layers_new(strata, kind);
    LazyDomain lazy = {.layers = &layers};
    bool known = true;
    /* A form of index n shows that the set is empty. One of index n - 1 leaves no room for an orientable
     * loop. */
    for (slong j = 1; space == SPACE_SPHERE && top < page->n && j <= top; j++) {
        if (!page->rows[j].layer[0] || !page->rows[j - 1].layer[2]) continue;
        const Range rank = page->rows[j].differential = differential_rank(&lazy, j);
        known &= rank.low == rank.high;
    }
    if (space == SPACE_PROJECTIVE && page->rows[top].above[1]) {
        page->w1 = top >= page->n - 1 ? (Range){1, 1} : top_w1(&lazy, top);
        known = page->w1.low == page->w1.high;
    }
    if (lazy.domain.strata) isolation_domain_clear(&lazy.domain);
    layers_clear(&layers);
    return known;
}
