/* The polynomials of a set, and the linear forms that cut it or the factors that split it. A subset of them
 * is a mask. */
#pragma once

#include "sets/poly_set.h"
#include "sets/terms.h"

static inline uint64_t mask_of(slong i) { return UINT64_C(1) << i; }
static inline bool mask_has(uint64_t mask, slong i) { return mask >> i & 1; }
static inline slong mask_size(uint64_t mask) { return __builtin_popcountll(mask); }
/* The least member of a mask that is not empty. */
static inline slong mask_first(uint64_t mask) { return __builtin_ctzll(mask); }

typedef struct {
    const PolySet *set;
    const Ring *ring;
    const Algebraic *number; /* the value of the ring's variable k, or NULL */
    slong k, count;
    Mpoly polys[LIMIT_FORMS];
    slong degrees[LIMIT_FORMS];
    /* Those with rational coefficients, of degree 1 and of degree 2; and their matrices in (1, x). */
    uint64_t linear, quadratic;
    fmpz_mat_struct forms[LIMIT_FORMS];
} PolyTable;

/* The set is borrowed. It is affine, has at most LIMIT_FORMS polynomials, and no parameter but a number. */
void poly_table_init(PolyTable *table, const PolySet *set);
void poly_table_clear(PolyTable *table);
/* The first place of a polynomial, which is appended if it is new; -1 if there is no room. */
slong poly_table_add(PolyTable *table, const Mpoly *f);
void poly_table_pop(PolyTable *table);

/* The columns become a basis of the directions along which the linear members of a mask are constant. */
void poly_table_directions(fmpz_mat_t basis, const PolyTable *table, uint64_t mask);
