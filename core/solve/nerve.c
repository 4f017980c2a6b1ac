#include "solve/nerve.h"

#include "reduce/convex.h"
#include "solve/emptiness.h"
#include "solve/pieces.h"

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
            const Verdict verdict = decide_emptiness(nerve->job, &common);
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

bool nerve_betti(BettiBounds *b, Job *job, const System *s, slong degrees) {
    Nerve nerve = {.job = job, .system = s, .part = shortest_disjunction(s)};
    if (nerve.part < 0) return false;
    /* The other constraints cut out the space in which the members are closed, or open. */
    const Formula *members = s->formula.parts + nerve.part;
    nerve.members = members->count;
    if (nerve.members > MOST_MEMBERS || !(formula_is_closed(members) || formula_is_open(members)) ||
        !has_convex_members(&nerve))
        return false;
    *b = betti_bounds_new(FLINT_MIN(degrees, s->n - 1));
    if (count_cycles(b, &nerve)) return true;
    betti_bounds_clear(b);
    return false;
}
