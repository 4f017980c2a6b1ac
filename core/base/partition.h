/* Disjoint sets of the numbers below a count. */
#pragma once

#include "base/base.h"

static inline slong *partition_new(slong count) {
    slong *parents = NEW(slong, count);
    for (slong i = 0; i < count; i++) parents[i] = i;
    return parents;
}

/* The least member of i's set. */
static inline slong partition_find(slong *parents, slong i) {
    while (parents[i] != i) i = parents[i] = parents[parents[i]];
    return i;
}

static inline void partition_join(slong *parents, slong i, slong j) {
    const slong a = partition_find(parents, i), b = partition_find(parents, j);
    parents[FLINT_MAX(a, b)] = FLINT_MIN(a, b);
}

static inline slong partition_count(slong *parents, slong count) {
    slong sets = 0;
    for (slong i = 0; i < count; i++) sets += partition_find(parents, i) == i;
    return sets;
}
