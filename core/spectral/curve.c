#include "spectral/curve.h"

#include "base/partition.h"

void curve_clear(Curve *curve) {
    flint_free(curve->regions);
    flint_free(curve->branches);
    *curve = (Curve){0};
}

static slong upper_index(const Curve *curve, slong branch) {
    return curve->regions[curve->branches[branch].upper].index;
}

static bool is_maximum(const Curve *curve, slong region) {
    for (slong b = 0; b < curve->branch_count; b++)
        if (curve->branches[b].lower == region) return false;
    return true;
}

static bool is_minimum(const Curve *curve, slong region) {
    for (slong b = 0; b < curve->branch_count; b++)
        if (curve->branches[b].upper == region) return false;
    return !curve->regions[region].on_boundary;
}

/* T4. A forest has as many components as it has more vertices than edges. */
static Page count_dimensions(const Curve *curve, slong n) {
    Page page = page_new(n);
    slong *characteristics = NEW(slong, n + 1), lowest = n;
    bool has_boundary = false;
    for (slong r = 0; r < curve->region_count; r++) {
        const CurveRegion *region = curve->regions + r;
        page.rows[region->index].layer[0] += is_maximum(curve, r);
        page.rows[region->index].layer[2] += is_minimum(curve, r);
        characteristics[region->index] += 2 - region->on_boundary;
        for (slong j = 0; j <= region->index; j++) page.rows[j].above[0]++;
        lowest = FLINT_MIN(lowest, region->index);
        has_boundary |= region->on_boundary;
    }
    for (slong b = 0; b < curve->branch_count; b++) {
        const slong upper = upper_index(curve, b);
        characteristics[upper] -= !curve->branches[b].is_arc;
        characteristics[upper - 1]--;
        for (slong j = 0; j < upper; j++) page.rows[j].above[0]--;
    }
    page_complete(&page, characteristics, has_boundary ? -1 : lowest);
    flint_free(characteristics);
    return page;
}

/* Whether a branch has an entry in d2. */
static bool joins_extrema(const Curve *curve, slong branch) {
    return is_maximum(curve, curve->branches[branch].upper) &&
           is_minimum(curve, curve->branches[branch].lower);
}

/* T5a. */
static Range differential_rank(const Curve *curve, slong j) {
    nmod_mat_t entries;
    nmod_mat_init(entries, curve->region_count, curve->region_count, 2);
    for (slong b = 0; b < curve->branch_count; b++) {
        const CurveBranch *branch = curve->branches + b;
        if (upper_index(curve, b) == j && joins_extrema(curve, b))
            nmod_mat_entry(entries, branch->upper, branch->lower) = branch->is_twisted;
    }
    const slong rank = nmod_mat_rank(entries);
    nmod_mat_clear(entries);
    return (Range){rank, rank};
}

/* T5b: whether a hole in the top layer has an odd number of twisted ovals in it and round it. */
static bool has_twisted_hole(const Curve *curve, slong top) {
    slong *holes = partition_new(curve->region_count);
    bool *odd = NEW(bool, curve->region_count), found = false;
    for (slong b = 0; b < curve->branch_count; b++)
        if (upper_index(curve, b) < top)
            partition_join(holes, curve->branches[b].lower, curve->branches[b].upper);
    for (slong b = 0; b < curve->branch_count; b++)
        odd[partition_find(holes, curve->branches[b].lower)] ^= curve->branches[b].is_twisted;
    for (slong r = 0; r < curve->region_count; r++)
        if (curve->regions[r].on_boundary) odd[partition_find(holes, r)] = false;
    for (slong r = 0; r < curve->region_count; r++) found |= odd[r];
    flint_free(holes);
    flint_free(odd);
    return found;
}

/* An index n shows that the set is empty. */
static bool needs_twists(const Page *page, const Curve *curve, LayersGoal goal) {
    const slong top = page_top(page);
    if (goal == LAYERS_WITH_W1) return page->rows[top].above[1] > 0;
    for (slong b = 0; goal == LAYERS_WITH_D2 && top < page->n && b < curve->branch_count; b++)
        if (joins_extrema(curve, b)) return true;
    return false;
}

static void read_twists(Page *page, const Curve *curve, LayersGoal goal) {
    const slong top = page_top(page);
    for (slong j = 1; goal == LAYERS_WITH_D2 && j <= top; j++)
        if (page->rows[j].layer[0] && page->rows[j - 1].layer[2])
            page->rows[j].differential = differential_rank(curve, j);
    if (goal != LAYERS_WITH_W1) return;
    const slong w1 = has_twisted_hole(curve, top);
    page->w1 = (Range){w1, w1};
    if (page_spheres(page)) page->projective_d2 = page->w1; /* T5c */
}

bool curve_page(Page *page, const LayersQuery *query, CurveTracer *tracer, Error *error) {
    Curve curve CLEARED_BY(curve_clear) = {0};
    bool ok = tracer(&curve, query, CURVE_TREE);
    *page = count_dimensions(&curve, query->forms->r);
    page->is_transversal = true;
    if (ok && needs_twists(page, &curve, query->goal)) {
        curve_clear(&curve);
        ok = tracer(&curve, query, CURVE_TWISTS);
        if (ok) read_twists(page, &curve, query->goal);
    }
    if (ok) return true;
    page_clear(page);
    return fail(error,
                "method \"sweep\" cannot certify the curve of the determinant: it is singular, touches "
                "the edge of the weights, or nearly so; use \"auto\" or \"pencil\"");
}
