#include "spectral/layers.h"

#include "base/partition.h"
#include "spectral/monodromy.h"

/* A component of a layer. A local maximum has no higher neighbour. An interior local minimum has no lower
 * one, and misses the boundary of Omega. */
typedef struct {
    bool has_higher, has_lower, on_boundary;
} Region;

typedef struct {
    const Stratification *strata;
    LayersIndex kind;
    slong *indices;
    slong *roots;           /* for each node, the least one of its region */
    Region *regions;        /* at the roots */
    IsolationDomain domain; /* made when it is first needed */
} Layers;

static Layers layers_new(const Stratification *strata, LayersIndex kind) {
    Layers layers = {.strata = strata,
                     .kind = kind,
                     .indices = NEW(slong, strata->count),
                     .roots = partition_new(strata->count),
                     .regions = NEW(Region, strata->count)};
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
    if (layers->domain.strata) isolation_domain_clear(&layers->domain);
}

static bool is_maximum(const Layers *layers, slong node, slong j) {
    return layers->roots[node] == node && layers->indices[node] == j && !layers->regions[node].has_higher;
}

static bool is_minimum(const Layers *layers, slong node, slong j) {
    const Region *region = layers->regions + node;
    return layers->roots[node] == node && layers->indices[node] == j && !region->has_lower &&
           !region->on_boundary;
}

/* B8: H^0 of a layer's pair counts its local maxima, and H^2 its interior local minima. The Euler
 * characteristic gives H^1: that of a closed set is the sum over its cells, and that of an open one the sum
 * over its interior cells. */
static Page count_dimensions(const Layers *layers) {
    const Stratification *strata = layers->strata;
    const slong n = strata->forms->r;
    Page page = page_new(n);
    slong *characteristics = NEW(slong, n + 1), lowest = n, highest = 0;
    bool has_boundary = false;
    for (slong i = 0; i < strata->count; i++) {
        const StratificationNode *node = strata->nodes + i;
        const slong j = layers->indices[i];
        page.rows[j].layer[0] += is_maximum(layers, i, j);
        page.rows[j].layer[2] += is_minimum(layers, i, j);
        if (!node->repeated && (layers->kind == INDEX_NONNEGATIVE || !node->on_boundary))
            characteristics[j] += parity_sign(node->dimension);
        lowest = FLINT_MIN(lowest, j);
        highest = FLINT_MAX(highest, j);
        has_boundary |= node->on_boundary;
    }
    for (slong j = 0; j <= highest; j++) {
        slong *classes = stratification_components(strata, layers->indices, j, n);
        for (slong i = 0; i < strata->count; i++)
            page.rows[j].above[0] += classes[i] == i && layers->indices[i] >= j;
        flint_free(classes);
    }
    page_complete(&page, characteristics, has_boundary ? -1 : lowest);
    flint_free(characteristics);
    return page;
}

/* Along the boundary between the indices below j and those from j on, round the closed component of a node.
 * With i+ + i0 the closed side is the upper one, which is a sublevel set for i+ of minus the forms. */
static bool follow_boundary(Monodromy *w1s, Layers *layers, slong node, slong j, MonodromyScope scope) {
    const bool is_negated = layers->kind == INDEX_NONNEGATIVE;
    if (!layers->domain.strata) layers->domain = isolation_domain_new(layers->strata, is_negated ? -1 : 1);
    return monodromy(w1s, &layers->domain, node, is_negated ? layers->strata->forms->r - j + 1 : j, scope);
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

/* Round a closed region. If it is interior and has one neighbour, its own eigenbundle extends over what their
 * common boundary bounds, and only the neighbour's has to be followed (B10). */
static bool follow_region(Monodromy *w1s, Layers *layers, slong root, const bool *neighbours, slong j) {
    slong count = 0, neighbour = 0;
    for (slong i = 0; i < layers->strata->count; i++) {
        count += neighbours[i];
        if (neighbours[i]) neighbour = i;
    }
    if (count > 1 || layers->regions[root].on_boundary)
        return follow_boundary(w1s, layers, root, j, MONODROMY_BY_COMPONENT);
    return follow_boundary(w1s + neighbour, layers, root, j, MONODROMY_TOTAL);
}

/* B9: the entry of d2 between a local maximum of index j and an interior local minimum of index j - 1 is
 * w1(E_j) + w1(E_(j-1)) on their common boundary. One of the two is closed, and gives a row; the other is
 * open. A row that cannot be computed may add 1 to the rank. */
static Range differential_rank(Layers *layers, slong j) {
    const slong count = layers->strata->count;
    slong *closed = NULL, *open = NULL, rows = 0, columns = 0, unknown = 0;
    for (slong i = 0; i < count; i++) {
        if (!is_maximum(layers, i, j) && !is_minimum(layers, i, j - 1)) continue;
        if ((layers->indices[i] < j) == (layers->kind == INDEX_POSITIVE)) *PUSH(closed, rows) = i;
        else *PUSH(open, columns) = i;
    }
    nmod_mat_t entries;
    nmod_mat_init(entries, rows, columns, 2);
    for (slong row = 0; row < rows; row++) {
        bool *neighbours = neighbours_of(layers, closed[row]), touched = false;
        Monodromy *w1s = NEW(Monodromy, count);
        for (slong k = 0; k < columns; k++) touched |= neighbours[open[k]];
        const bool known = !touched || follow_region(w1s, layers, closed[row], neighbours, j);
        for (slong k = 0; known && k < columns; k++)
            nmod_mat_entry(entries, row, k) = w1s[open[k]].upper != w1s[open[k]].lower;
        unknown += !known;
        flint_free(neighbours);
        flint_free(w1s);
    }
    const slong rank = nmod_mat_rank(entries);
    nmod_mat_clear(entries);
    flint_free(closed);
    flint_free(open);
    return (Range){rank, FLINT_MIN(rank + unknown, columns)};
}

/* Marks the roots of the interior components of {index < j}: the holes in the superlevel set. */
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

/* B10: the boundaries of the holes span the cycles of the top layer. */
static Range top_w1(Layers *layers, slong top) {
    const slong count = layers->strata->count;
    bool *holes = holes_below(layers, top), reversed = false, known = true;
    for (slong i = 0; !reversed && i < count; i++) {
        if (layers->kind == INDEX_POSITIVE && holes[i]) {
            Monodromy total = {0};
            known &= follow_boundary(&total, layers, i, top, MONODROMY_TOTAL);
            reversed = total.upper;
        } else if (layers->kind == INDEX_NONNEGATIVE && is_maximum(layers, i, top)) {
            Monodromy *w1s = NEW(Monodromy, count);
            const bool followed = follow_boundary(w1s, layers, i, top, MONODROMY_BY_COMPONENT);
            for (slong k = 0; followed && k < count; k++) reversed |= holes[k] && w1s[k].lower;
            known &= followed;
            flint_free(w1s);
        }
    }
    flint_free(holes);
    return (Range){reversed, reversed || !known};
}

/* B13: w1(E_least) on the boundary of each component of {index > least}, summed over the minima beside it. */
static Range projective_d2(Layers *layers, slong least) {
    const slong count = layers->strata->count;
    Monodromy *w1s = NEW(Monodromy, count);
    bool known = true, odd = false;
    for (slong i = 0; known && i < count; i++)
        if (is_minimum(layers, i, least))
            known = follow_boundary(w1s, layers, i, least + 1, MONODROMY_BY_COMPONENT);
    for (slong i = 0; i < count; i++) odd |= w1s[i].lower;
    flint_free(w1s);
    return known ? (Range){odd, odd} : (Range){0, 1};
}

/* An index n shows that the set is empty. So does a cycle of index n - 1, as if w1 were 1 (B4). */
static void find_differentials(Page *page, Layers *layers, LayersGoal goal) {
    const slong top = page_top(page);
    for (slong j = 1; goal == LAYERS_WITH_D2 && top < page->n && j <= top; j++) {
        if (!page->rows[j].layer[0] || !page->rows[j - 1].layer[2]) continue;
        const Range rank = page->rows[j].differential = differential_rank(layers, j);
        page->is_unfinished |= rank.low < rank.high;
    }
    if (goal == LAYERS_WITH_W1 && page->rows[top].above[1]) {
        page->w1 = top >= page->n - 1 ? (Range){1, 1} : top_w1(layers, top);
        page->is_unfinished = page->w1.low < page->w1.high;
    }
    const slong least = page_spheres(page);
    if (goal == LAYERS_WITH_W1 && least && page->rows[least + 1].above[0] > 1) {
        page->projective_d2 = projective_d2(layers, least);
        page->is_unfinished |= page->projective_d2.low < page->projective_d2.high;
    }
}

bool layers_page(Page *page, const LayersQuery *query, Error *error) {
    Stratification strata CLEARED_BY(stratification_clear);
    const bool ok = stratification_init(&strata, query->forms, query->equations, error);
    if (ok) {
        Layers layers = layers_new(&strata, query->index);
        *page = count_dimensions(&layers);
        find_differentials(page, &layers, query->goal);
        layers_clear(&layers);
    }
    return ok;
}
