/* The leaves of a search are glued along their edges, as in T2 of docs/theory/curve.md. */
#include "sweep/trace.h"

#include "base/partition.h"
#include "base/runtime.h"
#include "floating/dense.h"
#include "sweep/balance.h"
#include "sweep/rounded.h"
#include "sweep/search.h"

/* Dense random forms take about so many boxes for each variable and each octant of Omega. The budgets are
 * multiples of that. */
static const double USUAL_BOXES = 30, BRIEF_MULTIPLE = 6, PATIENT_MULTIPLE = 100;

/* A side of a leaf. Its line is given by the weight that varies, and the values of the two after that. */
typedef struct {
    double line[3], ends[2];
    slong leaf, indices[2];
    bool is_shared;
} Edge;

/* Three partitions, whose members 2 i and 2 i + 1 belong to leaf i. */
typedef struct {
    const Leaves *leaves;
    slong n;
    slong *regions;  /* its parts of even and of odd index */
    slong *branches; /* the first is its arc */
    slong *lifts;    /* its arc, with the kernel oriented by its vector and against it */
} Gluing;

static int compare_keys(const double *a, const double *b, int count) {
    for (int i = 0; i < count; i++)
        if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    return 0;
}

static int compare_edges(const void *first, const void *second) {
    const Edge *a = first, *b = second;
    const int by_line = compare_keys(a->line, b->line, 3);
    return by_line ? by_line : compare_keys(a->ends, b->ends, 1);
}

/* Four for each leaf, in order along each line. */
static Edge *sorted_edges(const Leaves *leaves) {
    Edge *edges = NEW(Edge, 4 * leaves->count);
    for (slong i = 0; i < 4 * leaves->count; i++) {
        const Leaf *leaf = leaves->items + i / 4;
        const int k = (int)(i % 2), end = (int)(i / 2 % 2), corner = end << (1 - k);
        const slong axis = leaf_axis(leaf, k);
        const double *weights = end ? leaf->high : leaf->low;
        edges[i] = (Edge){.line = {(double)axis, weights[(axis + 1) % 3], weights[(axis + 2) % 3]},
                          .ends = {leaf->low[axis], leaf->high[axis]},
                          .leaf = i / 4,
                          .indices = {leaf->indices[corner], leaf->indices[corner | 1 << k]}};
    }
    qsort(edges, (size_t)(4 * leaves->count), sizeof *edges, compare_edges);
    return edges;
}

static slong part_of(slong leaf, slong index) { return 2 * leaf + index % 2; }

/* The second edge starts within the first. Each end of their overlap is an end of one of them. */
static void glue(Gluing *gluing, Edge *a, Edge *b) {
    const slong indices[2] = {b->indices[0], (a->ends[1] < b->ends[1] ? a : b)->indices[1]};
    a->is_shared = b->is_shared = true;
    for (int end = 0; end < 2; end++)
        partition_join(gluing->regions, part_of(a->leaf, indices[end]), part_of(b->leaf, indices[end]));
    if (indices[0] == indices[1]) return;
    partition_join(gluing->branches, 2 * a->leaf, 2 * b->leaf);
    const Leaf *leaves = gluing->leaves->items;
    const bool turns =
        leaves[a->leaf].kernel && dense_dot(leaves[a->leaf].kernel, leaves[b->leaf].kernel, gluing->n) < 0;
    for (int lift = 0; lift < 2; lift++)
        partition_join(gluing->lifts, 2 * a->leaf + lift, 2 * b->leaf + (lift ^ turns));
}

/* No point lies within more than two edges, so an edge can start only in the one that has got farthest. */
static void glue_edges(Gluing *gluing, Edge *edges, slong count) {
    for (Edge *open = edges, *edge = edges + 1; edge < edges + count; edge++) {
        const bool overlaps = !compare_keys(open->line, edge->line, 3) && edge->ends[0] < open->ends[1];
        if (overlaps) glue(gluing, open, edge);
        if (!overlaps || edge->ends[1] > open->ends[1]) open = edge;
    }
}

/* `numbers` holds, at the root of each class that has been met, its number plus 1. */
static slong region_at(Curve *curve, slong *numbers, Gluing *gluing, slong leaf, slong index) {
    slong *number = numbers + partition_find(gluing->regions, part_of(leaf, index));
    if (!*number) {
        PUSH(curve->regions, curve->region_count)->index = index;
        *number = curve->region_count;
    }
    return *number - 1;
}

/* Each part of a leaf, and each arc, meets an edge. An edge that is not shared lies on the boundary. */
static void read_tree(Curve *curve, Gluing *gluing, const Edge *edges, slong count) {
    slong *region_numbers = NEW(slong, count / 2), *branch_numbers = NEW(slong, count / 2);
    for (const Edge *edge = edges; edge < edges + count; edge++) {
        slong regions[2];
        for (int end = 0; end < 2; end++) {
            regions[end] = region_at(curve, region_numbers, gluing, edge->leaf, edge->indices[end]);
            curve->regions[regions[end]].on_boundary |= !edge->is_shared;
        }
        if (regions[0] == regions[1]) continue;
        const slong arc = 2 * edge->leaf, rises = edge->indices[0] < edge->indices[1];
        slong *number = branch_numbers + partition_find(gluing->branches, arc);
        if (!*number) {
            *PUSH(curve->branches, curve->branch_count) = (CurveBranch){
                .lower = regions[!rises],
                .upper = regions[rises],
                .is_twisted = partition_find(gluing->lifts, arc) == partition_find(gluing->lifts, arc + 1)};
            *number = curve->branch_count;
        }
        curve->branches[*number - 1].is_arc |= !edge->is_shared;
    }
    flint_free(region_numbers);
    flint_free(branch_numbers);
}

static void glue_leaves(Curve *curve, const Leaves *leaves, slong n) {
    Gluing gluing = {.leaves = leaves,
                     .n = n,
                     .regions = partition_new(2 * leaves->count),
                     .branches = partition_new(2 * leaves->count),
                     .lifts = partition_new(2 * leaves->count)};
    Edge *edges = sorted_edges(leaves);
    glue_edges(&gluing, edges, 4 * leaves->count);
    read_tree(curve, &gluing, edges, 4 * leaves->count);
    flint_free(edges);
    flint_free(gluing.regions);
    flint_free(gluing.branches);
    flint_free(gluing.lifts);
}

/* Appends the leaves at -w, which borrow the kernels. */
static void mirror(Leaves *leaves, slong n) {
    for (slong i = 0, count = leaves->count; i < count; i++) {
        const Leaf leaf = leaves->items[i];
        Leaf *image = PUSH(leaves->items, leaves->count);
        *image = leaf;
        for (int a = 0; a < 3; a++) {
            image->low[a] = -leaf.high[a];
            image->high[a] = -leaf.low[a];
        }
        for (int c = 0; c < 4; c++) image->indices[c] = n - leaf.indices[3 - c];
    }
}

static bool trace_cone(Curve *curve, const Cone *cone, uint64_t seed, CurveDetail detail, Budget *budget) {
    Face face CLEARED_BY(face_clear);
    face_init(&face, cone, 0);
    Rounded rounded CLEARED_BY(rounded_clear);
    rounded_init(&rounded, &face, cone->shifts, seed);
    Query query = rounded_query(&rounded, (const FormRole[]){ROLE_ADDED, ROLE_ADDED, ROLE_ADDED});
    query.trace = detail == CURVE_TWISTS ? TRACE_KERNEL : TRACE_CURVE;
    /* A side condition, though it is zero and never read, makes derived frames form their Q. */
    query.side_count = detail == CURVE_TWISTS;
    Leaves leaves = {0};
    const bool ok = search_leaves(&leaves, &query, budget);
    const slong found = leaves.count;
    if (ok && query_is_mirrored(&query)) mirror(&leaves, query.n);
    if (ok) glue_leaves(curve, &leaves, query.n);
    leaves.count = found;
    leaves_truncate(&leaves, 0);
    flint_free(leaves.items);
    return ok;
}

/* A form with two kernel vectors, such as a linear constraint, is a singular point of the curve, and one that
 * the search would be slow to close in on. A form at a corner of Omega must have none. */
static bool has_small_kernels(const LayersQuery *query) {
    for (slong i = 0; i < 3; i++) {
        const bool is_corner = !(query->equations & ~(WORD(1) << i));
        if (matrix_rank_lower_bound(query->forms + i) < query->forms->r - !is_corner) return false;
    }
    return true;
}

/* A change of the variables, and positive factors on the forms, keep the tree and its twists. */
static bool trace_within(double multiple, Curve *curve, const LayersQuery *query, CurveDetail detail) {
    const slong n = query->forms->r, octants = 1 << __builtin_popcountl((ulong)query->equations);
    if (n < MAX_CORE || !has_small_kernels(query)) return false;
    progress_begin("tracing the curve of the determinant", 0);
    Cone cone CLEARED_BY(cone_clear);
    cone_init(&cone, n, 0);
    for (slong i = 0; i < 3; i++)
        fmpz_mat_set(cone_add_form(&cone, query->equations >> i & 1 ? SIGN_ZERO : SIGNS_LE),
                     query->forms + i);
    cone_balance(&cone, dense_equilibrate);
    const double boxes = multiple * USUAL_BOXES * (double)(n * octants + 7);
    Budget budget = {.seconds = boxes * sweep_box_seconds(n, 3), .share = 1};
    /* A corner of a leaf may fall within rounding of the curve by chance. Another seed moves them all. */
    return trace_cone(curve, &cone, 0, detail, &budget) ||
           (!budget.exhausted && trace_cone(curve, &cone, 1, detail, &budget));
}

bool sweep_trace(Curve *curve, const LayersQuery *query, CurveDetail detail) {
    return trace_within(PATIENT_MULTIPLE, curve, query, detail);
}

bool sweep_trace_briefly(Curve *curve, const LayersQuery *query, CurveDetail detail) {
    return trace_within(BRIEF_MULTIPLE, curve, query, detail);
}
