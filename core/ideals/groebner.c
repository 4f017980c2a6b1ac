/* Buchberger's algorithm, with the normal strategy and the criteria of Gebauer and Moeller, runs modulo a
 * prime. Only the steps on which its result depends are then repeated over Q. */
#include "ideals/groebner.h"

#include <flint/nmod_mpoly.h>

#include "algebra/runtime.h"

/* A generator, an element by itself, or the S-polynomial of two. */
enum { FROM_GENERATOR = -1, FROM_ELEMENT = -2 };
typedef struct {
    slong first, second; /* an index; another, or one of those marks */
    ulong *lcm;          /* the exponents, and then their sum */
} Pair;

typedef struct {
    nmod_mpoly_t poly;
    ulong *lead;
    Pair origin;
    slong *divisors, divisor_count; /* those that took part in reducing it, in order */
    bool active;
} Member;

typedef struct {
    const Ring *ring;
    nmod_mpoly_ctx_t modular;
    slong variables;
    Member *members;
    Pair *pairs;
    slong member_count, pair_count;
} Run;

static bool divides(const ulong *a, const ulong *b, slong variables) {
    for (slong v = 0; v < variables; v++)
        if (a[v] > b[v]) return false;
    return true;
}

static ulong *least_multiple(const ulong *a, const ulong *b, slong variables) {
    ulong *lcm = NEW(ulong, variables + 1);
    for (slong v = 0; v < variables; v++) {
        lcm[v] = FLINT_MAX(a[v], b[v]);
        lcm[variables] += lcm[v];
    }
    return lcm;
}

static slong lcm_degree(const ulong *a, const ulong *b, slong variables) {
    ulong degree = 0;
    for (slong v = 0; v < variables; v++) degree += FLINT_MAX(a[v], b[v]);
    return (slong)degree;
}

static bool precedes(const Pair *a, const Pair *b, slong variables) {
    if (a->lcm[variables] != b->lcm[variables]) return a->lcm[variables] < b->lcm[variables];
    slong v = variables - 1;
    while (v && a->lcm[v] == b->lcm[v]) v--;
    return a->lcm[v] > b->lcm[v];
}

static Pair take_pair(Run *run) {
    slong best = 0;
    for (slong i = 1; i < run->pair_count; i++)
        if (precedes(run->pairs + i, run->pairs + best, run->variables)) best = i;
    const Pair pair = run->pairs[best];
    run->pairs[best] = run->pairs[--run->pair_count];
    return pair;
}

/* The chain criterion: the new member's pairs with both ends stand for this one. */
static void drop_old_pairs(Run *run, const ulong *lead) {
    const slong n = run->variables;
    slong kept = 0;
    for (slong i = 0; i < run->pair_count; i++) {
        const Pair pair = run->pairs[i];
        if (pair.second >= 0 && divides(lead, pair.lcm, n) &&
            lcm_degree(run->members[pair.first].lead, lead, n) < (slong)pair.lcm[n] &&
            lcm_degree(run->members[pair.second].lead, lead, n) < (slong)pair.lcm[n])
            flint_free(pair.lcm);
        else run->pairs[kept++] = pair;
    }
    run->pair_count = kept;
}

static void add_new_pairs(Run *run) {
    const slong n = run->variables, last = run->member_count - 1;
    const Member *fresh = run->members + last;
    Pair *pairs = NEW(Pair, last);
    bool *coprime = NEW(bool, 2 * last), *covered = coprime + last;
    slong count = 0;
    for (slong i = 0; i < last; i++) {
        const Member *old = run->members + i;
        if (!old->active) continue;
        ulong *lcm = least_multiple(old->lead, fresh->lead, n);
        coprime[count] = lcm[n] == old->lead[n] + fresh->lead[n];
        pairs[count++] = (Pair){i, last, lcm};
    }
    for (slong i = 0; i < count; i++)
        for (slong j = 0; !coprime[i] && !covered[i] && j < count; j++)
            covered[i] = j != i && !covered[j] && divides(pairs[j].lcm, pairs[i].lcm, n);
    for (slong i = 0; i < count; i++) {
        if (coprime[i] || covered[i]) flint_free(pairs[i].lcm);
        else *PUSH(run->pairs, run->pair_count) = pairs[i];
    }
    for (slong i = 0; i < last; i++) run->members[i].active &= !divides(fresh->lead, run->members[i].lead, n);
    flint_free(pairs);
    flint_free(coprime);
}

/* The monomial that lifts a leading one to their least common multiple. */
static ulong *cofactor(const ulong *lcm, const ulong *lead, slong variables) {
    ulong *exponents = NEW(ulong, variables);
    for (slong v = 0; v < variables; v++) exponents[v] = lcm[v] - lead[v];
    return exponents;
}

static void start_modular(nmod_mpoly_t f, const Run *run, Pair pair, const Ideal *ideal) {
    if (pair.second == FROM_ELEMENT) nmod_mpoly_set(f, run->members[pair.first].poly, run->modular);
    ulong *exponents = NEW(ulong, run->variables);
    for (slong t = 0; pair.second == FROM_GENERATOR && t < ideal->polys[pair.first].length; t++) {
        const Mpoly *generator = ideal->polys + pair.first;
        fmpz_mpoly_get_term_exp_ui(exponents, generator, t, run->ring);
        nmod_mpoly_set_coeff_ui_ui(f, fmpz_fdiv_ui(generator->coeffs + t, run->modular->mod.n), exponents,
                                   run->modular);
    }
    flint_free(exponents);
    for (int end = 0; pair.second >= 0 && end < 2; end++) {
        const Member *member = run->members + (end ? pair.second : pair.first);
        nmod_mpoly_t term;
        nmod_mpoly_init(term, run->modular);
        exponents = cofactor(pair.lcm, member->lead, run->variables);
        nmod_mpoly_push_term_ui_ui(term, 1, exponents, run->modular);
        nmod_mpoly_mul(term, term, member->poly, run->modular);
        nmod_mpoly_sub(f, term, f, run->modular);
        nmod_mpoly_clear(term, run->modular);
        flint_free(exponents);
    }
}

/* The oldest divisors come first, even those that are no longer active. Over Q they have by far the shortest
 * coefficients, and any other order makes those swell. */
static void reduce_modular(Member *member, const Run *run) {
    slong *indices = NEW(slong, run->member_count), count = 0;
    for (slong i = 0; i < run->member_count; i++)
        if (run->members[i].active || member->origin.second != FROM_ELEMENT) indices[count++] = i;
    nmod_mpoly_struct *work = NEW(nmod_mpoly_struct, count + 1);
    nmod_mpoly_struct **quotients = NEW(nmod_mpoly_struct *, 2 * count), **divisors = quotients + count;
    for (slong i = 0; i <= count; i++) nmod_mpoly_init(work + i, run->modular);
    for (slong i = 0; i < count; i++) {
        quotients[i] = work + i;
        divisors[i] = run->members[indices[i]].poly;
    }
    if (count && member->poly->length) {
        nmod_mpoly_divrem_ideal(quotients, work + count, member->poly, divisors, count, run->modular);
        nmod_mpoly_swap(member->poly, work + count, run->modular);
    }
    for (slong i = 0; i < count; i++)
        if (work[i].length) indices[member->divisor_count++] = indices[i];
    member->divisors = indices;
    for (slong i = 0; i <= count; i++) nmod_mpoly_clear(work + i, run->modular);
    flint_free(work);
    flint_free(quotients);
}

static void member_clear(Member *member, const Run *run) {
    nmod_mpoly_clear(member->poly, run->modular);
    flint_free(member->lead);
    flint_free(member->origin.lcm);
    flint_free(member->divisors);
}

/* Takes over the pair, and returns whether it gave a new member. */
static bool add_member(Run *run, Pair pair, const Ideal *ideal) {
    Member member = {.origin = pair, .active = true, .lead = NEW(ulong, run->variables + 1)};
    nmod_mpoly_init(member.poly, run->modular);
    start_modular(member.poly, run, pair, ideal);
    reduce_modular(&member, run);
    if (!member.poly->length) {
        member_clear(&member, run);
        return false;
    }
    nmod_mpoly_make_monic(member.poly, member.poly, run->modular);
    nmod_mpoly_get_term_exp_ui(member.lead, member.poly, 0, run->modular);
    for (slong v = 0; v < run->variables; v++) member.lead[run->variables] += member.lead[v];
    *PUSH(run->members, run->member_count) = member;
    return true;
}

static void run_modular(Run *run, const Ideal *ideal) {
    const slong n = run->variables;
    for (slong i = 0; i < ideal->count; i++) {
        ulong *lead = NEW(ulong, n + 1);
        fmpz_mpoly_get_term_exp_ui(lead, ideal->polys + i, 0, run->ring);
        lead[n] = (ulong)fmpz_mpoly_total_degree_si(ideal->polys + i, run->ring);
        *PUSH(run->pairs, run->pair_count) = (Pair){i, FROM_GENERATOR, lead};
    }
    bool whole = false;
    while (run->pair_count && !whole) {
        progress_step();
        if (!add_member(run, take_pair(run), ideal)) continue;
        const ulong *lead = run->members[run->member_count - 1].lead;
        whole = !lead[n];
        drop_old_pairs(run, lead);
        add_new_pairs(run);
    }
    for (slong i = 0, count = run->member_count; !whole && i < count; i++) {
        if (!run->members[i].active) continue;
        run->members[i].active = false;
        add_member(run, (Pair){.first = i, .second = FROM_ELEMENT}, ideal);
    }
}

static void start_exact(Mpoly *f, const Run *run, Pair pair, const Mpoly *exact, const Ideal *ideal) {
    const Ring *ring = run->ring;
    if (pair.second < 0) {
        fmpz_mpoly_set(f, pair.second == FROM_GENERATOR ? ideal->polys + pair.first : exact + pair.first,
                       ring);
        return;
    }
    if (!exact[pair.first].length || !exact[pair.second].length) return; /* only after an unlucky prime */
    fmpz_t common, weight;
    fmpz_mpoly_t term;
    fmpz_init(common);
    fmpz_init(weight);
    fmpz_mpoly_init(term, ring);
    fmpz_gcd(common, exact[pair.first].coeffs, exact[pair.second].coeffs);
    for (int end = 0; end < 2; end++) {
        const slong own = end ? pair.second : pair.first, other = end ? pair.first : pair.second;
        ulong *exponents = cofactor(pair.lcm, run->members[own].lead, run->variables);
        fmpz_divexact(weight, exact[other].coeffs, common);
        fmpz_mpoly_zero(term, ring);
        fmpz_mpoly_push_term_fmpz_ui(term, weight, exponents, ring);
        fmpz_mpoly_mul(term, term, exact + own, ring);
        fmpz_mpoly_sub(f, term, f, ring);
        flint_free(exponents);
    }
    fmpz_mpoly_clear(term, ring);
    fmpz_clear(common);
    fmpz_clear(weight);
}

static bool *needed_members(const Run *run) {
    bool *needed = NEW(bool, run->member_count);
    for (slong i = run->member_count - 1; i >= 0; i--) {
        const Member *member = run->members + i;
        needed[i] |= member->active;
        if (!needed[i]) continue;
        for (slong d = 0; d < member->divisor_count; d++) needed[member->divisors[d]] = true;
        if (member->origin.second != FROM_GENERATOR) needed[member->origin.first] = true;
        if (member->origin.second >= 0) needed[member->origin.second] = true;
    }
    return needed;
}

static Ideal repeat_exactly(const Run *run, const Ideal *ideal) {
    const Ring *ring = run->ring;
    Ideal basis = {0};
    bool *needed = needed_members(run);
    Mpoly *exact = mpolys_new(run->member_count, ring);
    Mpoly **divisors = NEW(Mpoly *, run->member_count);
    for (slong i = 0; i < run->member_count; i++) {
        const Member *member = run->members + i;
        if (!needed[i]) continue;
        progress_step();
        slong count = 0;
        for (slong d = 0; d < member->divisor_count; d++)
            if (exact[member->divisors[d]].length) divisors[count++] = exact + member->divisors[d];
        start_exact(exact + i, run, member->origin, exact, ideal);
        mpoly_remainder(exact + i, NULL, exact + i, divisors, count, ring);
        mpoly_make_primitive(exact + i, ring);
        if (member->active) ideal_add(&basis, exact + i, ring);
    }
    mpolys_free(exact, run->member_count, ring);
    flint_free(divisors);
    flint_free(needed);
    return basis;
}

void ideal_groebner(Ideal *ideal, const Ring *ring) {
    Run run = {.ring = ring, .variables = fmpz_mpoly_ctx_nvars(ring)};
    nmod_mpoly_ctx_init(run.modular, run.variables, ORD_DEGREVLEX, n_nextprime(PRIME_START, 0));
    run_modular(&run, ideal);
    const Ideal basis = repeat_exactly(&run, ideal);
    for (slong i = 0; i < run.member_count; i++) member_clear(run.members + i, &run);
    for (slong i = 0; i < run.pair_count; i++) flint_free(run.pairs[i].lcm);
    flint_free(run.members);
    flint_free(run.pairs);
    nmod_mpoly_ctx_clear(run.modular);
    ideal_clear(ideal, ring);
    *ideal = basis;
}
