/* The Betti numbers of products, joins and disjoint unions, as bounds. Each function takes over its operands.
 * Numbers stop growing at BETTI_UNBOUNDED, which as an upper bound says nothing. */
#pragma once

#include "spectral/bounds.h"

#define BETTI_UNBOUNDED WORD_MAX

/* S^-1 is the empty set. */
BettiBounds betti_of_sphere(slong dimension);
BettiBounds betti_of_point(void);
/* All that is known of a set that has no homology from degree `count` on. */
BettiBounds betti_unknown(slong count);

BettiBounds betti_of_union(BettiBounds a, BettiBounds b);
BettiBounds betti_of_product(BettiBounds a, BettiBounds b);
BettiBounds betti_of_join(BettiBounds a, BettiBounds b);
/* Two bounds on one set. */
BettiBounds betti_meet(BettiBounds a, BettiBounds b);

static inline bool betti_proves_empty(const BettiBounds *b) { return !b->count || !b->high[0]; }
bool betti_decided_below(const BettiBounds *b, slong degrees);
