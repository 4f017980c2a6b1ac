/* The principal subresultant coefficients of two plane curves, as exact polynomials in x. Over a number of
 * high degree they prove a zero far sooner than Liouville's bound does, and they serve all its conjugates. */
#pragma once

#include "algebra/mpoly.h"

typedef struct {
    fmpz_mpoly_t f, g;
    Bivariate principal; /* row j is that of degree j, up to sign, for each degree below that of g */
} Subresultants;

/* Those computed so far; {0} at first. */
typedef struct {
    Subresultants *items;
    slong count;
} SubresultantCache;

void subresultant_cache_clear(SubresultantCache *cache, const Ring *ring);

/* f and g are in the variables x < y only, and their degrees in y are deg f >= deg g > `degree`. Returns the
 * coefficient of that degree, which the cache owns. */
const fmpz_poly_struct *principal_subresultant(SubresultantCache *cache, const Mpoly *f, const Mpoly *g,
                                               slong x, slong degree, const Ring *ring);
