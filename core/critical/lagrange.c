#include "critical/lagrange.h"

#include "base/runtime.h"

/* The first draw has entries up to this size, and each later one up to 2^RANGE_BITS times as much. With 12 a
 * solve is a fifth quicker, but one small degenerate set in ten needs a second draw; with this, hardly any
 * does. */
enum { NEAR_RANGE = 3, FIRST_RANGE = 40, RANGE_BITS = 3 };

slong objective_entry(const Objective *objective, slong j) {
    uint64_t state = (uint64_t)((slong)objective->draw * LIMIT_UNKNOWNS + j);
    if (objective->draw > 0) state += objective->seed;
    const slong range = objective->draw < 0 ? NEAR_RANGE : (slong)FIRST_RANGE << RANGE_BITS * objective->draw;
    slong entry = 0;
    while (!entry) entry = random_signed(&state, range);
    return entry;
}

LagrangeKey lagrange_key(const CriticalPiece *piece, const PolyTable *table, uint64_t face,
                         Objective objective) {
    return (LagrangeKey){.objective = objective,
                         .tight = face,
                         .weighted = mask_size(face) < table->k ? face & ~table->linear : 0,
                         .barriers = piece->barriers,
                         .walls = piece->walls,
                         .walls_below = piece->walls & piece_relations(piece, SIGN_NEGATIVE)};
}

Pole lagrange_pole(const LagrangeKey *key, slong i) {
    if (mask_has(key->barriers, i)) return (Pole){.order = 1, .value = 1};
    if (!key->barriers) return (Pole){.order = 1, .value = -1};
    return (Pole){.order = 2, .value = mask_has(key->walls_below, i) ? 1 : -1};
}

static uint64_t multipliers_of(const LagrangeKey *key) { return key->weighted | key->barriers | key->walls; }

/* A polynomial of the table, in the system's ring. */
static void import(Mpoly *f, const Lagrange *system, slong i) {
    const PolyTable *table = system->table;
    slong places[LIMIT_UNKNOWNS];
    for (slong v = 0; v < fmpz_mpoly_ctx_nvars(table->ring); v++) places[v] = system->first + v;
    fmpz_mpoly_compose_fmpz_mpoly_gen(f, table->polys + i, places, table->ring, &system->ring);
}

static void get_multiplier(Mpoly *w, const Lagrange *system, slong i) {
    fmpz_mpoly_gen(w, mask_size(multipliers_of(&system->key) & (mask_of(i) - 1)), &system->ring);
}

/* Twice sigma phi_0, up to a constant. */
static void set_objective(Mpoly *f, const Lagrange *system) {
    const Objective *objective = &system->key.objective;
    const Ring *ring = &system->ring;
    Mpoly *term = mpolys_new(1, ring);
    fmpz_mpoly_zero(f, ring);
    for (slong j = 0; j < system->table->k; j++) {
        fmpz_mpoly_gen(term, system->first + j, ring);
        if (objective->kind == OBJECTIVE_LINEAR) {
            fmpz_mpoly_scalar_mul_si(term, term, 2 * objective_entry(objective, j), ring);
        } else {
            fmpz_mpoly_sub_si(term, term, objective_entry(objective, j), ring);
            fmpz_mpoly_mul(term, term, term, ring);
        }
        fmpz_mpoly_add(f, f, term, ring);
    }
    fmpz_mpoly_scalar_mul_si(f, f, objective->sigma, ring);
    mpolys_free(term, 1, ring);
}

/* Twice the Lagrangian. */
static void set_lagrangian(Mpoly *sum, const Lagrange *system) {
    const LagrangeKey *key = &system->key;
    const Ring *ring = &system->ring;
    const uint64_t summed = key->objective.sigma ? multipliers_of(key) : key->weighted | key->unit;
    Mpoly *f = mpolys_new(2, ring), *weight = f + 1;
    set_objective(sum, system);
    for (slong i = 0; i < system->table->count; i++) {
        if (!mask_has(summed, i)) continue;
        import(f, system, i);
        if (mask_has(key->unit, i)) fmpz_mpoly_one(weight, ring);
        else get_multiplier(weight, system, i);
        fmpz_mpoly_mul(f, f, weight, ring);
        fmpz_mpoly_scalar_mul_si(f, f, 2, ring);
        fmpz_mpoly_add(sum, sum, f, ring);
    }
    mpolys_free(f, 2, ring);
}

/* The derivatives of the Lagrangian along the tight linear constraints, whose multipliers so drop out. */
static void add_derivatives(Ideal *equations, const Lagrange *system) {
    const Ring *ring = &system->ring;
    Mpoly *lagrangian = mpolys_new(3, ring), *along = lagrangian + 1, *partial = lagrangian + 2;
    fmpz_mat_t directions;
    fmpz_mat_init(directions, 0, 0);
    poly_table_directions(directions, system->table, system->key.tight);
    set_lagrangian(lagrangian, system);
    for (slong column = 0; column < directions->c; column++) {
        fmpz_mpoly_zero(along, ring);
        for (slong j = 0; j < directions->r; j++) {
            if (fmpz_is_zero(AT(directions, j, column))) continue;
            fmpz_mpoly_derivative(partial, lagrangian, system->first + j, ring);
            fmpz_mpoly_scalar_mul_fmpz(partial, partial, AT(directions, j, column), ring);
            fmpz_mpoly_add(along, along, partial, ring);
        }
        ideal_add(equations, along, ring);
    }
    fmpz_mat_clear(directions);
    mpolys_free(lagrangian, 3, ring);
}

static Ideal equations_of(const Lagrange *system) {
    const LagrangeKey *key = &system->key;
    const PolyTable *table = system->table;
    const Ring *ring = &system->ring;
    Ideal equations = {0};
    Mpoly *f = mpolys_new(2, ring), *weight = f + 1;
    for (slong i = 0; i < table->count; i++) {
        if (!mask_has(key->tight | key->barriers | key->walls, i)) continue;
        import(f, system, i);
        if (!mask_has(key->tight, i)) {
            const Pole pole = lagrange_pole(key, i);
            get_multiplier(weight, system, i);
            fmpz_mpoly_pow_ui(f, f, (ulong)pole.order, ring);
            fmpz_mpoly_mul(f, f, weight, ring);
            fmpz_mpoly_sub_si(f, f, pole.value, ring);
        }
        ideal_add(&equations, f, ring);
    }
    if (key->unit || (key->objective.sigma && mask_size(key->tight) < table->k))
        add_derivatives(&equations, system);
    fmpz_mpoly_zero(f, ring);
    if (table->number) fmpz_mpoly_set_fmpz_poly(f, table->number->minimal, system->first + table->k, ring);
    else if (!system->first && !table->k) fmpz_mpoly_gen(f, 0, ring); /* a ring has at least one variable */
    ideal_add(&equations, f, ring);
    mpolys_free(f, 2, ring);
    return equations;
}

static void solve(Lagrange *system, double most_work) {
    const slong unknowns = fmpz_mpoly_ctx_nvars(&system->ring);
    slong *groups = NEW(slong, unknowns);
    for (slong v = 0; v < unknowns; v++)
        groups[v] = (system->first && v >= system->first) +
                    (system->table->k && v == system->first + system->table->k);
    Ideal equations = equations_of(system);
    solutions_init(&system->solutions, equations.polys, equations.count, &system->ring,
                   (SolutionsOptions){.groups = groups, .most_work = most_work});
    system->solved = true;
    ideal_clear(&equations, &system->ring);
    flint_free(groups);
}

/* The sign of the irrational unknown less a bound. */
static int compare_number(Lagrange *system, slong solution, const arf_t bound) {
    const Ring *ring = &system->ring;
    Mpoly *f = mpolys_new(1, ring);
    mpoly_set_difference(f, system->first + system->table->k, bound, ring);
    const int sign = solutions_sign(&system->solutions, solution, f);
    mpolys_free(f, 1, ring);
    return sign;
}

bool lagrange_is_genuine(Lagrange *system, slong solution) {
    const Algebraic *number = system->table->number;
    return !number || (compare_number(system, solution, &number->bracket.low) > 0 &&
                       compare_number(system, solution, &number->bracket.high) < 0);
}

int lagrange_sign(Lagrange *system, slong solution, slong i) {
    if (mask_has(system->key.tight, i)) return SIGN_ZERO;
    Mpoly *f = mpolys_new(1, &system->ring);
    import(f, system, i);
    const int sign = solutions_sign(&system->solutions, solution, f);
    mpolys_free(f, 1, &system->ring);
    return sign_bit(sign);
}

bool lagrange_is_in_hull(Lagrange *system, slong solution, const CriticalPiece *piece) {
    bool inside = lagrange_is_genuine(system, solution);
    for (slong i = 0; inside && i < system->table->count; i++) {
        const int allowed = piece_hull_signs(piece, i);
        inside = allowed == SIGNS_ANY || allowed & lagrange_sign(system, solution, i);
    }
    return inside;
}

static void lagrange_free(Lagrange *system) {
    if (system->solved) solutions_clear(&system->solutions);
    fmpz_mpoly_ctx_clear(&system->ring);
    flint_free(system);
}

void lagranges_clear(Lagranges *all) {
    while (all->count) lagrange_free(all->items[--all->count]);
    flint_free(all->items);
}

static bool keys_equal(const LagrangeKey *a, const LagrangeKey *b) {
    return a->tight == b->tight && a->weighted == b->weighted && a->unit == b->unit &&
           a->barriers == b->barriers && a->walls == b->walls && a->walls_below == b->walls_below &&
           a->objective.kind == b->objective.kind && a->objective.sigma == b->objective.sigma &&
           a->objective.draw == b->objective.draw;
}

Lagrange *lagranges_get(Lagranges *all, LagrangeKey key) {
    for (slong i = 0; i < all->count; i++)
        if (keys_equal(&all->items[i]->key, &key)) return all->items[i];
    Lagrange *system = NEW(Lagrange, 1);
    *system = (Lagrange){.key = key, .table = all->table, .first = mask_size(multipliers_of(&key))};
    ideal_ring_init(&system->ring, system->first + all->table->k + (all->table->number != NULL));
    *PUSH(all->items, all->count) = system;
    return system;
}

void lagranges_forget(Lagranges *all, slong barrier) {
    slong kept = 0;
    for (slong i = 0; i < all->count; i++) {
        if (mask_has(all->items[i]->key.barriers, barrier)) lagrange_free(all->items[i]);
        else all->items[kept++] = all->items[i];
    }
    all->count = kept;
}

static double expected_seconds(const Lagrange *system) {
    const LagrangeKey *key = &system->key;
    SizeSeries series = size_series_new(system->table->k, key->objective.kind);
    for (slong i = 0; i < system->table->count; i++)
        if (mask_has(key->tight | key->barriers | key->walls, i))
            size_series_add(&series, system->table->degrees[i],
                            mask_has(key->tight, i) ? 0 : lagrange_pole(key, i).order);
    return size_seconds(&series);
}

double lagranges_seconds(const Lagranges *all) {
    double seconds = 0;
    for (slong i = 0; i < all->count; i++)
        if (!all->items[i]->solved) seconds += expected_seconds(all->items[i]);
    return seconds;
}

typedef struct {
    Lagrange *system;
    double seconds;
} Chore;

/* Systems to solve, or else to certify. */
typedef struct {
    Chore *items;
    slong count, next;
    double seconds;
    double most_work;
    Certainty wanted;
    atomic_bool upset; /* one was too large, or has new solutions */
} Chores;

static void add_chore(Chores *chores, Lagrange *system, double seconds) {
    *PUSH(chores->items, chores->count) = (Chore){.system = system, .seconds = seconds};
    chores->seconds += seconds;
}

static int longest_first(const void *left, const void *right) {
    const double a = ((const Chore *)left)->seconds, b = ((const Chore *)right)->seconds;
    return (a < b) - (a > b);
}

static void do_chore(void *context, slong index) {
    Chores *chores = context;
    const Chore *chore = chores->items + chores->next + index;
    Solutions *solutions = &chore->system->solutions;
    const double share = chores->seconds > 0 ? chore->seconds / chores->seconds : 0;
    if (chore->system->solved) {
        if (!solutions_certify(solutions, chores->wanted, share)) chores->upset = true;
        return;
    }
    if (chores->upset) return;
    solve(chore->system, chores->most_work);
    progress_add_share(share);
    if (solutions->status == SOLUTIONS_TOO_LARGE) chores->upset = true;
}

/* One that is over a thread's part of what is left has all the threads, for its primes. The rest take one
 * each. Returns whether all went well. */
static bool do_chores(Chores *chores) {
    if (chores->count) qsort(chores->items, (size_t)chores->count, sizeof(Chore), longest_first);
    double left = chores->seconds;
    while (chores->next < chores->count && chores->items[chores->next].seconds * runtime_threads() > left) {
        do_chore(chores, 0);
        left -= chores->items[chores->next++].seconds;
    }
    parallel_for(chores->count - chores->next, do_chore, chores, SHARE_IF_SLOW);
    flint_free(chores->items);
    return !chores->upset;
}

bool lagranges_solve(Lagranges *all, Error *error) {
    Chores chores = {.most_work = all->most_work};
    for (slong i = 0; i < all->count; i++) {
        Lagrange *system = all->items[i];
        if (!system->solved) add_chore(&chores, system, expected_seconds(system));
        else if (system->solutions.status == SOLUTIONS_TOO_LARGE) chores.upset = true;
    }
    if (do_chores(&chores)) return true;
    if (all->most_work > 0)
        return fail(error,
                    "its critical points would take very long to find; method \"critical\" tries regardless");
    return fail(error,
                "method \"critical\" meets a system with over %d unknowns or %d solutions, or too large "
                "for the memory",
                LIMIT_UNKNOWNS, LIMIT_SOLUTIONS);
}

double lagranges_proof_seconds(const Lagranges *all) {
    double seconds = 0;
    for (slong i = 0; i < all->count; i++)
        if (all->items[i]->relied_on) seconds += solutions_proof_seconds(&all->items[i]->solutions);
    return seconds;
}

bool lagranges_certify(Lagranges *all, Certainty wanted) {
    Chores chores = {.wanted = wanted};
    for (slong i = 0; i < all->count; i++) {
        Lagrange *system = all->items[i];
        if (system->relied_on && system->solutions.certainty < wanted)
            add_chore(&chores, system, solutions_proof_seconds(&system->solutions));
    }
    return do_chores(&chores);
}

Certainty lagranges_certainty(const Lagranges *all) {
    Certainty least = CERTAINTY_PROVED;
    for (slong i = 0; i < all->count; i++)
        if (all->items[i]->relied_on) least = FLINT_MIN(least, all->items[i]->solutions.certainty);
    return least;
}
