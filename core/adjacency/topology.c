/* No linear algebra is needed. The components of the set give b0, those of its complement give b2 by duality,
 * and chi then gives b1. */
#include "adjacency/topology.h"

#include "adjacency/cellulation.h"
#include "base/partition.h"
#include "cad/affine_chart.h"

bool cells_apply(const System *s) {
    if (s->parameter == PARAMETER_REAL || parameter_is_compound(s->parameter)) return false;
    if (s->n - 1 <= LIMIT_CELL_DIMENSION) return true;
    const slong dimension = system_free_dimension(s);
    if (dimension != LIMIT_CELL_DIMENSION + 1 || dimension == s->n - 1)
        return dimension <= LIMIT_CELL_DIMENSION;
    PolySet set;
    Error ignored;
    if (!decomposed_set_init(&set, s, KEEP_SHAPE, &ignored)) return false;
    const bool is_spherical = set.space == SPACE_SPHERE;
    poly_set_clear(&set);
    return is_spherical;
}

typedef struct {
    const CellKind *kinds;
    slong *parents; /* the components of the set and of its complement */
    slong *below; /* for each member, the signed count of the chains of members that end in its faces (A6) */
} Tally;

static void tally_incidence(void *context, slong cell, slong face) {
    Tally *tally = context;
    if (tally->kinds[cell].member != tally->kinds[face].member) return;
    partition_join(tally->parents, cell, face);
    if (tally->kinds[cell].member) tally->below[cell] += 1 - tally->below[face];
}

/* The components of the set, or of its complement. */
typedef struct {
    slong count, bounded;
    slong symmetric; /* above projective space, those that are their own antipodal image */
} Census;

static void count_components(Census *set, Census *complement, const Cellulation *c, slong *parents) {
    const bool projective = c->position.set->space == SPACE_PROJECTIVE;
    bool *unbounded = NEW(bool, c->count);
    for (slong i = 0; i < c->count; i++) unbounded[partition_find(parents, i)] |= c->kinds[i].unbounded;
    for (slong i = 0; i < c->count; i++) {
        if (parents[i] != i) continue;
        Census *census = c->kinds[i].member ? set : complement;
        const slong image = projective ? partition_find(parents, cell_antipode(c, i)) : i;
        census->count += image >= i;
        census->bounded += !unbounded[i];
        census->symmetric += projective && image == i;
    }
    flint_free(unbounded);
}

/* In a closed 3-manifold M, H^2(S) is H_1(M, M - S). Affine space is the sphere less a point. In projective
 * space the complement carries the loop of M exactly if a component above it is symmetric (A7). */
static slong second_betti_in_space(Space space, Census complement) {
    if (space == SPACE_AFFINE) return complement.bounded;
    return FLINT_MAX(complement.count - 1, 0) + (space == SPACE_PROJECTIVE && !complement.symmetric);
}

static void read_topology(CellTopology *topology, Cellulation *c) {
    const Space space = c->position.set->space;
    const slong ambient = c->position.dimension;
    Tally tally = {.kinds = c->kinds, .parents = partition_new(c->count), .below = NEW(slong, c->count)};
    cellulation_each_incidence(c, tally_incidence, &tally);
    for (slong i = 0; i < c->count; i++) {
        if (!c->kinds[i].member) continue;
        topology->euler += 1 - tally.below[i];
        topology->dimension = FLINT_MAX(topology->dimension, c->kinds[i].dimension);
    }
    if (space == SPACE_PROJECTIVE) topology->euler /= 2;
    Census set = {0}, complement = {0};
    count_components(&set, &complement, c, tally.parents);
    slong *b = topology->betti;
    b[0] = set.count;
    if (ambient >= 2) b[ambient] = space != SPACE_AFFINE && !complement.count;
    if (ambient == 3) b[2] = second_betti_in_space(space, complement);
    b[1] = b[0] + b[2] - b[3] - topology->euler;
    flint_free(tally.parents);
    flint_free(tally.below);
}

bool poly_set_topology(CellTopology *topology, const PolySet *set, Error *error) {
    *topology = (CellTopology){.dimension = -1};
    if (poly_set_dimension(set) < 0) return true;
    Cellulation c;
    if (!cellulation_init(&c, set, CUT_WHERE_NEEDED, error)) return false;
    read_topology(topology, &c);
    cellulation_clear(&c);
    return true;
}

bool cells_topology(CellTopology *topology, const System *s, Error *error) {
    PolySet set;
    if (!decomposed_set_init(&set, s, KEEP_SHAPE, error)) return false;
    const bool ok = poly_set_topology(topology, &set, error);
    poly_set_clear(&set);
    return ok;
}
