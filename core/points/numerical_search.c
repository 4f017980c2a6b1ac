#include "points/numerical_search.h"

#include <math.h>

#include "base/runtime.h"
#include "floating/dense.h"
#include "sets/constraints.h"

/* Up to this size a guess is pinned to simple values before anything else is tried. */
enum { SMALL_SIZE = 24 };

/* The starts of a round after the first; the bits to which a new centre is rounded; and how many successful
 * proofs a failed one costs. */
enum { LATER_STARTS = 4, CENTRE_BITS = 40, FAILURE_COST = 3, MOST_PRECISE_EQUATIONS = 10 };

/* A guess below the first goes to be proved at once; the best of a round does if it is below the second. */
static const double PROMISING_SHORTFALL = 1e-14, HOPELESS_SHORTFALL = 1e-4;

typedef struct {
    slong starts, rounds, bits;
    uint64_t seed;
} Plan;

static const Plan PLANS[] = {
    [SEARCH_BRIEF] = {.starts = 6, .rounds = 2, .bits = 256, .seed = 0},
    [SEARCH_PATIENT] = {.starts = 200, .rounds = 16, .bits = 4096, .seed = 16},
};

/* The origin of affine space, or a coordinate axis: the forms' values there are diagonal entries. */
static bool try_axes(Witness *w, const System *s) {
    int *signs = NEW(int, s->count);
    bool found = false;
    for (slong j = 0; !found && j < (s->space == SPACE_AFFINE ? 1 : s->n); j++) {
        for (slong f = 0; f < s->count; f++) signs[f] = sign_bit(fmpz_sgn(AT(s->forms + f, j, j)));
        found = formula_truth(&s->formula, signs) > 0;
        if (!found) continue;
        fmpz_mat_t axis;
        fmpz_mat_init(axis, s->n, 1);
        fmpz_one(AT(axis, j, 0));
        witness_set_column(w, axis);
        fmpz_mat_clear(axis);
    }
    flint_free(signs);
    return found;
}

static bool prove_guess(Witness *w, Descent *descent, const System *s, const Guess *guess, Goal goal,
                        slong bits) {
    const bool pin_first = goal == GOAL_SIMPLE && s->n <= SMALL_SIZE;
    if (!pin_first && certify(w, s, guess, goal, bits)) return true;
    if (goal == GOAL_REGULAR) return false;
    Guess pinned CLEARED_BY(guess_clear) = guess_new(s);
    uint64_t seed = 1;
    guess_set(&pinned, guess, s);
    descent_pin(descent, &pinned, &seed);
    const bool moved = memcmp(pinned.frozen, guess->frozen, (size_t)s->n * sizeof(bool)) != 0;
    return (moved && certify(w, s, &pinned, goal, bits)) || (pin_first && certify(w, s, guess, goal, bits));
}

/* One search, in coordinates that may change between its rounds. */
typedef struct {
    System system;
    fmpz_mat_t frame; /* takes its points to those of the given system */
    Goal goal;
    slong most_unknowns; /* a regular point with more will not do */
    const Plan *plan;
    uint64_t seed;
    Guess nearest; /* of the last round */
} PointSearch;

static void change_frame(PointSearch *search, const fmpz_mat_t basis) {
    if (fmpz_mat_is_one(basis)) return;
    system_restrict(&search->system, basis);
    for (slong f = 0; f < search->system.count; f++) matrix_make_primitive(search->system.forms + f);
    fmpz_mat_mul(search->frame, search->frame, basis);
}

/* Scales the coordinates by powers of two that give the forms entries of like size. */
static void balance(PointSearch *search) {
    const System *s = &search->system;
    slong *shifts = NEW(slong, s->n), least = 0;
    fmpz_mat_t basis;
    fmpz_mat_init(basis, s->n, s->n);
    dense_balance(shifts, s->forms, s->count, s->n);
    for (slong j = 0; j < s->n; j++) least = FLINT_MIN(least, shifts[j]);
    for (slong j = 0; j < s->n; j++) fmpz_one_2exp(AT(basis, j, j), (ulong)(shifts[j] - least));
    change_frame(search, basis);
    fmpz_mat_clear(basis);
    flint_free(shifts);
}

/* Moves the origin of the chart to the nearest guess. That is done exactly, so the terms that cancelled
 * there are gone, and doubles then see a set that is small or far away. */
static void recentre(PointSearch *search) {
    const slong n = search->system.n, chart = guess_chart(&search->nearest);
    fmpz_mat_t basis;
    fmpz_mat_init(basis, n, n);
    for (slong j = 0; j < n; j++) {
        fmpz_one_2exp(AT(basis, j, j), CENTRE_BITS);
        if (fabs(search->nearest.x[j]) < 1e200)
            fmpz_set_d(AT(basis, j, chart), round(ldexp(search->nearest.x[j], CENTRE_BITS)));
    }
    matrix_make_primitive(basis);
    change_frame(search, basis);
    fmpz_mat_clear(basis);
}

/* A step in high precision costs about n times the square of the number of equations. */
static slong affordable_bits(const System *s, const Plan *plan) {
    return count_equations(s) > MOST_PRECISE_EQUATIONS ? PLANS[SEARCH_BRIEF].bits : plan->bits;
}

static bool search_round(Witness *w, PointSearch *search, slong most_starts) {
    const System *s = &search->system;
    Descent *descent = descent_new(s);
    Guess guess = guess_new(s);
    /* A step costs about count * n^2, and large systems get fewer starts. */
    const slong starts = FLINT_MIN(most_starts, 2 + most_starts * 100000 / (1 + s->count * s->n * s->n));
    const slong bits = affordable_bits(s, search->plan);
    double least = INFINITY;
    bool found = false;
    progress_begin("seeking a point", starts);
    for (slong start = 0, proofs = 0;
         !found && start < starts && proofs < FAILURE_COST * (most_starts / 32 + 2); start++) {
        progress_step();
        const double shortfall = descent_from_random(descent, &guess, &search->seed);
        if (!start || shortfall < least) guess_set(&search->nearest, &guess, s);
        least = fmin(least, shortfall);
        if (!(shortfall < PROMISING_SHORTFALL)) continue;
        const bool proved = prove_guess(w, descent, s, &guess, search->goal, bits);
        found = proved && w->root.count <= search->most_unknowns;
        proofs += proved ? 1 : FAILURE_COST;
    }
    if (!found && least >= PROMISING_SHORTFALL && least < HOPELESS_SHORTFALL)
        found = certify(w, s, &search->nearest, search->goal, bits) && w->root.count <= search->most_unknowns;
    guess_clear(&guess);
    descent_free(descent);
    return found;
}

/* A set can be only as small or as far as its coefficients are long. */
static slong count_rounds(const System *s, const Plan *plan) {
    slong bits = 0;
    for (slong f = 0; f < s->count; f++) bits = FLINT_MAX(bits, FLINT_ABS(fmpz_mat_max_bits(s->forms + f)));
    return FLINT_MIN(plan->rounds, 1 + bits / 10);
}

static bool run_search(Witness *w, const System *s, Goal goal, slong most_unknowns, SearchEffort effort) {
    if (formula_is_false(&s->formula)) return false;
    const Plan *plan = PLANS + effort;
    PointSearch search = {.system = system_copy(s),
                          .goal = goal,
                          .most_unknowns = most_unknowns,
                          .plan = plan,
                          .seed = plan->seed,
                          .nearest = guess_new(s)};
    fmpz_mat_init(search.frame, s->n, s->n);
    fmpz_mat_one(search.frame);
    bool found = false;
    for (slong round = 0, rounds = count_rounds(s, plan); !found && round < rounds; round++) {
        if (round) recentre(&search);
        balance(&search);
        found = search_round(w, &search, round ? LATER_STARTS : plan->starts);
    }
    if (found) witness_lift(w, search.frame);
    system_clear(&search.system);
    fmpz_mat_clear(search.frame);
    guess_clear(&search.nearest);
    return found;
}

bool search_point(Witness *w, const System *s, Goal goal, SearchEffort effort) {
    return try_axes(w, s) || run_search(w, s, goal, s->n, effort);
}

slong search_manifold(const System *s, slong least, SearchEffort effort) {
    Witness w CLEARED_BY(witness_clear);
    witness_init(&w);
    const bool found = run_search(&w, s, GOAL_REGULAR, s->n - 1 - least, effort);
    return found ? s->n - 1 - w.root.count : -1;
}
