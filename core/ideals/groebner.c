/* Buchberger's algorithm, with the criteria of Gebauer and Moeller, runs modulo a prime. Only the steps on
 * which its result depends are then repeated over Q. All pairs of least degree are taken in one batch, whose
 * remainders are brought to reduced echelon form. That form is canonical, so its coefficients do not swell as
 * those of single remainders do. */
#include "ideals/groebner.h"

#include <flint/nmod_mpoly.h>

#include "base/runtime.h"

/* A generator, an element by itself, or the S-polynomial of two. */
enum { FROM_GENERATOR = -1, FROM_ELEMENT = -2 };
typedef struct {
    slong first, second; /* an index; another, or one of those marks */
    ulong *lcm;          /* the exponents, and then their sum */
} CriticalPair;

typedef struct {
    nmod_mpoly_t poly;
    ulong *lead;
    bool active;
} Member;

/* A pair whose remainder was not in the span of those before it. */
typedef struct {
    CriticalPair pair;
    slong *divisors, divisor_count; /* those that took part in reducing it, in order */
} Step;

/* Its steps span its members, which have decreasing leading monomials. */
typedef struct {
    Step *steps;
    slong first_member, count;
} Batch;

typedef struct {
    const Ring *ring;
    nmod_mpoly_ctx_t modular;
    slong variables;
    Member *members;
    CriticalPair *pairs;
    Batch *batches;
    slong member_count, pair_count, batch_count;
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

/* The chain criterion: the new member's pairs with both ends stand for this one. */
static void drop_old_pairs(Run *run, const ulong *lead) {
    const slong n = run->variables;
    slong kept = 0;
    for (slong i = 0; i < run->pair_count; i++) {
        const CriticalPair pair = run->pairs[i];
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
    CriticalPair *pairs = NEW(CriticalPair, last);
    bool *coprime = NEW(bool, 2 * last), *covered = coprime + last;
    slong count = 0;
    for (slong i = 0; i < last; i++) {
        const Member *old = run->members + i;
        if (!old->active) continue;
        ulong *lcm = least_multiple(old->lead, fresh->lead, n);
        coprime[count] = lcm[n] == old->lead[n] + fresh->lead[n];
        pairs[count++] = (CriticalPair){i, last, lcm};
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

static void start_modular(nmod_mpoly_t f, const Run *run, CriticalPair pair, const Ideal *ideal) {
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

/* The oldest divisors come first: over Q they have the shortest coefficients. */
static Step reduce_modular(nmod_mpoly_t f, const Run *run, CriticalPair pair) {
    Step step = {pair, NEW(slong, run->member_count), 0};
    slong count = 0;
    for (slong i = 0; i < run->member_count; i++)
        if (run->members[i].active && (pair.second != FROM_ELEMENT || i != pair.first))
            step.divisors[count++] = i;
    nmod_mpoly_struct *work = NEW(nmod_mpoly_struct, count + 1);
    nmod_mpoly_struct **quotients = NEW(nmod_mpoly_struct *, 2 * count), **divisors = quotients + count;
    for (slong i = 0; i <= count; i++) nmod_mpoly_init(work + i, run->modular);
    for (slong i = 0; i < count; i++) {
        quotients[i] = work + i;
        divisors[i] = run->members[step.divisors[i]].poly;
    }
    if (count && f->length) {
        nmod_mpoly_divrem_ideal(quotients, work + count, f, divisors, count, run->modular);
        nmod_mpoly_swap(f, work + count, run->modular);
    }
    for (slong i = 0; i < count; i++)
        if (work[i].length) step.divisors[step.divisor_count++] = step.divisors[i];
    for (slong i = 0; i <= count; i++) nmod_mpoly_clear(work + i, run->modular);
    flint_free(work);
    flint_free(quotients);
    return step;
}

/* Takes the pivot's leading monomial out of f. */
static void cancel_lead(nmod_mpoly_t f, const Member *pivot, const Run *run) {
    const ulong coefficient = nmod_mpoly_get_coeff_ui_ui(f, pivot->lead, run->modular);
    if (coefficient)
        nmod_mpoly_scalar_addmul_ui(f, f, pivot->poly, nmod_neg(coefficient, run->modular->mod),
                                    run->modular);
}

static bool is_smaller(const ulong *a, const ulong *b, slong variables) {
    if (a[variables] != b[variables]) return a[variables] < b[variables];
    slong v = variables - 1;
    while (v && a[v] == b[v]) v--;
    return a[v] > b[v];
}

/* Takes over f. It joins the rows, which stay in reduced echelon form, unless it is in their span. */
static bool add_row(Member *rows, slong count, nmod_mpoly_t f, const Run *run) {
    for (slong i = 0; i < count; i++) cancel_lead(f, rows + i, run);
    if (!f->length) {
        nmod_mpoly_clear(f, run->modular);
        return false;
    }
    nmod_mpoly_make_monic(f, f, run->modular);
    const Member row = {{*f}, NEW(ulong, run->variables + 1), true};
    nmod_mpoly_get_term_exp_ui(row.lead, row.poly, 0, run->modular);
    for (slong v = 0; v < run->variables; v++) row.lead[run->variables] += row.lead[v];
    for (slong i = 0; i < count; i++) cancel_lead(rows[i].poly, &row, run);
    for (; count && is_smaller(rows[count - 1].lead, row.lead, run->variables); count--)
        rows[count] = rows[count - 1];
    rows[count] = row;
    return true;
}

/* Takes over the pairs, and gives the rows of the new batch, which are not members yet. */
static Member *run_batch(Run *run, CriticalPair *pairs, slong count, const Ideal *ideal) {
    Member *rows = NEW(Member, count);
    Batch batch = {.first_member = run->member_count};
    for (slong i = 0; i < count; i++) {
        nmod_mpoly_t f;
        nmod_mpoly_init(f, run->modular);
        start_modular(f, run, pairs[i], ideal);
        const Step step = reduce_modular(f, run, pairs[i]);
        if (add_row(rows, batch.count, f, run)) {
            *PUSH(batch.steps, batch.count) = step;
        } else {
            flint_free(step.divisors);
            flint_free(step.pair.lcm);
        }
        progress_step();
    }
    flint_free(pairs);
    *PUSH(run->batches, run->batch_count) = batch;
    return rows;
}

static CriticalPair *take_lowest_pairs(slong *count, Run *run) {
    ulong least = UWORD_MAX;
    for (slong i = 0; i < run->pair_count; i++) least = FLINT_MIN(least, run->pairs[i].lcm[run->variables]);
    CriticalPair *taken = NEW(CriticalPair, run->pair_count);
    slong kept = 0;
    for (slong i = 0; i < run->pair_count; i++) {
        if (run->pairs[i].lcm[run->variables] == least) taken[(*count)++] = run->pairs[i];
        else run->pairs[kept++] = run->pairs[i];
    }
    run->pair_count = kept;
    return taken;
}

/* The last batch holds the reduced basis. */
static void run_modular(Run *run, const Ideal *ideal) {
    const slong n = run->variables;
    for (slong i = 0; i < ideal->count; i++) {
        ulong *lead = NEW(ulong, n + 1);
        fmpz_mpoly_get_term_exp_ui(lead, ideal->polys + i, 0, run->ring);
        lead[n] = (ulong)fmpz_mpoly_total_degree_si(ideal->polys + i, run->ring);
        *PUSH(run->pairs, run->pair_count) = (CriticalPair){i, FROM_GENERATOR, lead};
    }
    while (run->pair_count && (!run->member_count || run->members[run->member_count - 1].lead[n])) {
        slong count = 0;
        CriticalPair *pairs = take_lowest_pairs(&count, run);
        Member *rows = run_batch(run, pairs, count, ideal);
        for (slong i = 0; i < run->batches[run->batch_count - 1].count; i++) {
            *PUSH(run->members, run->member_count) = rows[i];
            drop_old_pairs(run, rows[i].lead);
            add_new_pairs(run);
        }
        flint_free(rows);
    }
    CriticalPair *pairs = NEW(CriticalPair, run->member_count);
    slong count = 0;
    for (slong i = 0; i < run->member_count; i++)
        if (run->members[i].active) pairs[count++] = (CriticalPair){.first = i, .second = FROM_ELEMENT};
    Member *rows = run_batch(run, pairs, count, ideal);
    for (slong i = 0; i < run->batches[run->batch_count - 1].count; i++)
        *PUSH(run->members, run->member_count) = rows[i];
    flint_free(rows);
}

static void start_exact(Mpoly *f, const Run *run, CriticalPair pair, const Mpoly *exact, const Ideal *ideal) {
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

static bool *needed_batches(const Run *run) {
    bool *needed = NEW(bool, run->batch_count), *used = NEW(bool, run->member_count);
    for (slong b = run->batch_count - 1; b >= 0; b--) {
        const Batch *batch = run->batches + b;
        needed[b] = b == run->batch_count - 1;
        for (slong i = 0; i < batch->count; i++) needed[b] |= used[batch->first_member + i];
        for (slong i = 0; needed[b] && i < batch->count; i++) {
            const Step *step = batch->steps + i;
            for (slong d = 0; d < step->divisor_count; d++) used[step->divisors[d]] = true;
            if (step->pair.second != FROM_GENERATOR) used[step->pair.first] = true;
            if (step->pair.second >= 0) used[step->pair.second] = true;
        }
    }
    flint_free(used);
    return needed;
}

static void repeat_batch(Mpoly *exact, const Run *run, const Batch *batch, const Ideal *ideal) {
    Mpoly *rows = exact + batch->first_member;
    Mpoly **divisors = NEW(Mpoly *, run->member_count);
    for (slong i = 0; i < batch->count; i++) {
        const Step *step = batch->steps + i;
        slong count = 0;
        for (slong d = 0; d < step->divisor_count; d++)
            if (exact[step->divisors[d]].length) divisors[count++] = exact + step->divisors[d];
        start_exact(rows + i, run, step->pair, exact, ideal);
        mpoly_remainder(rows + i, NULL, rows + i, divisors, count, run->ring);
        mpoly_make_primitive(rows + i, run->ring);
        progress_step();
    }
    mpolys_echelon(rows, batch->count, run->ring);
    flint_free(divisors);
}

static Ideal repeat_exactly(const Run *run, const Ideal *ideal) {
    Ideal basis = {0};
    bool *needed = needed_batches(run);
    Mpoly *exact = mpolys_new(run->member_count, run->ring);
    for (slong b = 0; b < run->batch_count; b++)
        if (needed[b]) repeat_batch(exact, run, run->batches + b, ideal);
    for (slong i = run->member_count - 1; i >= run->batches[run->batch_count - 1].first_member; i--)
        ideal_add(&basis, exact + i, run->ring);
    mpolys_free(exact, run->member_count, run->ring);
    flint_free(needed);
    return basis;
}

void ideal_groebner(Ideal *ideal, const Ring *ring) {
    Run run = {.ring = ring, .variables = fmpz_mpoly_ctx_nvars(ring)};
    nmod_mpoly_ctx_init(run.modular, run.variables, ORD_DEGREVLEX, n_nextprime(PRIME_START, 0));
    run_modular(&run, ideal);
    const Ideal basis = repeat_exactly(&run, ideal);
    for (slong i = 0; i < run.member_count; i++) {
        nmod_mpoly_clear(run.members[i].poly, run.modular);
        flint_free(run.members[i].lead);
    }
    for (Batch *batch = run.batches; batch < run.batches + run.batch_count; batch++) {
        for (slong i = 0; i < batch->count; i++) {
            flint_free(batch->steps[i].divisors);
            flint_free(batch->steps[i].pair.lcm);
        }
        flint_free(batch->steps);
    }
    flint_free(run.batches);
    for (slong i = 0; i < run.pair_count; i++) flint_free(run.pairs[i].lcm);
    flint_free(run.members);
    flint_free(run.pairs);
    nmod_mpoly_ctx_clear(run.modular);
    ideal_clear(ideal, ring);
    *ideal = basis;
}
