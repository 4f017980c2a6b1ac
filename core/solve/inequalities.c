#include "solve/inequalities.h"

#include "base/range.h"

static void narrow(BettiBounds *b, slong i, slong low, slong high) {
    b->low[i] = FLINT_MAX(b->low[i], low);
    b->high[i] = FLINT_MIN(b->high[i], high);
}

/* Of the ranks on the two sides of degree i, one is what the other and b_i leave of the cells. */
static void narrow_rank(Range *rank, Range other, const BettiBounds *b, const slong *cells, slong i) {
    rank->low = FLINT_MAX(rank->low, cells[i] - b->high[i] - other.high);
    rank->high = FLINT_MIN(rank->high, cells[i] - b->low[i] - other.low);
}

/* cells_i = r_i + b_i + r_(i+1), where r_i is the rank of the boundary from degree i. */
static void narrow_by_cells(BettiBounds *b, const slong *cells, slong top) {
    Range *ranks = NEW(Range, top + 2);
    for (slong i = 1; i <= top; i++) ranks[i].high = cells[i];
    for (slong i = 0; i <= top; i++) narrow_rank(ranks + i + 1, ranks[i], b, cells, i);
    for (slong i = top; i >= 0; i--) narrow_rank(ranks + i, ranks[i + 1], b, cells, i);
    for (slong i = 0; i <= top; i++)
        narrow(b, i, cells[i] - ranks[i].high - ranks[i + 1].high,
               cells[i] - ranks[i].low - ranks[i + 1].low);
    flint_free(ranks);
}

/* With Poincare duality, a degree stands for its dual too. In an odd dimension they then cancel. */
static slong weight_in_euler(slong i, slong top, bool is_closed) {
    if (!is_closed || 2 * i == top) return parity_sign(i);
    return 2 * i < top ? parity_sign(i) + parity_sign(top - i) : 0;
}

static void narrow_by_euler(BettiBounds *b, slong euler, slong top, bool is_closed) {
    for (slong i = 0; i <= top; i++) {
        const slong own = weight_in_euler(i, top, is_closed), size = FLINT_ABS(own);
        if (!own) continue;
        Range rest = {.low = euler * parity_sign(i), .high = euler * parity_sign(i)};
        for (slong j = 0; j <= top; j++) {
            const slong weight = j == i ? 0 : weight_in_euler(j, top, is_closed) * parity_sign(i);
            rest.low -= weight * (weight > 0 ? b->high[j] : b->low[j]);
            rest.high -= weight * (weight > 0 ? b->low[j] : b->high[j]);
        }
        narrow(b, i, (FLINT_MAX(rest.low, 0) + size - 1) / size, rest.high / size);
    }
}

static slong total_width(const BettiBounds *b) {
    slong width = 0;
    for (slong i = 0; i < b->count; i++) width += FLINT_MAX(b->high[i] - b->low[i], 0);
    return width;
}

/* The top Betti number counts the closed components. */
void betti_narrow(BettiBounds *b, const ManifoldFacts *facts) {
    const slong top = facts->dimension;
    for (slong before = WORD_MAX; total_width(b) < before;) {
        before = total_width(b);
        const bool is_closed = facts->is_closed || b->low[top] == b->high[0];
        narrow(b, top, 0, b->high[0]);
        for (slong i = 0; is_closed && i <= top; i++) narrow(b, i, b->low[top - i], b->high[top - i]);
        for (int i = 0; i < 2; i++)
            if (facts->cells[i]) narrow_by_cells(b, facts->cells[i], top);
        narrow_by_euler(b, facts->euler, top, is_closed);
    }
}

/* Gysin's sequence: H^(i-1) -> H^i -> H^i(cover) -> H^i -> H^(i+1). */
BettiBounds betti_under_cover(const BettiBounds *cover) {
    BettiBounds b = betti_bounds_new(cover->count);
    for (slong i = 0; i < b.count; i++) {
        b.low[i] = (cover->low[i] + 1) / 2;
        b.high[i] = cover->high[i] + (i ? b.high[i - 1] : 0);
    }
    for (slong i = b.count - 1; i >= 0; i--)
        b.high[i] = FLINT_MIN(b.high[i], cover->high[i] + (i + 1 < b.count ? b.high[i + 1] : 0));
    return b;
}
