/* The routes for constraints that fall into groups in independent directions. The set is the product of the
 * groups' sets; on the sphere, its cone is the product of theirs. */
#include "reduce/product.h"
#include "base/partition.h"
#include "reduce/forms.h"
#include "solve/route.h"
#include "solve/solve.h"

static bool is_product(const Problem *problem) {
    const System *s = &problem->system;
    if (s->space == SPACE_PROJECTIVE || (s->space == SPACE_SPHERE && problem->question == ASK_CHI))
        return false;
    slong *groups = independent_groups(s);
    const bool splits = partition_count(groups, s->formula.count) > 1;
    flint_free(groups);
    return splits;
}

/* Both characteristics multiply. Each factor is left in the whole space, which costs chi_bm a sign. On the
 * sphere, chi_bm(cone) = [origin] - chi_bm(set). */
static bool run_product(Answer *sum, Job *job, const Problem *problem) {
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
        Answer value = {0};
        ok = add_piece(&value, job, factor, problem->question, 1);
        if (!affine) steps_transform(&value.chi, -1, origin);
        steps_transform(&value.chi, space_sign, 0);
        steps_multiply(&product, &value.chi);
    }
    if (!affine) steps_transform(&product, -1, holds_at_origin(s));
    steps_add(&sum->chi, &product, 1);
    flint_free(groups);
    return ok;
}

const Route PRODUCT_ROUTE = {.name = "product",
                             .questions = ASK_CHARACTERISTIC,
                             .kind = ROUTE_SPLIT,
                             .methods = BY_PENCIL | BY_SWEEP,
                             .applies = is_product,
                             .run = run_product};

/* Each group in a subspace of its own: in affine space, one through the origin. */
typedef struct {
    System *systems;
    fmpz_mat_struct *bases;
    slong count;
} ProductFactors;

/* The directions in which the other groups' forms do not change; in affine space, after the origin. */
static void own_directions(fmpz_mat_t basis, const System *s, slong *groups, slong group) {
    const slong first = s->space == SPACE_AFFINE;
    bool *used = NEW(bool, s->count);
    fmpz_mat_struct *work = matrices_new(2, 0), *kernel = work + 1;
    for (slong i = 0; i < s->formula.count; i++)
        if (partition_find(groups, i) != group) formula_mark_forms(used, s->formula.parts + i);
    stack_rows(work, s, used, 0);
    matrix_kernel(kernel, work);
    matrix_reset(basis, s->n, first + kernel->c);
    if (first) fmpz_one(AT(basis, 0, 0));
    for (slong i = 0; kernel->c && i < kernel->r; i++)
        _fmpz_vec_set(AT(basis, first + i, first), AT(kernel, i, 0), kernel->c);
    matrices_free(work, 2);
    flint_free(used);
}

/* Returns whether the subspaces fill the space, as they do unless the forms have a common kernel. */
static bool factors_init(ProductFactors *factors, const System *s) {
    slong *groups = independent_groups(s);
    const slong count = partition_count(groups, s->formula.count), first = s->space == SPACE_AFFINE;
    *factors = (ProductFactors){.systems = NEW(System, count), .bases = matrices_new(count, 0)};
    slong dimensions = 0;
    for (slong group = 0; group < s->formula.count; group++) {
        if (partition_find(groups, group) != group) continue;
        System *factor = factors->systems + factors->count;
        own_directions(factors->bases + factors->count, s, groups, group);
        *factor = group_system(s, groups, group);
        system_normalise(factor);
        system_restrict(factor, factors->bases + factors->count++);
        dimensions += factor->n - first;
    }
    flint_free(groups);
    return dimensions == s->n - first;
}

static void factors_clear(ProductFactors *factors) {
    for (slong i = 0; i < factors->count; i++) system_clear(factors->systems + i);
    flint_free(factors->systems);
    matrices_free(factors->bases, factors->count);
}

static Answer solve_factor(const Answer *product, Job *job, const System *factor) {
    Answer answer = answer_new(product->question);
    answer.degrees = product->degrees;
    solve_piece(&answer, job, problem_new(system_copy(factor), product->question));
    return answer;
}

/* A cone that holds the origin is contractible, and need give no other point. */
static bool is_needed(const System *factor) {
    return factor->space == SPACE_AFFINE || !holds_at_origin(factor);
}

/* Each needed factor must have a point; if none is needed, any one will do. `product` starts as empty. */
static void find_in_factors(Answer *product, Job *job, const ProductFactors *factors) {
    slong needed = 0, found = 0, empty = 0;
    for (slong i = 0; i < factors->count; i++) {
        if (!is_needed(factors->systems + i)) continue;
        if (quick_emptiness(factors->systems + i) == VERDICT_EMPTY) return;
        needed++;
    }
    for (slong i = 0; i < factors->count && !(needed ? empty : found); i++) {
        if (needed && !is_needed(factors->systems + i)) continue;
        Answer factor = solve_factor(product, job, factors->systems + i);
        empty += answer_verdict(&factor) == VERDICT_EMPTY;
        found += answer_verdict(&factor) == VERDICT_INHABITED && answer_is_settled(&factor);
        if (factor.point) witness_lift(factor.point, factors->bases + i);
        if (factor.point && product->point)
            witness_add(product->point, factor.point, factors->systems->space);
        answer_unite(product, &factor);
    }
    const bool inhabited = found == FLINT_MAX(needed, 1);
    if (!inhabited) answer_clear(product);
    product->dimension = (Range){inhabited ? 0 : -1, empty == (needed ? 1 : factors->count) ? -1 : WORD_MAX};
}

/* Adds the dimension of a factor, or on the sphere of its cone, to that of the factors before it. */
static slong add_factor(slong sum, slong dimension, const System *factor) {
    const bool cone = factor->space != SPACE_AFFINE;
    if (sum < 0 || (dimension < 0 && !(cone && holds_at_origin(factor)))) return -1;
    return sum + dimension + cone;
}

static Range measure_factors(const Answer *product, Job *job, const ProductFactors *factors) {
    Range sum = {0, 0};
    for (slong i = 0; i < factors->count && sum.high >= 0; i++) {
        const System *system = factors->systems + i;
        Answer factor = solve_factor(product, job, system);
        sum.low = add_factor(sum.low, factor.dimension.low, system);
        sum.high = add_factor(sum.high, factor.dimension.high, system);
        answer_clear(&factor);
    }
    if (factors->systems->space == SPACE_AFFINE) return sum;
    return (Range){FLINT_MAX(sum.low - 1, -1), FLINT_MAX(sum.high - 1, -1)};
}

/* If no factor is needed, the set is their join. Otherwise it has the type of the product of those
 * that are. */
static BettiBounds betti_of_factors(const Answer *product, Job *job, const ProductFactors *factors) {
    bool join = true;
    for (slong i = 0; i < factors->count; i++) join &= !is_needed(factors->systems + i);
    BettiBounds total = join ? betti_bounds_new(0) : betti_of_point();
    for (slong i = 0; i < factors->count && (join || !betti_proves_empty(&total)); i++) {
        if (!join && !is_needed(factors->systems + i)) continue;
        Answer factor = solve_factor(product, job, factors->systems + i);
        total = join ? betti_of_join(total, factor.betti) : betti_of_product(total, factor.betti);
        factor.betti = (BettiBounds){0};
        answer_clear(&factor);
    }
    return total;
}

static bool run_factors(Answer *product, Job *job, const Problem *problem) {
    ProductFactors factors CLEARED_BY(factors_clear);
    const bool ok = factors_init(&factors, &problem->system) ||
                    fail(job->error, "internal error: factors with a common kernel");
    job_note(job, "constraints in disjoint variables");
    if (ok && problem->question == ASK_DIMENSION)
        product->dimension = measure_factors(product, job, &factors);
    else if (ok && problem->question == ASK_HOMOTOPY)
        product->betti = betti_of_factors(product, job, &factors);
    else if (ok) find_in_factors(product, job, &factors);
    return ok;
}

const Route FACTORS_ROUTE = {.name = "product",
                             .questions = ASK_ANYTHING & ~ASK_CHARACTERISTIC,
                             .kind = ROUTE_SPLIT,
                             .applies = is_product,
                             .run = run_factors};
