/* A finite union of convex sets, all closed or all open, has the homotopy type of its nerve: the simplicial
 * complex of the families that have a common point. */
#include "reduce/convex.h"
#include "sets/constraints.h"
#include "solve/route.h"
#include "solve/solve.h"

enum { MOST_MEMBERS = 64, MOST_SIMPLICES = 3000 };

/* The simplices of one dimension, as masks in increasing order. */
typedef struct {
    uint64_t *masks;
    slong count;
} Simplices;

typedef struct {
    Job *job;
    const System *system;
    slong part, members; /* the disjunction, and its length */
    slong simplices;
} Nerve;

static System intersection(const Nerve *nerve, uint64_t mask) {
    Formula all = {.kind = FORMULA_AND};
    for (slong i = 0; i < nerve->members; i++)
        if (mask >> i & 1)
            formula_add(&all, formula_copy(nerve->system->formula.parts[nerve->part].parts + i));
    System s = system_replacing(nerve->system, nerve->part, all);
    system_normalise(&s);
    return s;
}

static bool has_convex_members(const Nerve *nerve) {
    bool convex = true;
    for (slong i = 0; convex && i < nerve->members; i++) {
        System member = intersection(nerve, UINT64_C(1) << i);
        convex = formula_is_false(&member.formula) || proved_convex(&member);
        system_clear(&member);
    }
    return convex;
}

static int compare_masks(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* Its place, or -1. */
static slong find_mask(const Simplices *simplices, uint64_t mask) {
    const uint64_t *found =
        bsearch(&mask, simplices->masks, (size_t)simplices->count, sizeof mask, compare_masks);
    return found ? found - simplices->masks : -1;
}

static bool has_all_faces(const Simplices *faces, uint64_t mask) {
    for (uint64_t rest = mask; rest; rest &= rest - 1)
        if (find_mask(faces, mask ^ (rest & (~rest + 1))) < 0) return false;
    return true;
}

/* Each simplex is met once, as a face and a higher vertex. */
static bool find_cofaces(Simplices *next, Nerve *nerve, const Simplices *faces) {
    for (slong vertex = 0; vertex < nerve->members; vertex++)
        for (slong i = 0; i < faces->count && faces->masks[i] >> vertex == 0; i++) {
            const uint64_t mask = faces->masks[i] | UINT64_C(1) << vertex;
            if (!has_all_faces(faces, mask)) continue;
            System common = intersection(nerve, mask);
            const Verdict verdict = solve_emptiness(nerve->job, &common);
            system_clear(&common);
            if (verdict == VERDICT_UNKNOWN || nerve->simplices > MOST_SIMPLICES) return false;
            if (verdict == VERDICT_EMPTY) continue;
            *PUSH(next->masks, next->count) = mask;
            nerve->simplices++;
        }
    return true;
}

static slong boundary_rank(const Simplices *simplices, const Simplices *faces) {
    nmod_mat_t boundary;
    nmod_mat_init(boundary, simplices->count, faces->count, 2);
    for (slong i = 0; i < simplices->count; i++)
        for (uint64_t rest = simplices->masks[i]; rest; rest &= rest - 1)
            nmod_mat_entry(boundary, i, find_mask(faces, simplices->masks[i] ^ (rest & (~rest + 1)))) = 1;
    const slong rank = nmod_mat_rank(boundary);
    nmod_mat_clear(boundary);
    return rank;
}

/* The boundary from dimension d has a rank that is missing both from b_d and from b_(d-1). */
static bool count_cycles(BettiBounds *b, Nerve *nerve) {
    Simplices faces = {0};
    *PUSH(faces.masks, faces.count) = 0;
    bool ok = true;
    for (slong d = 0; ok && faces.count && d <= b->count; d++) {
        Simplices next = {0};
        ok = find_cofaces(&next, nerve, &faces);
        const slong rank = ok && d ? boundary_rank(&next, &faces) : 0;
        if (d) b->high[d - 1] = b->low[d - 1] -= rank;
        if (d < b->count) b->high[d] = b->low[d] = next.count - rank;
        flint_free(faces.masks);
        faces = next;
    }
    flint_free(faces.masks);
    return ok;
}

/* The other constraints cut out the space in which the members are closed, or open. */
static bool is_union(const Problem *problem) {
    const System *s = &problem->system;
    const slong part = shortest_disjunction(s);
    if (part < 0 || s->space != SPACE_AFFINE) return false;
    const Formula *members = s->formula.parts + part;
    return members->count <= MOST_MEMBERS && (formula_is_closed(members) || formula_is_open(members));
}

static double nerve_seconds(const Survey *survey) { return 2e-3 * (double)survey->system->count; }

static bool run_nerve(Answer *known, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    Nerve nerve = {.job = job, .system = s, .part = shortest_disjunction(s)};
    nerve.members = s->formula.parts[nerve.part].count;
    if (!has_convex_members(&nerve)) return false;
    BettiBounds asked CLEARED_BY(betti_bounds_clear) =
        betti_bounds_new(FLINT_MIN(known->degrees, known->betti.count));
    const bool found = count_cycles(&asked, &nerve);
    job_note(job, "the nerve of a union of convex sets");
    for (slong i = 0; found && i < asked.count; i++)
        known->betti.low[i] = known->betti.high[i] = asked.low[i];
    return found;
}

const Route NERVE_ROUTE = {.name = "nerve",
                           .questions = ASK_HOMOTOPY,
                           .kind = ROUTE_MAY_DECLINE,
                           .applies = is_union,
                           .seconds = nerve_seconds,
                           .run = run_nerve};
