/* Proved bounds on the Betti numbers of a set, modulo 2. */
#pragma once

#include "base/base.h"

/* low[i] <= b_i <= high[i] for i < count, and b_i = 0 from there on. */
typedef struct {
    slong *low, *high;
    slong count;
} BettiBounds;

/* Those of the empty set, with room for `count` degrees. */
BettiBounds betti_bounds_new(slong count);
void betti_bounds_clear(BettiBounds *b);
bool betti_bounds_decided(const BettiBounds *b);
