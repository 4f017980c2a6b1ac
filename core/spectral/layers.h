/* The E2 page of three forms (B8 in docs/theory/betti.md), from the layers of weights on which the index is
 * constant. */
#pragma once

#include "spectral/page.h"

/* The index is i+, whose superlevel sets are open (B1), or i+ + i0, whose superlevel sets are closed (B2). */
typedef enum { INDEX_POSITIVE, INDEX_NONNEGATIVE } LayersIndex;
/* Besides the dimensions, the sphere needs the ranks of d2, and projective space needs w1. */
typedef enum { LAYERS_DIMENSIONS, LAYERS_WITH_D2, LAYERS_WITH_W1 } LayersGoal;

typedef struct {
    const fmpz_mat_struct *forms;
    slong equations; /* bit i is set if weight i may be negative */
    LayersIndex index;
    LayersGoal goal;
} LayersQuery;

/* After a failure there is nothing to clear. */
bool layers_page(Page *page, const LayersQuery *query, Error *error);
