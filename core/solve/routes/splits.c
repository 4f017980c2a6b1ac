/* The routes that cut a set into pieces, each plainly simpler than the whole. */
#include "base/partition.h"
#include "floating/verified_inertia.h"
#include "reduce/forms.h"
#include "reduce/hyperplanes.h"
#include "reduce/product.h"
#include "reduce/slope.h"
#include "solve/route.h"

static bool is_product(const Problem *problem) {
    const System *s = &problem->system;
    if (s->space != SPACE_AFFINE && problem->question == ASK_CHI) return false;
    slong *groups = independent_groups(s);
    const bool splits = partition_count(groups, s->formula.count) > 1;
    flint_free(groups);
    return splits;
}

/* Both characteristics multiply. Each factor is left in the whole space, which costs chi_bm a sign. On the
 * sphere it is the cones that multiply: chi_bm(cone) = [origin] - chi_bm(set). */
static bool run_product(Steps *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const bool affine = s->space == SPACE_AFFINE;
    const slong space_sign = problem->question == ASK_CHI ? 1 : parity_sign(s->n - affine);
    slong *groups = independent_groups(s);
    Steps product = {0};
    steps_add_constant(&product, space_sign);
    job_note(job, "constraints in disjoint variables");
    bool ok = true;
    for (slong group = 0; ok && !steps_are_zero(&product) && group < s->formula.count; group++) {
        if (partition_find(groups, group) != group) continue;
        const System factor = group_system(s, groups, group);
        const bool origin = holds_at_origin(&factor);
        Steps value = {0};
        ok = job_add_piece(&value, job, factor, problem->question, 1);
        if (!affine) steps_transform(&value, -1, origin);
        steps_transform(&value, space_sign, 0);
        steps_multiply(&product, &value);
    }
    if (!affine) steps_transform(&product, -1, holds_at_origin(s));
    steps_add(sum, &product, 1);
    flint_free(groups);
    return ok;
}

const Route PRODUCT_ROUTE = {"product", ROUTE_SPLIT, BY_REDUCING, is_product, NULL, run_product};

static slong find_inequation(const System *s) {
    for (slong i = 0; i < s->formula.count; i++)
        if (s->formula.parts[i].signs == SIGNS_NE) return i;
    return -1;
}

static bool has_sides(const Problem *problem) {
    return problem->question == ASK_CHI && find_inequation(&problem->system) >= 0;
}

/* P != 0 makes the set a disjoint union of two pieces, each open and closed in it. */
static bool run_sides(Steps *sum, Job *job, const Problem *problem) {
    const slong part = find_inequation(&problem->system);
    job_note(job, "the sides of an inequation");
    bool ok = true;
    for (int side = -1; ok && side <= 1; side += 2) {
        System piece = system_copy(&problem->system);
        piece.formula.parts[part].signs = sign_bit(side);
        ok = job_add_piece(sum, job, piece, ASK_CHI, 1);
    }
    return ok;
}

const Route SIDES_ROUTE = {"sides", ROUTE_SPLIT, BY_ANY, has_sides, NULL, run_sides};

/* A constraint that fails exactly on the zeros of a semidefinite form. */
static slong find_removed_subspace(const System *s) {
    for (slong i = 0; i < s->formula.count; i++) {
        const Formula *part = s->formula.parts + i;
        if (part->kind != FORMULA_ATOM || (part->signs & SIGN_ZERO) || !is_fixed(s, part->form, 0) ||
            matrix_is_plainly_indefinite(system_form(s, part->form)))
            continue;
        const Inertia inertia = matrix_inertia(system_form(s, part->form));
        const int taken = (inertia.positive ? SIGN_POSITIVE : 0) | (inertia.negative ? SIGN_NEGATIVE : 0);
        if (taken != SIGNS_NE && (taken & part->signs)) return i;
    }
    return -1;
}

static bool lacks_subspace(const Problem *problem) {
    return problem->question == ASK_BOREL_MOORE && problem->system.n > 3 &&
           find_removed_subspace(&problem->system) >= 0;
}

static bool run_subspace(Steps *sum, Job *job, const Problem *problem) {
    const slong part = find_removed_subspace(&problem->system);
    System rest = system_copy(&problem->system);
    rest.formula.parts[part].signs = SIGNS_ANY;
    job_note(job, "a subspace taken away");
    if (job_add_section(sum, job, &rest, system_form(&rest, rest.formula.parts[part].form), ASK_BOREL_MOORE,
                        -1))
        return job_add_piece(sum, job, rest, ASK_BOREL_MOORE, 1);
    system_clear(&rest);
    return false;
}

const Route SUBSPACE_ROUTE = {"subspace", ROUTE_SPLIT, BY_REDUCING, lacks_subspace, NULL, run_subspace};

static bool has_split_equation(const Problem *problem) {
    fmpz_mat_t factors;
    fmpz_mat_init(factors, 0, 0);
    const bool found = problem->system.count > 2 && find_split_equation(factors, &problem->system);
    fmpz_mat_clear(factors);
    return found;
}

static bool run_hyperplanes(Steps *sum, Job *job, const Problem *problem) {
    fmpz_mat_t factors;
    fmpz_mat_init(factors, 0, 0);
    find_split_equation(factors, &problem->system);
    job_note(job, "equations that factor");
    bool ok = true;
    for (slong piece = 0; ok && piece < 3; piece++) {
        const bool both = piece == 2;
        fmpz_mat_t rows;
        fmpz_mat_window_init(rows, factors, both ? 0 : piece, 0, both ? 2 : piece + 1, factors->c);
        ok = job_add_section(sum, job, &problem->system, rows, problem->question, both ? -1 : 1);
        fmpz_mat_window_clear(rows);
    }
    fmpz_mat_clear(factors);
    return ok;
}

const Route HYPERPLANES_ROUTE = {"hyperplanes",      ROUTE_SPLIT, BY_REDUCING,
                                 has_split_equation, NULL,        run_hyperplanes};

enum { MOST_SLOPE_FORMS = 12 };

static bool has_common_slope(const Problem *problem) {
    const System *s = &problem->system;
    fmpz_mat_t slope;
    fmpz_mat_init(slope, 0, 0);
    const bool found = problem->question == ASK_BOREL_MOORE && s->count > 2 && s->count <= MOST_SLOPE_FORMS &&
                       find_common_slope(slope, NULL, s);
    fmpz_mat_clear(slope);
    return found;
}

static bool run_common_slope(Steps *sum, Job *job, const Problem *problem) {
    System straight = {0};
    fmpz_mat_t slope;
    fmpz_mat_init(slope, 0, 0);
    find_common_slope(slope, &straight, &problem->system);
    job_note(job, "a variable with one slope");
    const bool ok = job_add_piece(sum, job, system_copy(&straight), ASK_BOREL_MOORE, 1) &&
                    job_add_section(sum, job, &straight, slope, ASK_BOREL_MOORE, -1) &&
                    job_add_section(sum, job, &problem->system, slope, ASK_BOREL_MOORE, 1);
    system_clear(&straight);
    fmpz_mat_clear(slope);
    return ok;
}

const Route SLOPE_ROUTE = {"slope",          ROUTE_SPLIT, BY_AUTO | BY_PENCIL,
                           has_common_slope, NULL,        run_common_slope};
