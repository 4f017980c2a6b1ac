/* Three proofs are tried at each precision: rounding, where there is no equation; Krawczyk's test on a slice,
 * where the equations are regular; and exact coordinates recognised from their digits. Whatever proposed the
 * point, the formula's truth is then proved there. */
#include "points/certify.h"

#include "numbers/recognise.h"
#include "points/polish.h"
#include "points/syzygies.h"

/* Exact coordinates are looked for up to SMALL_DEGREE, which is certain to do for MOST_EXACT_QUADRICS. The
 * work is the degree times the bits. None of these affects what is proved. */
enum { FIRST_BITS = 64, SMALL_DEGREE = 8, MOST_EXACT_QUADRICS = 3, MOST_RECOGNITION_WORK = 1 << 16 };

typedef struct {
    const System *system;
    const Guess *guess;
    Goal goal;
    arb_ptr x;
    slong bits;
    slong *forms, *coordinates, rank; /* the equations that are solved, and for which coordinates */
    Syzygies syzygies;                /* once they are needed */
} Attempt;

static bool holds(const Attempt *attempt, Witness *w) {
    const System *s = attempt->system;
    /* The point is one of the space if the coordinate of its chart is still a positive constant. */
    const fmpz *unit = AT(w->point.basis, guess_chart(attempt->guess), 0);
    return fmpz_sgn(unit) > 0 && _fmpz_vec_is_zero(unit + 1, w->point.basis->c - 1) &&
           witness_truth(w, s, 4 * attempt->bits) > 0;
}

/* The slice on which the other coordinates are rounded to multiples of 2^-grid. */
static void round_to_slice(fmpz_mat_t basis, const Attempt *attempt, slong grid) {
    const slong n = attempt->system->n;
    arf_t scaled;
    arf_init(scaled);
    matrix_reset(basis, n, 1 + attempt->rank);
    for (slong j = 0; j < n; j++) {
        arf_mul_2exp_si(scaled, arb_midref(attempt->x + j), grid);
        arf_get_fmpz(AT(basis, j, 0), scaled, ARF_RND_NEAR);
    }
    for (slong k = 0; k < attempt->rank; k++) {
        fmpz_zero(AT(basis, attempt->coordinates[k], 0));
        fmpz_one_2exp(AT(basis, attempt->coordinates[k], k + 1), (ulong)grid);
    }
    arf_clear(scaled);
}

/* The equations that were not solved vanish if syzygies say so. */
static bool holds_by_syzygies(Attempt *attempt, Witness *w) {
    const System *s = attempt->system;
    const int *asked = attempt->guess->signs;
    if (!attempt->syzygies.forms) syzygies_init(&attempt->syzygies, s, asked);
    if (!syzygies_imply_rest(&attempt->syzygies, w, attempt->forms, attempt->rank, 4 * attempt->bits))
        return false;
    int *possible = NEW(int, s->count);
    for (slong f = 0; f < s->count; f++)
        possible[f] = asked[f] == SIGN_ZERO ? SIGN_ZERO : witness_signs(w, s->forms + f, 4 * attempt->bits);
    const bool inside = formula_truth(&s->formula, possible) > 0;
    flint_free(possible);
    return inside;
}

static bool has_surplus(const Attempt *attempt) {
    slong equations = 0;
    for (slong f = 0; f < attempt->system->count; f++) equations += attempt->guess->signs[f] == SIGN_ZERO;
    return equations > attempt->rank;
}

static bool prove_on_slice(Witness *w, Attempt *attempt, slong grid) {
    witness_clear(w);
    witness_init(w);
    round_to_slice(w->point.basis, attempt, grid);
    if (attempt->rank) w->root = root_new(attempt->rank);
    for (slong k = 0; k < attempt->rank; k++) {
        matrix_congruence(w->root.forms + k, attempt->system->forms + attempt->forms[k], w->point.basis);
        arb_set(w->root.box + k, attempt->x + attempt->coordinates[k]);
    }
    if (attempt->rank && !root_prove(&w->root, attempt->bits)) return false;
    if (!has_surplus(attempt)) return holds(attempt, w);
    return (attempt->goal != GOAL_REGULAR && holds(attempt, w)) ||
           (attempt->rank && holds_by_syzygies(attempt, w));
}

/* Coarse grids first. */
static bool prove_on_a_slice(Witness *w, Attempt *attempt) {
    const slong finest = attempt->bits + 32, growth = attempt->goal == GOAL_SIMPLE ? 2 : 8;
    /* With many unknowns each trial is dear, and short numbers buy nothing. */
    slong grid = attempt->rank > 8 ? 16 : 0;
    for (; grid < finest; grid = FLINT_MAX(growth * grid, growth / 2))
        if (prove_on_slice(w, attempt, grid)) return true;
    return prove_on_slice(w, attempt, finest);
}

/* The unknowns of q quadrics have degree at most 2^q, and a height like that of their resultant. */
static void make_exact(Witness *w, const Attempt *attempt) {
    const slong m = w->root.count;
    slong quadrics = 0, height = 0;
    for (slong k = 0; k < m; k++) {
        quadrics += !form_is_linear(w->root.forms + k);
        height += FLINT_ABS(fmpz_mat_max_bits(w->root.forms + k)) + 8;
    }
    const bool sure = quadrics <= MOST_EXACT_QUADRICS;
    const slong degree = sure ? WORD(1) << quadrics : SMALL_DEGREE;
    const slong most_bits =
        sure ? FLINT_MIN(8 * (degree + 1) * degree * height, MOST_RECOGNITION_WORK / degree) : 256;
    Witness exact;
    witness_init(&exact);
    arb_ptr y = _arb_vec_init(m + 1);
    arb_one(y);
    for (slong bits = 2 * (slong)FIRST_BITS; !witness_is_exact(w) && bits <= most_bits; bits *= 2) {
        root_narrow(&w->root, bits + 16);
        _arb_vec_set(y + 1, w->root.box, m);
        if (!recognise_point(&exact.point, y, m + 1, bits, degree)) continue;
        witness_lift(&exact, w->point.basis);
        if (holds(attempt, &exact)) witness_swap(w, &exact);
    }
    _arb_vec_clear(y, m + 1);
    witness_clear(&exact);
}

/* Where contact has order k, only a k-th of the residual's bits are the point's. */
static bool prove_recognised(Witness *w, const Attempt *attempt) {
    root_clear(&w->root);
    for (slong order = 2; order <= 4; order *= 2)
        if (recognise_point(&w->point, attempt->x, attempt->system->n, attempt->bits / order - 6,
                            SMALL_DEGREE) &&
            holds(attempt, w))
            return true;
    return false;
}

static bool prove_regular(Witness *w, Attempt *attempt) {
    const System *s = attempt->system;
    attempt->rank =
        choose_pivots(attempt->forms, attempt->coordinates, attempt->x, s, attempt->guess, attempt->bits);
    if (!prove_on_a_slice(w, attempt)) return false;
    if (attempt->goal == GOAL_SIMPLE && !witness_is_exact(w)) make_exact(w, attempt);
    return true;
}

bool certify(Witness *w, const System *s, const Guess *guess, Goal goal, slong most_bits) {
    Attempt attempt = {.system = s,
                       .guess = guess,
                       .goal = goal,
                       .x = _arb_vec_init(s->n),
                       .forms = NEW(slong, s->n),
                       .coordinates = NEW(slong, s->n)};
    for (slong j = 0; j < s->n; j++) arb_set_d(attempt.x + j, guess->x[j]);
    bool proved = false;
    for (attempt.bits = FIRST_BITS; !proved && attempt.bits <= most_bits; attempt.bits *= 2) {
        const Polished polished = polish(attempt.x, s, guess, attempt.bits);
        if (polished == POLISHED_AWAY) break;
        proved = (polished == POLISHED_INSIDE && prove_regular(w, &attempt)) ||
                 (goal != GOAL_REGULAR && prove_recognised(w, &attempt));
    }
    _arb_vec_clear(attempt.x, s->n);
    if (attempt.syzygies.forms) syzygies_clear(&attempt.syzygies);
    flint_free(attempt.forms);
    flint_free(attempt.coordinates);
    return proved;
}
