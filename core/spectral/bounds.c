#include "spectral/bounds.h"

BettiBounds betti_bounds_new(slong count) {
    return (BettiBounds){.low = NEW(slong, count), .high = NEW(slong, count), .count = count};
}

void betti_bounds_clear(BettiBounds *b) {
    flint_free(b->low);
    flint_free(b->high);
    *b = (BettiBounds){0};
}

bool betti_bounds_decided(const BettiBounds *b) {
    for (slong i = 0; i < b->count; i++)
        if (b->low[i] != b->high[i]) return false;
    return true;
}
