/* The Betti numbers of products, joins, disjoint unions and complements, as bounds. Each function takes over
 * its operands. Numbers stop growing at BETTI_UNBOUNDED, which as an upper bound says nothing. */
#pragma once

#include "spectral/bounds.h"

#define BETTI_UNBOUNDED WORD_MAX

/* S^-1 is the empty set. */
BettiBounds betti_of_sphere(slong dimension);
BettiBounds betti_of_point(void);
BettiBounds betti_of_projective(slong dimension);
/* All that is known of a set that has no homology from degree `count` on. */
BettiBounds betti_unknown(slong count);

BettiBounds betti_of_union(BettiBounds a, BettiBounds b);
BettiBounds betti_of_product(BettiBounds a, BettiBounds b);
BettiBounds betti_of_join(BettiBounds a, BettiBounds b);
/* Alexander duality, for any semialgebraic set in a space of that dimension, which is at least 2. */
typedef enum { OF_SPHERICAL_SET, OF_BOUNDED_SET, OF_COBOUNDED_SET } ComplementKind;
BettiBounds betti_of_complement(BettiBounds b, slong dimension, ComplementKind kind);
/* Two bounds on one set. */
BettiBounds betti_meet(BettiBounds a, BettiBounds b);

static inline bool betti_proves_empty(const BettiBounds *b) { return !b->count || !b->high[0]; }
bool betti_decided_below(const BettiBounds *b, slong degrees);
