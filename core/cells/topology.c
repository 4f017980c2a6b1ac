/* No linear algebra is needed. The components of the set give b0, those of its complement give b2 by duality,
 * and chi then gives b1. */
#include "cells/topology.h"

#include "cells/cellulation.h"

bool cells_apply(const System *s) {
    return s->n - 1 <= LIMIT_CELL_DIMENSION && s->parameter != PARAMETER_REAL;
}

/* The components of a union of cells. */
typedef struct {
    slong count;
    slong bounded;
    slong symmetric; /* on a sphere, those that are their own antipodal image */
} Census;

static Census count_components(const Cellulation *c, const bool *chosen) {
    const Complex *complex = &c->complex;
    slong *labels = NEW(slong, complex->count), *antipodes = NEW(slong, complex->count);
    Census census = {.count = complex_components(labels, complex, chosen)};
    bool *unbounded = NEW(bool, census.count), *symmetric = NEW(bool, census.count);
    const bool projective = c->position.system->space == SPACE_PROJECTIVE;
    if (projective) cellulation_antipodes(antipodes, c);
    for (slong i = 0; i < complex->count; i++) {
        if (!chosen[i]) continue;
        unbounded[labels[i]] |= complex->cells[i].unbounded;
        symmetric[labels[i]] = projective && labels[antipodes[i]] == labels[i];
    }
    for (slong i = 0; i < census.count; i++) {
        census.bounded += !unbounded[i];
        census.symmetric += symmetric[i];
    }
    if (projective) census.count = (census.count + census.symmetric) / 2;
    flint_free(labels);
    flint_free(antipodes);
    flint_free(unbounded);
    flint_free(symmetric);
    return census;
}

/* In a closed 3-manifold M, H^2(S) is H_1(M, M - S). Affine space is the sphere less a point. In projective
 * space the complement carries the loop of M exactly if a component above it is symmetric. */
static slong second_betti_in_space(const Cellulation *c) {
    bool *outside = NEW(bool, c->complex.count);
    for (slong i = 0; i < c->complex.count; i++) outside[i] = !c->member[i];
    const Census complement = count_components(c, outside);
    flint_free(outside);
    const Space space = c->position.system->space;
    if (space == SPACE_AFFINE) return complement.bounded;
    return FLINT_MAX(complement.count - 1, 0) + (space == SPACE_PROJECTIVE && !complement.symmetric);
}

bool cells_topology(CellTopology *topology, const System *s, Error *error) {
    *topology = (CellTopology){.dimension = -1};
    if (!s->n) return true;
    Cellulation c;
    if (!cellulation_init(&c, s, CUT_WHERE_NEEDED, error)) return false;
    const slong ambient = c.position.dimension;
    bool closed_manifold = s->space != SPACE_AFFINE;
    for (slong i = 0; i < c.complex.count; i++) {
        closed_manifold &= c.member[i];
        if (c.member[i]) topology->dimension = FLINT_MAX(topology->dimension, c.complex.cells[i].dimension);
    }
    slong *b = topology->betti;
    topology->euler = complex_euler(&c.complex, c.member) / (s->space == SPACE_PROJECTIVE ? 2 : 1);
    b[0] = count_components(&c, c.member).count;
    if (ambient >= 2) b[ambient] = closed_manifold;
    if (ambient == 3) b[2] = second_betti_in_space(&c);
    b[1] = b[0] + b[2] - b[3] - topology->euler;
    cellulation_clear(&c);
    return true;
}
