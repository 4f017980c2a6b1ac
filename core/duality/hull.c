#include "duality/hull.h"

#include "algebra/lattice.h"
#include "cad/first_cell.h"
#include "reduce/combination.h"
#include "reduce/reduce.h"

/* More constraints than this make the cells of 3-space too slow for a side question. */
enum { MOST_FORMS_IN_SPACE = 7 };

/* These reductions only pass to subspaces. */
static void narrow(Problem *problem) {
    static const Reduction *const REDUCTIONS[] = {&LINEAR_EQUATIONS,         &SEMIDEFINITE_FORMS,
                                                  &SPAN_OF_EQUATIONS,        &LINEAR_INEQUALITIES,
                                                  &SEMIDEFINITE_COMBINATION, NULL};
    reduce_by_list(problem, REDUCTIONS);
}

static bool proved_empty(Problem *problem) {
    System *s = &problem->system;
    static const Reduction *const REDUCTIONS[] = {
        &LINEAR_EQUATIONS,    &SEMIDEFINITE_FORMS, &SPAN_OF_EQUATIONS,
        &LINEAR_INEQUALITIES, &LINEAR_INEQUATIONS, &COMMON_KERNEL,
        &LINEAR_GRAPH,        &LINEAR_PROJECTION,  NULL};
    reduce_by_list(problem, REDUCTIONS);
    if (!s->count || s->n > 4 || (s->n > 3 && s->count > MOST_FORMS_IN_SPACE))
        return formula_is_false(&s->formula);
    CellQuery query = {0};
    Error ignored;
    return find_cell(&query, s, &ignored) && query.dimension < 0;
}

bool real_hull(fmpz_mat_t basis, System s) {
    Problem problem CLEARED_BY(problem_clear) = problem_new(s, ASK_EMPTINESS);
    matrix_reset(basis, s.n, s.n);
    fmpz_mat_one(basis);
    narrow(&problem);
    for (slong i = 0; i < problem.move_count; i++) matrix_multiply(basis, basis, problem.moves[i].basis);
    const bool empty = proved_empty(&problem);
    return !empty;
}

void span_equations(fmpz_mat_t rows, const fmpz_mat_t columns) {
    fmpz_mat_t kernel;
    fmpz_mat_init(kernel, 0, 0);
    matrix_transpose_into(kernel, columns);
    matrix_kernel(kernel, kernel);
    matrix_transpose_into(rows, kernel);
    lattice_shorten_rows(rows);
    fmpz_mat_clear(kernel);
}

bool annuls_span(const fmpz_mat_t rows, const fmpz_mat_t columns) {
    fmpz_mat_t product;
    fmpz_mat_init(product, 0, 0);
    matrix_multiply(product, rows, columns);
    const bool annuls = fmpz_mat_is_zero(product);
    fmpz_mat_clear(product);
    return annuls;
}
