#include "ideals/branches.h"

#include "ideals/groebner.h"

/* The Groebner bases that one splitting may compute. */
enum { MOST_VISITS = 5000 };

typedef struct {
    Branches *branches;
    const Ring *ring;
    slong visits;
} Search;

static bool is_listed(const Mpoly *f, const Ideal *list, const Ring *ring) {
    for (slong i = 0; i < list->count; i++)
        if (fmpz_mpoly_equal(f, list->polys + i, ring)) return true;
    return false;
}

/* The irreducible factors of f that are not avoided. Returns whether those are anything but f itself. */
static bool find_factors(Ideal *factors, const Mpoly *f, const Ideal *avoided, const Ring *ring) {
    fmpz_mpoly_factor_t all;
    fmpz_mpoly_factor_init(all, ring);
    const bool factored = fmpz_mpoly_total_degree_si(f, ring) > 1 && fmpz_mpoly_factor(all, f, ring);
    for (slong i = 0; i < (factored ? all->num : 1); i++) {
        ideal_add(factors, factored ? all->poly + i : f, ring);
        if (is_listed(factors->polys + factors->count - 1, avoided, ring))
            fmpz_mpoly_clear(factors->polys + --factors->count, ring);
    }
    fmpz_mpoly_factor_clear(all, ring);
    return factors->count != 1 || !fmpz_mpoly_equal(factors->polys, f, ring);
}

/* Replaces each generator that has one factor by it. Gives the factors of a generator that has the fewest
 * above one, and returns whether any generator changed. */
static bool simplify(Ideal *ideal, Ideal *choice, const Ideal *avoided, const Ring *ring) {
    bool changed = false;
    for (slong i = 0; i < ideal->count; i++) {
        Ideal factors = {0};
        if (find_factors(&factors, ideal->polys + i, avoided, ring) && factors.count < 2) {
            if (factors.count) fmpz_mpoly_swap(ideal->polys + i, factors.polys, ring);
            else fmpz_mpoly_one(ideal->polys + i, ring);
            changed = true;
        } else if (factors.count > 1 && (!choice->count || factors.count < choice->count)) {
            const Ideal worse = *choice;
            *choice = factors;
            factors = worse;
        }
        ideal_clear(&factors, ring);
    }
    return changed;
}

static bool annuls_any(const Ideal *basis, const Ideal *avoided, const Ring *ring) {
    fmpz_mpoly_t remainder;
    fmpz_mpoly_init(remainder, ring);
    bool annuls = ideal_is_whole(basis, ring);
    for (slong i = 0; !annuls && i < avoided->count; i++) {
        ideal_remainder(remainder, NULL, avoided->polys + i, basis, ring);
        annuls = !remainder->length;
    }
    fmpz_mpoly_clear(remainder, ring);
    return annuls;
}

/* Takes over the ideal. Each branch avoids the factors of those before it. */
static bool visit(Search *search, Ideal ideal, const Ideal *avoided) {
    const Ring *ring = search->ring;
    Ideal choice = {0};
    bool ok = true, empty = false;
    simplify(&ideal, &choice, avoided, ring);
    do {
        ideal_clear(&choice, ring);
        ok = ++search->visits <= MOST_VISITS;
        if (ok) ideal_groebner(&ideal, ring);
        empty = ok && annuls_any(&ideal, avoided, ring);
    } while (ok && !empty && simplify(&ideal, &choice, avoided, ring));
    if (ok && !empty && !choice.count) {
        *PUSH(search->branches->ideals, search->branches->count) = ideal;
        return true;
    }
    Ideal passed = ideal_copy(avoided, ring);
    for (slong i = 0; ok && i < choice.count; i++) {
        Ideal branch = ideal_copy(&ideal, ring);
        ideal_add(&branch, choice.polys + i, ring);
        ok = visit(search, branch, &passed);
        ideal_add(&passed, choice.polys + i, ring);
    }
    ideal_clear(&passed, ring);
    ideal_clear(&choice, ring);
    ideal_clear(&ideal, ring);
    return ok;
}

bool branches_init(Branches *branches, Ideal ideal, const Ideal *avoided, const Ring *ring) {
    *branches = (Branches){0};
    return visit(&(Search){.branches = branches, .ring = ring}, ideal, avoided);
}

void branches_clear(Branches *branches, const Ring *ring) {
    for (slong i = 0; i < branches->count; i++) ideal_clear(branches->ideals + i, ring);
    flint_free(branches->ideals);
}
