#include "spectral/terrain.h"

#include "base/partition.h"

static bool shares_chart(const Terrain *terrain, slong octant) {
    return octant >= OCTANTS / 2 &&
           terrain->octants[octant].chart == terrain->octants[OCTANTS - 1 - octant].chart;
}

static void link_nodes(Terrain *terrain, slong a, slong b) {
    *PUSH(terrain->links, terrain->link_count) = (Link){{a, b}};
}

static void add_octant(Terrain *terrain, slong octant, slong equations) {
    const Chart *chart = terrain->octants[octant].chart;
    const Complex *complex = &chart->plane.complex;
    slong *nodes = terrain->octants[octant].nodes = NEW(slong, complex->count);
    for (slong c = 0; c < complex->count; c++) {
        nodes[c] = chart_holds(chart, c) ? terrain->count : -1;
        if (nodes[c] < 0) continue;
        const Inertia seen = chart->inertias[c];
        Node *node = PUSH(terrain->nodes, terrain->count);
        *node =
            (Node){.inertia = seen, .dimension = complex->cells[c].dimension, .octant = octant, .cell = c};
        if (shares_chart(terrain, octant)) node->inertia = (Inertia){seen.negative, seen.positive, seen.zero};
        for (slong i = 0; i < 3; i++) {
            if (!chart_on_side(chart, c, i)) continue;
            node->on_rim |= !(equations >> i & 1);
            node->repeated |= octant_sign(octant, i) < 0;
        }
    }
    for (slong c = 0; c < complex->count; c++)
        for (slong i = 0; nodes[c] >= 0 && i < complex->cells[c].face_count; i++)
            link_nodes(terrain, nodes[c], nodes[complex->cells[c].faces[i]]);
}

/* The first node of each stretch of constant inertia along the side where weight i is 0, in order from the
 * corner where the next weight is 0 too. Returns how many there are. */
static slong list_stretches(slong **stretches, const Terrain *terrain, slong octant, slong i) {
    const Chart *chart = terrain->octants[octant].chart;
    slong(*neighbours)[2] = zeroed((size_t)terrain->count, sizeof *neighbours);
    slong *degrees = NEW(slong, terrain->count), node = -1, count = 0;
    for (const Link *link = terrain->links; link < terrain->links + terrain->link_count; link++) {
        const Node *a = terrain->nodes + link->ends[0], *b = terrain->nodes + link->ends[1];
        if (a->octant != octant || b->octant != octant || !chart_on_side(chart, a->cell, i)) continue;
        for (slong k = 0; k < 2; k++) neighbours[link->ends[k]][degrees[link->ends[k]]++] = link->ends[1 - k];
        if (chart_on_side(chart, b->cell, (i + 1) % 3)) node = link->ends[1];
    }
    for (slong previous = -1; node >= 0;) {
        const Inertia here = terrain->nodes[node].inertia;
        if (previous < 0 || memcmp(&here, &terrain->nodes[previous].inertia, sizeof here) != 0)
            *PUSH(*stretches, count) = node;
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

/* Two octants cut their common side differently, but they see the same stretches on it. */
static void sew(Terrain *terrain, slong octant, slong i) {
    slong *ours = NULL, *theirs = NULL;
    const slong count = list_stretches(&ours, terrain, octant, i);
    const slong their_count = list_stretches(&theirs, terrain, octant ^ (WORD(1) << i), i);
    for (slong k = 0; k < count && k < their_count; k++) link_nodes(terrain, ours[k], theirs[k]);
    flint_free(ours);
    flint_free(theirs);
}

static Chart *chart_for(const Terrain *terrain, const Blocks *blocks, slong octant, Error *error) {
    Chart *chart = terrain->octants[OCTANTS - 1 - octant].chart;
    if (chart) return chart;
    const int signs[3] = {octant_sign(octant, 0), octant_sign(octant, 1), octant_sign(octant, 2)};
    chart = NEW(Chart, 1);
    if (chart_init(chart, blocks, signs, error)) return chart;
    flint_free(chart);
    return NULL;
}

bool terrain_init(Terrain *terrain, const fmpz_mat_struct *forms, slong equations, Error *error) {
    *terrain = (Terrain){.forms = forms};
    Blocks blocks = blocks_split(forms, 3, forms->r);
    bool ok = true;
    for (slong octant = 0; ok && octant < OCTANTS; octant++) {
        if (octant & ~equations) continue;
        terrain->octants[octant].chart = chart_for(terrain, &blocks, octant, error);
        ok = terrain->octants[octant].chart != NULL;
        if (ok) add_octant(terrain, octant, equations);
        for (slong i = 0; ok && i < 3; i++)
            if (octant_sign(octant, i) < 0) sew(terrain, octant, i);
    }
    blocks_clear(&blocks);
    return ok;
}

void terrain_clear(Terrain *terrain) {
    for (slong octant = OCTANTS - 1; octant >= 0; octant--) {
        const Octant *part = terrain->octants + octant;
        flint_free(part->nodes);
        if (!part->chart || shares_chart(terrain, octant)) continue;
        chart_clear(part->chart);
        flint_free(part->chart);
    }
    flint_free(terrain->nodes);
    flint_free(terrain->links);
}

slong *terrain_components(const Terrain *terrain, const slong *heights, slong low, slong high) {
    slong *classes = partition_new(terrain->count);
    for (const Link *link = terrain->links; link < terrain->links + terrain->link_count; link++) {
        const slong a = heights[link->ends[0]], b = heights[link->ends[1]];
        if (low <= FLINT_MIN(a, b) && FLINT_MAX(a, b) <= high)
            partition_join(classes, link->ends[0], link->ends[1]);
    }
    for (slong i = 0; i < terrain->count; i++) classes[i] = partition_find(classes, i);
    return classes;
}

void terrain_sample(arb_ptr weights, const Terrain *terrain, slong node, slong precision) {
    const Node *place = terrain->nodes + node;
    chart_sample(weights, terrain->octants[place->octant].chart, place->cell, precision);
    for (slong i = 0; i < 3; i++)
        if (octant_sign(place->octant, i) < 0) arb_neg(weights + i, weights + i);
}

slong terrain_locate(const Terrain *terrain, const fmpz *weights) {
    slong octant = 0;
    fmpz_t total;
    fmpq_t x, y;
    fmpz_init(total);
    fmpq_init(x);
    fmpq_init(y);
    for (slong i = 0; i < 3; i++) {
        octant |= (slong)(fmpz_sgn(weights + i) < 0) << i;
        if (fmpz_sgn(weights + i) < 0) fmpz_sub(total, total, weights + i);
        else fmpz_add(total, total, weights + i);
    }
    fmpq_set_fmpz_frac(x, weights + 1, total);
    fmpq_set_fmpz_frac(y, weights + 2, total);
    fmpq_abs(x, x);
    fmpq_abs(y, y);
    const slong cell = chart_locate(terrain->octants[octant].chart, x, y);
    fmpz_clear(total);
    fmpq_clear(x);
    fmpq_clear(y);
    return cell < 0 ? -1 : terrain->octants[octant].nodes[cell];
}
