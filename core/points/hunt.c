#include "points/hunt.h"

#include "algebra/runtime.h"
#include "floating/dense.h"

/* Up to this size a guess is pinned to simple values before anything else is tried. */
enum { SMALL_SIZE = 24 };

static const struct {
    slong starts, proofs, bits;
    uint64_t seed;
} EFFORTS[] = {
    [HUNT_BRIEF] = {.starts = 6, .proofs = 2, .bits = 256, .seed = 0},
    [HUNT_PATIENT] = {.starts = 200, .proofs = 8, .bits = 4096, .seed = 8},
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
        witness_set_column(w, axis, 0);
        fmpz_mat_clear(axis);
    }
    flint_free(signs);
    return found;
}

/* Powers of two that give the forms entries of like size. */
static void balancing_basis(fmpz_mat_t basis, const System *s) {
    slong *shifts = NEW(slong, s->n), least = 0;
    dense_balance(shifts, s->forms, s->count, s->n);
    for (slong j = 0; j < s->n; j++) least = FLINT_MIN(least, shifts[j]);
    for (slong j = 0; j < s->n; j++) fmpz_one_2exp(AT(basis, j, j), (ulong)(shifts[j] - least));
    flint_free(shifts);
}

static bool prove_guess(Witness *w, Descent *descent, const System *s, const Guess *guess, Goal goal,
                        slong bits) {
    const bool pin_first = goal == GOAL_SIMPLE && s->n <= SMALL_SIZE;
    if (!pin_first && certify(w, s, guess, goal, bits)) return true;
    if (goal == GOAL_REGULAR) return false;
    Guess pinned = guess_new(s);
    uint64_t seed = 1;
    guess_set(&pinned, guess, s);
    descent_pin(descent, &pinned, &seed);
    const bool moved = memcmp(pinned.frozen, guess->frozen, (size_t)s->n * sizeof(bool)) != 0;
    const bool proved =
        (moved && certify(w, s, &pinned, goal, bits)) || (pin_first && certify(w, s, guess, goal, bits));
    guess_clear(&pinned);
    return proved;
}

static bool hunt_balanced(Witness *w, const System *s, Goal goal, Persistence persistence) {
    Descent *descent = descent_new(s);
    Guess guess = guess_new(s);
    uint64_t seed = EFFORTS[persistence].seed;
    /* A step costs about count * n^2, and large systems get fewer starts. */
    const slong starts = FLINT_MIN(EFFORTS[persistence].starts,
                                   2 + EFFORTS[persistence].starts * 100000 / (1 + s->count * s->n * s->n));
    bool found = false;
    progress_begin("seeking a point", starts);
    for (slong start = 0, proofs = 0; !found && start < starts && proofs < EFFORTS[persistence].proofs;
         start++) {
        progress_step();
        if (!descent_from_random(descent, &guess, &seed)) continue;
        found = prove_guess(w, descent, s, &guess, goal, EFFORTS[persistence].bits);
        proofs++;
    }
    guess_clear(&guess);
    descent_free(descent);
    return found;
}

bool hunt_point(Witness *w, const System *s, Goal goal, Persistence persistence) {
    if (formula_is_false(&s->formula)) return false;
    if (goal != GOAL_REGULAR && try_axes(w, s)) return true;
    fmpz_mat_t basis;
    fmpz_mat_init(basis, s->n, s->n);
    balancing_basis(basis, s);
    System balanced = system_copy(s);
    if (!fmpz_mat_is_one(basis)) system_restrict(&balanced, basis);
    const bool found = hunt_balanced(w, &balanced, goal, persistence);
    if (found) witness_lift(w, basis);
    system_clear(&balanced);
    fmpz_mat_clear(basis);
    return found;
}
