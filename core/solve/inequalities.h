/* What a cell structure, the Euler characteristic and duality say of the Betti numbers of a manifold with
 * corners: M9 in docs/theory/morse.md. */
#pragma once

#include "spectral/bounds.h"

typedef struct {
    slong dimension, euler;
    bool is_closed; /* it is known to be compact and without boundary */
    /* Each, unless NULL: how many cells of each dimension a complex with its homology has. */
    const slong *cells[2];
} ManifoldFacts;

/* Narrows bounds that are finite, and have a place for each degree up to the dimension. */
void betti_narrow(BettiBounds *b, const ManifoldFacts *facts);
/* Bounds for a set from those of its double cover, which are finite. */
BettiBounds betti_under_cover(const BettiBounds *cover);
