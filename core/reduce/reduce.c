#include "reduce/reduce.h"

#include "reduce/combination.h"
#include "reduce/symmetry.h"

static const Reduction *const CHEAP[] = {&LINEAR_EQUATIONS,
                                         &IRRATIONAL_EQUATIONS,
                                         &SEMIDEFINITE_FORMS,
                                         &SPAN_OF_EQUATIONS,
                                         &LINEAR_INEQUALITIES,
                                         &LINEAR_INEQUATIONS,
                                         NULL};
static const Reduction *const COSTLY[] = {&COMMON_KERNEL, &LINEAR_GRAPH, &LINEAR_PROJECTION, NULL};

/* These only pass to a subspace. A search for a point is quicker than all the others, so there they count as
 * costly. */
static const Reduction *const TO_SUBSPACES[] = {&LINEAR_EQUATIONS, &SEMIDEFINITE_FORMS, &SPAN_OF_EQUATIONS,
                                                NULL};
static const Reduction *const AFTER_A_SEARCH[] = {
    &COMMON_KERNEL, &LINEAR_INEQUALITIES, &IRRATIONAL_EQUATIONS,     &LINEAR_INEQUATIONS,
    &LINEAR_GRAPH,  &LINEAR_PROJECTION,   &SEMIDEFINITE_COMBINATION, NULL};

static const char *apply_first(Problem *problem, const Reduction *const *reductions) {
    for (; *reductions && problem->system.n && problem->system.count; reductions++)
        if ((*reductions)->keeps & (int)problem->question && (*reductions)->apply(problem))
            return (*reductions)->name;
    return NULL;
}

/* Only a change of coordinates is sure to respect the antipodal map. */
static const char *reduce_projective(Problem *problem) {
    problem->system.space = SPACE_SPHERE;
    const char *name = apply_first(problem, TO_SUBSPACES);
    problem->system.space = SPACE_PROJECTIVE;
    return name;
}

const char *reduce_once(Problem *problem, ReductionCost cost) {
    const bool cheap = cost == REDUCTIONS_CHEAP;
    if (problem->system.space == SPACE_PROJECTIVE) return cheap ? reduce_projective(problem) : NULL;
    if (problem->question & (ASK_EMPTINESS | ASK_POINT))
        return apply_first(problem, cheap ? TO_SUBSPACES : AFTER_A_SEARCH);
    return apply_first(problem, cheap ? CHEAP : COSTLY);
}

void reduce_by_list(Problem *problem, const Reduction *const *reductions) {
    do system_normalise(&problem->system);
    while (apply_first(problem, reductions));
}

const char *reduce_by_symmetry(Problem *problem) {
    static const SymmetryReduction *const reductions[] = {&CIRCLE_ACTION, &SCALING, NULL};
    const char *name = NULL;
    Symmetries symmetries CLEARED_BY(symmetries_clear);
    symmetries_init(&symmetries, &problem->system);
    for (const SymmetryReduction *const *r = reductions; !name && symmetries.basis->r && *r; r++)
        if (((*r)->keeps & (int)problem->question) && (*r)->apply(problem, &symmetries)) name = (*r)->name;
    return name;
}
