#include "solve/kunneth.h"

static slong capped_sum(slong a, slong b) {
    slong sum;
    return __builtin_add_overflow(a, b, &sum) ? BETTI_UNBOUNDED : sum;
}

static slong capped_product(slong a, slong b) {
    slong product;
    return __builtin_mul_overflow(a, b, &product) ? BETTI_UNBOUNDED : product;
}

BettiBounds betti_of_sphere(slong dimension) {
    BettiBounds b = betti_bounds_new(dimension + 1);
    if (dimension < 0) return b;
    b.low[0] = b.high[0] = 1;
    b.low[dimension]++;
    b.high[dimension]++;
    return b;
}

BettiBounds betti_of_point(void) {
    BettiBounds b = betti_bounds_new(1);
    b.low[0] = b.high[0] = 1;
    return b;
}

/* It has one cell in each dimension, and no boundary modulo 2. */
BettiBounds betti_of_projective(slong dimension) {
    BettiBounds b = betti_bounds_new(dimension + 1);
    for (slong i = 0; i <= dimension; i++) b.low[i] = b.high[i] = 1;
    return b;
}

BettiBounds betti_unknown(slong count) {
    BettiBounds b = betti_bounds_new(count);
    for (slong i = 0; i < count; i++) b.high[i] = BETTI_UNBOUNDED;
    return b;
}

BettiBounds betti_of_union(BettiBounds a, BettiBounds b) {
    if (a.count < b.count) return betti_of_union(b, a);
    for (slong i = 0; i < b.count; i++) {
        a.low[i] = capped_sum(a.low[i], b.low[i]);
        a.high[i] = capped_sum(a.high[i], b.high[i]);
    }
    betti_bounds_clear(&b);
    return a;
}

BettiBounds betti_meet(BettiBounds a, BettiBounds b) {
    if (a.count > b.count) return betti_meet(b, a);
    for (slong i = 0; i < a.count; i++) {
        a.low[i] = FLINT_MAX(a.low[i], b.low[i]);
        a.high[i] = FLINT_MIN(a.high[i], b.high[i]);
    }
    betti_bounds_clear(&b);
    return a;
}

/* Kunneth's formula, over a field. */
BettiBounds betti_of_product(BettiBounds a, BettiBounds b) {
    BettiBounds product = betti_bounds_new(a.count && b.count ? a.count + b.count - 1 : 0);
    for (slong i = 0; i < a.count; i++)
        for (slong j = 0; j < b.count; j++) {
            product.low[i + j] = capped_sum(product.low[i + j], capped_product(a.low[i], b.low[j]));
            product.high[i + j] = capped_sum(product.high[i + j], capped_product(a.high[i], b.high[j]));
        }
    betti_bounds_clear(&a);
    betti_bounds_clear(&b);
    return product;
}

/* Entry i is the reduced Betti number in degree i - 1. Entry 0 is 1 for the empty set, and otherwise 0. */
static BettiBounds reduced(BettiBounds b) {
    BettiBounds r = betti_bounds_new(FLINT_MAX(b.count, 1) + 1);
    for (slong i = 0; i < b.count; i++) {
        r.low[i + 1] = b.low[i];
        r.high[i + 1] = b.high[i];
    }
    r.low[0] = !r.high[1];
    r.high[0] = !r.low[1];
    r.low[1] -= r.low[1] && r.low[1] < BETTI_UNBOUNDED;
    r.high[1] -= r.high[1] && r.high[1] < BETTI_UNBOUNDED;
    betti_bounds_clear(&b);
    return r;
}

static BettiBounds unreduced(BettiBounds r) {
    BettiBounds b = betti_bounds_new(r.count - 1);
    for (slong i = 0; i < b.count; i++) {
        b.low[i] = r.low[i + 1];
        b.high[i] = r.high[i + 1];
    }
    b.low[0] = capped_sum(b.low[0], !r.high[0]);
    b.high[0] = capped_sum(b.high[0], !r.low[0]);
    betti_bounds_clear(&r);
    return b;
}

/* The reduced homology of a join is the tensor product of its parts', one degree higher. */
BettiBounds betti_of_join(BettiBounds a, BettiBounds b) {
    return unreduced(betti_of_product(reduced(a), reduced(b)));
}

/* Degrees i and dimension - 1 - i correspond. They are reduced, but for those of a bounded affine set. */
BettiBounds betti_of_complement(BettiBounds b, slong dimension, ComplementKind kind) {
    if (kind == OF_BOUNDED_SET) b = betti_of_union(b, betti_of_point());
    BettiBounds r CLEARED_BY(betti_bounds_clear) = reduced(b), dual = betti_bounds_new(dimension + 2);
    for (slong i = 0; i < FLINT_MIN(r.count, dual.count); i++) {
        dual.low[dimension + 1 - i] = r.low[i];
        dual.high[dimension + 1 - i] = r.high[i];
    }
    if (kind != OF_COBOUNDED_SET) return unreduced(dual);
    memmove(dual.low, dual.low + 1, (size_t)dimension * sizeof(slong));
    memmove(dual.high, dual.high + 1, (size_t)dimension * sizeof(slong));
    dual.count = dimension;
    return dual;
}

bool betti_decided_below(const BettiBounds *b, slong degrees) {
    for (slong i = 0; i < FLINT_MIN(b->count, degrees); i++)
        if (b->low[i] != b->high[i]) return false;
    return true;
}
