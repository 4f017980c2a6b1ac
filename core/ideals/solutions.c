#include "ideals/solutions.h"

#include <math.h>

#include "base/runtime.h"
#include "ideals/finite.h"
#include "ideals/height.h"
#include "ideals/modular/f4.h"
#include "ideals/multiplicity.h"
#include "ideals/real_points.h"

enum {
    MOST_ATTEMPTS = 8,      /* with new primes and a new separating form */
    PRIME_GAP = 1 << 22,    /* the most between those of two attempts */
    MOST_ROUND = 64,        /* batches that are replayed between two looks at the total */
    TRIAL_ERROR_BITS = 128, /* see G6 */
    MOST_HEIGHT = 1 << 28,  /* a fifth of the bits of all the primes */
};

/* To fit it again, time the proofs of the solver's section of the benchmarks against their traces' work. */
static const double SECONDS_PER_PRODUCT = 1.5e-9;
/* Up to this work, "infinite" is checked modulo a second batch. */
static const double SLIGHT_WORK = 1e6;

typedef struct Solver {
    const Ring *given;
    Ring ring; /* in degree reverse lexicographic order */
    Ideal ideal;
    slong *groups;
    F4Limits limits;
    bool claims_favour;
    ulong last_prime;
    slong attempts;
    F4Trace trace; /* of the ideal itself */
    RealPoints points;
    slong length;  /* the multiplicities of the points found add up to this at least */
    double height; /* H of G4 */
} Solver;

/* Solving. */

static LiftOutcome lift_points(Solver *solver, const F4Trace *trace, slong fewest, const Ideal *ideal,
                               const Ring *ring) {
    Parametrisation p;
    parametrisation_init(&p, trace->variables);
    const LiftOutcome outcome =
        trace->dimension ? parametrisation_lift(&p, trace, fewest, ideal, ring, &solver->last_prime)
                         : LIFT_SOLVED;
    if (outcome == LIFT_SOLVED) real_points_init(&solver->points, p, solver->given);
    else parametrisation_clear(&p);
    return outcome;
}

/* The ideal in a ring with a last variable more, which is a random linear form in the others. */
static Ideal separated_ideal(const Solver *solver, const Ring *ring) {
    const slong variables = fmpz_mpoly_ctx_nvars(&solver->ring);
    Ideal ideal = {0};
    Mpoly *f = mpolys_new(2, ring), *term = f + 1;
    for (slong i = 0; i < solver->ideal.count; i++) {
        mpoly_transfer(f, solver->ideal.polys + i, &solver->ring, ring);
        ideal_add(&ideal, f, ring);
    }
    uint64_t seed = (uint64_t)solver->attempts;
    const slong bound = (8 + solver->trace.dimension / 4) << 2 * (solver->attempts - 1);
    fmpz_mpoly_gen(f, variables, ring);
    for (slong v = 0; v < variables; v++) {
        fmpz_mpoly_gen(term, v, ring);
        fmpz_mpoly_scalar_mul_si(term, term, random_signed(&seed, bound) | 1, ring);
        fmpz_mpoly_add(f, f, term, ring);
    }
    ideal_add(&ideal, f, ring);
    mpolys_free(f, 2, ring);
    return ideal;
}

static LiftOutcome lift_separated(Solver *solver) {
    Ring ring CLEARED_BY(fmpz_mpoly_ctx_clear);
    ideal_ring_init(&ring, fmpz_mpoly_ctx_nvars(&solver->ring) + 1);
    Ideal ideal = separated_ideal(solver, &ring);
    F4Trace trace CLEARED_BY(trace_clear);
    const F4Outcome learnt =
        f4_learn(&trace, &ideal, &ring, primes_next(&solver->last_prime), solver->limits);
    LiftOutcome outcome = learnt == F4_TOO_LARGE ? LIFT_TOO_LARGE : LIFT_FAILED;
    if (learnt == F4_FINITE && trace.dimension == solver->trace.dimension)
        outcome = lift_points(solver, &trace, 1, &ideal, &ring);
    ideal_clear(&ideal, &ring);
    return outcome;
}

/* The last variable is tried first as the separating form, since it gives the shortest numbers. Beside a
 * multiple point it may give true solutions but too few, so it must give as many as the dimension. */
static LiftOutcome lift_somehow(Solver *solver) {
    const LiftOutcome outcome =
        lift_points(solver, &solver->trace, solver->trace.dimension, &solver->ideal, &solver->ring);
    return outcome == LIFT_FAILED ? lift_separated(solver) : outcome;
}

static SolutionsStatus find_points(Solver *solver) {
    while (solver->attempts < MOST_ATTEMPTS) {
        /* A fixed gap would let one coefficient be a multiple of the first primes of every attempt. */
        if (solver->attempts++)
            solver->last_prime -= mpolys_hash(solver->ideal.polys, solver->ideal.count) % PRIME_GAP;
        trace_clear(&solver->trace);
        const F4Outcome learnt = f4_learn(&solver->trace, &solver->ideal, &solver->ring,
                                          primes_next(&solver->last_prime), solver->limits);
        if (learnt == F4_INFINITE && solver->attempts == 1 && solver->trace.work < SLIGHT_WORK) continue;
        if (learnt != F4_FINITE) return learnt == F4_INFINITE ? SOLUTIONS_INFINITE : SOLUTIONS_TOO_LARGE;
        if (solver->claims_favour) progress_set_favour(RACER_FAVOURED);
        const LiftOutcome outcome = lift_somehow(solver);
        if (outcome != LIFT_FAILED) return outcome == LIFT_SOLVED ? SOLUTIONS_FINITE : SOLUTIONS_TOO_LARGE;
    }
    return SOLUTIONS_TOO_LARGE;
}

/* The equations may be a Groebner basis already. */
static bool is_bounded_by_leads(const Solver *solver) {
    return ideal_count_standard(&solver->ideal, solver->length, &solver->ring) >= 0;
}

static void forget_points(Solutions *s) {
    if (s->status == SOLUTIONS_FINITE) real_points_clear(&s->solver->points);
    *s = (Solutions){.status = SOLUTIONS_TOO_LARGE, .solver = s->solver};
}

static void solve(Solutions *s) {
    Solver *solver = s->solver;
    forget_points(s);
    s->status = find_points(solver);
    if (s->status != SOLUTIONS_FINITE) return;
    s->count = solver->points.count;
    s->complex_count = solver->length = fmpz_poly_degree(solver->points.parametrisation.eliminant);
    if (is_bounded_by_leads(solver)) s->certainty = CERTAINTY_PROVED;
    solver->height = ideal_height_bound(&solver->ideal, solver->groups, &solver->ring);
}

SolutionsStatus solutions_init(Solutions *s, const Mpoly *equations, slong count, const Ring *ring,
                               SolutionsOptions options) {
    const slong variables = fmpz_mpoly_ctx_nvars(ring);
    Solver *solver = NEW(Solver, 1);
    *s = (Solutions){.status = SOLUTIONS_TOO_LARGE, .solver = solver};
    solver->given = ring;
    solver->claims_favour = options.claims_favour;
    solver->last_prime = PRIMES_TOP;
    solver->limits = (F4Limits){.most_dimension = LIMIT_SOLUTIONS,
                                .most_work = options.most_work > 0 ? options.most_work : INFINITY};
    if (options.groups)
        solver->groups = memcpy(NEW(slong, variables), options.groups, (size_t)variables * sizeof(slong));
    ideal_ring_init(&solver->ring, variables);
    if (variables > (options.most_unknowns ? options.most_unknowns : LIMIT_UNKNOWNS)) return s->status;
    Mpoly *f = mpolys_new(1, &solver->ring);
    for (slong i = 0; i < count; i++) {
        mpoly_transfer(f, equations + i, ring, &solver->ring);
        ideal_add(&solver->ideal, f, &solver->ring);
    }
    mpolys_free(f, 1, &solver->ring);
    solve(s);
    return s->status;
}

void solutions_clear(Solutions *s) {
    Solver *solver = s->solver;
    if (!solver) return;
    forget_points(s);
    trace_clear(&solver->trace);
    ideal_clear(&solver->ideal, &solver->ring);
    fmpz_mpoly_ctx_clear(&solver->ring);
    flint_free(solver->groups);
    flint_free(solver);
    s->solver = NULL;
}

/* Proving that none is missing. */

/* Raises the length toward the trace's dimension, and fails if a point is too deep. The small orbits come
 * first, as the multiple points mostly lie there. */
static bool measure_multiplicities(Solver *solver) {
    RealPoints *points = &solver->points;
    if (solver->length >= solver->trace.dimension) return true;
    real_points_find_orbits(points);
    solver->length = fmpz_poly_degree(points->parametrisation.eliminant);
    for (PointOrbit *orbit = points->orbits; orbit < points->orbits + points->orbit_count; orbit++)
        for (slong depth = 1, known = 1; solver->length < solver->trace.dimension; depth++) {
            const slong length = ideal_local_length(&solver->ideal, orbit_coordinates(orbit, points),
                                                    &orbit->generator, depth, &solver->ring);
            if (!length) return false;
            if (length == known) break;
            solver->length += (length - known) * field_degree(&orbit->generator);
            known = length;
        }
    return true;
}

/* Then every point is integral at every place above the prime. */
static bool is_squarefree_modulo(const fmpz_poly_t q, ulong prime) {
    nmod_poly_t image;
    nmod_poly_init(image, prime);
    fmpz_poly_get_nmod_poly(image, q);
    const bool ok = image->length == q->length && nmod_poly_is_squarefree(image);
    nmod_poly_clear(image);
    return ok;
}

typedef struct {
    const Solver *solver;
    Primes batches[MOST_ROUND];
    double share; /* of one batch */
} Witnesses;

/* Leaves lucky only the primes that are witnesses in the sense of G5. */
static void test_batch(void *context, slong index) {
    Witnesses *round = context;
    Primes *primes = round->batches + index;
    flint_free(trace_replay(&round->solver->trace, primes, REPLAY_BASIS));
    for (int l = 0; l < BATCH; l++)
        if (primes->lucky[l] &&
            !is_squarefree_modulo(round->solver->points.parametrisation.eliminant, primes->p[l]))
            primes->lucky[l] = 0;
    progress_add_share(round->share);
}

static slong count_witnesses(Witnesses *round, slong batches) {
    parallel_for(batches, test_batch, round,
                 round->solver->trace.work > SLIGHT_WORK ? SHARE_AT_ONCE : SHARE_IF_SLOW);
    slong count = 0;
    for (slong i = 0; i < batches; i++) count += primes_count_lucky(round->batches + i);
    return count;
}

/* Witnesses that are one too many for a missing solution (G5). */
static double witnesses_for_proof(const Solver *solver) {
    if (ideal_has_bezout_number(&solver->ideal, solver->trace.dimension, &solver->ring)) return 1;
    return floor(solver->height / PRIME_BITS) + 1;
}

/* Random primes, all of which are witnesses only with a chance below 2^-TRIAL_ERROR_BITS if one is missing
 * (G6). */
static slong batches_for_trial(const Solver *solver) {
    const double bits_each = PRIME_COUNT_BITS - log2(floor(solver->height / PRIME_BITS) + 1);
    return (slong)(TRIAL_ERROR_BITS / bits_each / BATCH) + 1;
}

/* It gives up when most primes of a round fail: then the trace was learnt modulo unlucky ones. */
static bool prove_by_primes(Solver *solver, double share) {
    const double needed = witnesses_for_proof(solver);
    Witnesses round = {.solver = solver, .share = share / ceil(needed / BATCH)};
    for (slong left = (slong)needed; left > 0;) {
        const slong batches = FLINT_MIN(MOST_ROUND, (left + BATCH - 1) / BATCH);
        if (solver->last_prime < PRIMES_TOP / 2 + (ulong)PRIME_GAP * (MOST_ATTEMPTS + 1)) return false;
        for (slong i = 0; i < batches; i++) round.batches[i] = primes_next(&solver->last_prime);
        const slong count = count_witnesses(&round, batches);
        if (2 * count < batches * BATCH) return false;
        left -= count;
    }
    return true;
}

static bool passes_trial(const Solver *solver, double share) {
    const slong batches = batches_for_trial(solver);
    Witnesses round = {.solver = solver, .share = share / (double)batches};
    for (slong i = 0; i < batches; i++)
        if (!primes_draw(round.batches + i)) return false;
    return count_witnesses(&round, batches) == batches * BATCH;
}

static Certainty certify(Solutions *s, Certainty wanted, double share) {
    Solver *solver = s->solver;
    if (measure_multiplicities(solver) && solver->length != solver->trace.dimension) return CERTAINTY_NONE;
    if (is_bounded_by_leads(solver)) {
        progress_add_share(share);
        return CERTAINTY_PROVED;
    }
    const double needed = witnesses_for_proof(solver);
    if (solver->length != solver->trace.dimension || needed * PRIME_BITS > MOST_HEIGHT) {
        const bool proved =
            ideal_has_at_most(&solver->ideal, s->complex_count, &solver->ring, solver->last_prime);
        progress_add_share(share);
        return proved ? CERTAINTY_PROVED : CERTAINTY_NONE;
    }
    if (wanted == CERTAINTY_PROVED || needed <= BATCH ||
        needed <= (double)(BATCH * batches_for_trial(solver)))
        return prove_by_primes(solver, share) ? CERTAINTY_PROVED : CERTAINTY_NONE;
    return passes_trial(solver, share) || passes_trial(solver, 0) ? CERTAINTY_PROBABLE : CERTAINTY_NONE;
}

bool solutions_certify(Solutions *s, Certainty wanted, double share) {
    if (s->status != SOLUTIONS_FINITE) return false;
    if (s->certainty >= wanted) progress_add_share(share);
    else s->certainty = certify(s, wanted, share);
    if (s->certainty != CERTAINTY_NONE) s->solver->points.height = s->solver->height;
    if (s->certainty >= wanted) return true;
    progress_begin("solving again", 0); /* which withdraws the probable answer */
    solve(s);
    return false;
}

double solutions_proof_seconds(const Solutions *s) {
    if (s->status != SOLUTIONS_FINITE || s->certainty == CERTAINTY_PROVED) return 0;
    return SECONDS_PER_PRODUCT * s->solver->trace.work * ceil(witnesses_for_proof(s->solver) / BATCH);
}

/* Reading them. */

void solutions_get_balls(arb_ptr x, Solutions *s, slong index, slong precision) {
    real_points_get_balls(x, &s->solver->points, index, precision);
}

void solutions_enclose(arb_t ball, Solutions *s, slong index, const Mpoly *f, slong precision) {
    real_points_enclose(ball, &s->solver->points, index, f, precision);
}

int solutions_sign(Solutions *s, slong index, const Mpoly *f) {
    return real_points_sign(&s->solver->points, index, f);
}

void solutions_get_number(Algebraic *number, Solutions *s, slong index, const Mpoly *f,
                          const fmpz_t divisor) {
    real_points_get_number(number, &s->solver->points, index, f, divisor);
}

slong solutions_degree(Solutions *s, slong index) {
    return field_degree(&real_points_orbit(&s->solver->points, index)->generator);
}

const Element *solutions_coordinates(const Algebraic **generator, Solutions *s, slong index) {
    PointOrbit *orbit = real_points_orbit(&s->solver->points, index);
    *generator = &orbit->generator;
    return orbit_coordinates(orbit, &s->solver->points);
}

void solutions_get_point(FieldPoint *point, Solutions *s, slong index) {
    const slong variables = fmpz_mpoly_ctx_nvars(s->solver->given);
    const Algebraic *generator;
    const Element *coordinates = solutions_coordinates(&generator, s, index);
    Element *x = elements_new(variables + 1);
    fmpq_poly_one(x);
    for (slong v = 0; v < variables; v++) fmpq_poly_set(x + v + 1, coordinates + v);
    field_point_set_elements(point, generator, x, variables + 1);
    elements_free(x, variables + 1);
}
