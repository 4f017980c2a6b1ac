#include "spectral/page.h"

Page page_new(slong n) { return (Page){.n = n, .rows = NEW(PageRow, n + 1)}; }

void page_clear(Page *page) { flint_free(page->rows); }

slong page_top(const Page *page) {
    slong top = page->n;
    while (!page->rows[top].above[0]) top--;
    return top;
}

slong page_spheres(const Page *page) {
    slong spheres = 0;
    for (slong j = 1; j <= page->n; j++) spheres += page->rows[j].above[2];
    return spheres;
}

void page_complete(Page *page, const slong *characteristics, slong last_sphere) {
    for (slong j = page->n, above = 0; j >= 0; j--) {
        PageRow *row = page->rows + j;
        above += characteristics[j];
        row->above[2] = j <= last_sphere;
        row->above[1] = row->above[0] + row->above[2] - above;
        row->layer[1] = row->layer[0] + row->layer[2] - characteristics[j];
    }
}

/* The pieces are the vertices of a graph. H^0 counts the runs of the outer set that miss the inner one, and
 * H^1 follows from the Euler characteristic. */
void page_path_cohomology(slong dimensions[2], const PagePath *outer, slong j, const PagePath *inner,
                          slong k) {
    const slong count = outer->count;
    slong start = 0, characteristic = 0, free_runs = 0;
    while (outer->kind == PATH_CIRCLE && start < count && outer->indices[(start + count - 1) % count] >= j)
        start++;
    bool meets_inner = false;
    for (slong step = 0; step < count; step++) {
        const slong i = (start + step) % count, next = (i + 1) % count;
        if (outer->indices[i] < j) continue;
        const bool linked = outer->kind == PATH_CIRCLE || next > 0;
        const bool goes_on = linked && outer->indices[next] >= j;
        const bool is_inner = inner->indices[i] >= k;
        characteristic += !goes_on - (is_inner && !(linked && inner->indices[next] >= k));
        meets_inner |= is_inner;
        if (goes_on && step < count - 1) continue;
        free_runs += !meets_inner;
        meets_inner = false;
    }
    dimensions[0] = free_runs;
    dimensions[1] = free_runs - characteristic;
}

Page page_of_path(const PagePath *path, slong n) {
    Page page = page_new(n);
    for (slong j = 0; j <= n; j++) {
        page_path_cohomology(page.rows[j].layer, path, j, path, j + 1);
        page_path_cohomology(page.rows[j].above, path, j, path, n + 1);
    }
    return page;
}

Homology homology_new(Space space, slong n) {
    return (Homology){.space = space, .betti = betti_bounds_new(n)};
}

/* A differential of this rank leaves a degree and enters the next. */
static void cancel(BettiBounds *total, slong degree, Range rank) {
    for (slong m = degree; m <= degree + 1; m++) {
        total->low[m] = FLINT_MAX(0, total->low[m] - rank.high);
        total->high[m] -= rank.low;
    }
}

/* B3: row 0 is the reduced cohomology of Omega^1, one column to the right. Total degree m gives the reduced
 * Betti number n - 1 - m, and m = n says "empty". */
static void read_on_sphere(BettiBounds *b, const Page *page) {
    const slong n = page->n;
    const PageRow *rows = page->rows;
    BettiBounds total CLEARED_BY(betti_bounds_clear) = betti_bounds_new(n + PAGE_COLUMNS + 1);
    for (slong p = 0; p < PAGE_COLUMNS; p++) {
        total.low[p + 1] += rows[1].above[p];
        for (slong j = 1; j <= n; j++) total.low[p + j] += rows[j].layer[p];
    }
    if (rows[1].above[0]) total.low[1]--;
    else total.low[0]++;
    memcpy(total.high, total.low, (size_t)total.count * sizeof(slong));
    for (slong j = 1; j <= n; j++) cancel(&total, j, rows[j].differential);
    /* E^(3,0) occurs only for three equations, and d2 from E^(1,1) or d3 from E^(0,2) may kill it. On a
     * manifold nothing of degree 2 is left, nor on a set that it would show empty (B15). */
    const Range last = page->is_transversal ? (Range){total.low[2], total.high[2]}
                                            : (Range){n == 3 && total.low[2], total.high[2] > 0};
    if (rows[1].above[2]) cancel(&total, 2, last);
    if (!total.low[n] && !rows[n].above[0]) {
        const bool maybe_empty = total.high[n] > 0;
        for (slong i = 0; i < n; i++) {
            b->low[i] = maybe_empty ? 0 : total.low[n - 1 - i] + (i == 0);
            b->high[i] = total.high[n - 1 - i] + (i == 0);
        }
    }
}

/* B4: the powers of x below the greatest index are in column 0. The next is w1 of the positive eigenbundle,
 * in column 1, unless that is zero. For three equations it may then be w2, in column 2 (B14). */
static Range complement_height(const Page *page) {
    const slong top = page_top(page), least = page_spheres(page);
    const slong most_by_w2 = least == top ? 2 : 1, w2 = top * (top - 1) / 2 % 2;
    if (!least || least < top - 1 || page->projective_d2.low)
        return (Range){top + page->w1.low, top + page->w1.high};
    if (least + top == page->n && !page->projective_d2.high)
        return (Range){top + most_by_w2 * w2, top + most_by_w2 * w2};
    return (Range){top + page->w1.low, top + most_by_w2};
}

/* B4: the complement U of the conjunction has E^(p,q) = H^p(Omega^(q+1)). */
static void read_projective_complement(Homology *h, const Page *page) {
    const slong n = page->n;
    BettiBounds total CLEARED_BY(betti_bounds_clear) = betti_bounds_new(n + PAGE_COLUMNS);
    for (slong q = 0; q < n; q++)
        for (slong p = 0; p < PAGE_COLUMNS; p++) total.low[p + q] += page->rows[q + 1].above[p];
    memcpy(total.high, total.low, (size_t)total.count * sizeof(slong));
    cancel(&total, page_spheres(page), page->projective_d2);
    memcpy(h->betti.low, total.low, (size_t)n * sizeof(slong));
    memcpy(h->betti.high, total.high, (size_t)n * sizeof(slong));
    h->height = complement_height(page);
    /* Only the whole space has cohomology in its own dimension. */
    if (total.low[n - 1]) h->height.low = n;
    h->height = (Range){FLINT_MIN(h->height.low, n), FLINT_MIN(h->height.high, n)};
}

Homology homology_of_page(const Page *page, Space space) {
    Homology h = homology_new(space, page->n);
    if (space == SPACE_SPHERE) {
        read_on_sphere(&h.betti, page);
    } else {
        read_projective_complement(&h, page);
        homology_complement(&h);
    }
    return h;
}

void homology_absorb(Homology *sum, Homology *part) {
    for (slong i = 0; i < sum->betti.count; i++) {
        sum->betti.low[i] += part->betti.low[i];
        sum->betti.high[i] += part->betti.high[i];
    }
    sum->height.low = FLINT_MAX(sum->height.low, part->height.low);
    sum->height.high = FLINT_MAX(sum->height.high, part->height.high);
    betti_bounds_clear(&part->betti);
}

/* B5: the exact sequence of the pair (space, set), where the pair's H^m is the complement's H_(n-1-m). The
 * space has `ambient` classes in degree m, of which `surviving` are not zero on the set. */
static slong ambient(const Homology *h, slong m) {
    return h->space == SPACE_PROJECTIVE ? 1 : (m == 0) + (m == h->betti.count - 1);
}

static Range surviving(const Homology *h, slong m) {
    if (h->space == SPACE_PROJECTIVE) return (Range){m < h->height.low, m < h->height.high};
    return (Range){FLINT_MIN(h->betti.low[m], ambient(h, m)), FLINT_MIN(h->betti.high[m], ambient(h, m))};
}

void homology_complement(Homology *h) {
    const slong n = h->betti.count;
    BettiBounds dual = betti_bounds_new(n);
    for (slong m = 0; m < n; m++) {
        slong *low = dual.low + n - 1 - m, *high = dual.high + n - 1 - m;
        *low = ambient(h, m) - surviving(h, m).high;
        *high = ambient(h, m) - surviving(h, m).low;
        if (m == 0) continue;
        *low += FLINT_MAX(0, h->betti.low[m - 1] - surviving(h, m - 1).high);
        *high += h->betti.high[m - 1] - surviving(h, m - 1).low;
    }
    betti_bounds_clear(&h->betti);
    h->betti = dual;
    h->height = (Range){n - h->height.high, n - h->height.low};
}
