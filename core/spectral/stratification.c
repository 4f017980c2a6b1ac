#include "spectral/stratification.h"

#include "base/partition.h"

static bool shares_triangle(const Stratification *strata, slong octant) {
    return octant >= OCTANTS / 2 &&
           strata->octants[octant].triangle == strata->octants[OCTANTS - 1 - octant].triangle;
}

static void link_nodes(Stratification *strata, slong a, slong b) {
    *PUSH(strata->links, strata->link_count) = (StratificationLink){{a, b}};
}

static void add_octant(Stratification *strata, slong octant, slong equations) {
    const Triangle *triangle = strata->octants[octant].triangle;
    const Complex *complex = &triangle->plane.complex;
    slong *nodes = strata->octants[octant].nodes = NEW(slong, complex->count);
    for (slong c = 0; c < complex->count; c++) {
        nodes[c] = triangle_holds(triangle, c) ? strata->count : -1;
        if (nodes[c] < 0) continue;
        const Inertia seen = triangle->inertias[c];
        StratificationNode *node = PUSH(strata->nodes, strata->count);
        *node = (StratificationNode){
            .inertia = seen, .dimension = complex->cells[c].dimension, .octant = octant, .cell = c};
        if (shares_triangle(strata, octant))
            node->inertia = (Inertia){seen.negative, seen.positive, seen.zero};
        for (slong i = 0; i < 3; i++) {
            if (!triangle_on_side(triangle, c, i)) continue;
            node->on_boundary |= !(equations >> i & 1);
            node->repeated |= octant_sign(octant, i) < 0;
        }
    }
    for (slong c = 0; c < complex->count; c++)
        for (slong i = 0; nodes[c] >= 0 && i < complex->cells[c].face_count; i++)
            link_nodes(strata, nodes[c], nodes[complex->cells[c].faces[i]]);
}

/* The first node of each run of constant inertia along the side where weight i is 0, in order from the
 * corner where the next weight is 0 too. Returns how many there are. */
static slong list_runs(slong **runs, const Stratification *strata, slong octant, slong i) {
    const Triangle *triangle = strata->octants[octant].triangle;
    slong(*neighbours)[2] = zeroed((size_t)strata->count, sizeof *neighbours);
    slong *degrees = NEW(slong, strata->count), node = -1, count = 0;
    for (const StratificationLink *link = strata->links; link < strata->links + strata->link_count; link++) {
        const StratificationNode *a = strata->nodes + link->ends[0], *b = strata->nodes + link->ends[1];
        if (a->octant != octant || b->octant != octant || !triangle_on_side(triangle, a->cell, i)) continue;
        for (slong k = 0; k < 2; k++) neighbours[link->ends[k]][degrees[link->ends[k]]++] = link->ends[1 - k];
        if (triangle_on_side(triangle, b->cell, (i + 1) % 3)) node = link->ends[1];
    }
    for (slong previous = -1; node >= 0;) {
        const Inertia here = strata->nodes[node].inertia;
        if (previous < 0 || memcmp(&here, &strata->nodes[previous].inertia, sizeof here) != 0)
            *PUSH(*runs, count) = node;
        slong next = -1;
        for (slong k = 0; k < degrees[node]; k++)
            if (neighbours[node][k] != previous) next = neighbours[node][k];
        previous = node;
        node = next;
    }
    flint_free(neighbours);
    flint_free(degrees);
    return count;
}

/* Two octants cut their common side differently, but they see the same runs on it. */
static void glue(Stratification *strata, slong octant, slong i) {
    slong *ours = NULL, *theirs = NULL;
    const slong count = list_runs(&ours, strata, octant, i);
    const slong their_count = list_runs(&theirs, strata, octant ^ (WORD(1) << i), i);
    for (slong k = 0; k < count && k < their_count; k++) link_nodes(strata, ours[k], theirs[k]);
    flint_free(ours);
    flint_free(theirs);
}

static Triangle *triangle_for(const Stratification *strata, const Blocks *blocks, slong octant,
                              Error *error) {
    Triangle *triangle = strata->octants[OCTANTS - 1 - octant].triangle;
    if (triangle) return triangle;
    triangle = NEW(Triangle, 1);
    if (triangle_init(triangle, blocks, octant, error)) return triangle;
    flint_free(triangle);
    return NULL;
}

bool stratification_init(Stratification *strata, const fmpz_mat_struct *forms, slong equations,
                         Error *error) {
    *strata = (Stratification){.forms = forms};
    Blocks blocks CLEARED_BY(blocks_clear) = blocks_split(forms, 3, forms->r);
    bool ok = true;
    for (slong octant = 0; ok && octant < OCTANTS; octant++) {
        if (octant & ~equations) continue;
        strata->octants[octant].triangle = triangle_for(strata, &blocks, octant, error);
        ok = strata->octants[octant].triangle != NULL;
        if (ok) add_octant(strata, octant, equations);
        for (slong i = 0; ok && i < 3; i++)
            if (octant_sign(octant, i) < 0) glue(strata, octant, i);
    }
    return ok;
}

void stratification_clear(Stratification *strata) {
    for (slong octant = OCTANTS - 1; octant >= 0; octant--) {
        const StratificationOctant *part = strata->octants + octant;
        flint_free(part->nodes);
        if (!part->triangle || shares_triangle(strata, octant)) continue;
        triangle_clear(part->triangle);
        flint_free(part->triangle);
    }
    flint_free(strata->nodes);
    flint_free(strata->links);
}

slong *stratification_components(const Stratification *strata, const slong *indices, slong low, slong high) {
    slong *classes = partition_new(strata->count);
    for (const StratificationLink *link = strata->links; link < strata->links + strata->link_count; link++) {
        const slong a = indices[link->ends[0]], b = indices[link->ends[1]];
        if (low <= FLINT_MIN(a, b) && FLINT_MAX(a, b) <= high)
            partition_join(classes, link->ends[0], link->ends[1]);
    }
    for (slong i = 0; i < strata->count; i++) classes[i] = partition_find(classes, i);
    return classes;
}

void stratification_sample(arb_ptr weights, const Stratification *strata, slong node, slong precision) {
    const StratificationNode *place = strata->nodes + node;
    triangle_sample(weights, strata->octants[place->octant].triangle, place->cell, precision);
    for (slong i = 0; i < 3; i++)
        if (octant_sign(place->octant, i) < 0) arb_neg(weights + i, weights + i);
}

slong stratification_locate(const Stratification *strata, const fmpz *weights) {
    slong octant = 0;
    fmpz *sizes = _fmpz_vec_init(4), *total = sizes + 3;
    fmpq *point = _fmpq_vec_init(2);
    for (slong i = 0; i < 3; i++) {
        octant |= (slong)(fmpz_sgn(weights + i) < 0) << i;
        fmpz_abs(sizes + i, weights + i);
    }
    _fmpz_vec_sum(total, sizes, 3);
    for (slong i = 0; i < 2; i++) fmpq_set_fmpz_frac(point + i, sizes + 1 + i, total);
    const slong cell = triangle_locate(strata->octants[octant].triangle, point, point + 1);
    _fmpz_vec_clear(sizes, 4);
    _fmpq_vec_clear(point, 2);
    return cell < 0 ? -1 : strata->octants[octant].nodes[cell];
}
