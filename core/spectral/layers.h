/* The page of three forms, read from the heights on their terrain. */
#pragma once

#include "spectral/page.h"
#include "spectral/stratification.h"

/* The index is i+ for constraints P <= 0, and its upper sets are open. For constraints P < 0 zero eigenvalues
 * count too, and its upper sets are closed. */
typedef enum { INDEX_POSITIVE, INDEX_NONNEGATIVE } LayersIndex;

/* Without the differentials. */
Page layers_page(const Stratification *strata, LayersIndex kind);

/* Fills in what a space needs: the ranks of d2 on the sphere, and the twist in projective space. Returns
 * false if some shore could not be followed, and only a range is known. */
bool layers_differentials(Page *page, const Stratification *strata, LayersIndex kind, Space space);
