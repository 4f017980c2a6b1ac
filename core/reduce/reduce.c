#include "reduce/reduce.h"

#include "reduce/symmetry.h"

static const struct {
    const Reduction *reduction;
    Effort effort;
} TABLE[] = {
    {&LINEAR_EQUATIONS, EFFORT_SLIGHT},       {&IRRATIONAL_EQUATIONS, EFFORT_SLIGHT},
    {&SEMIDEFINITE_FORMS, EFFORT_SLIGHT},     {&SPAN_OF_EQUATIONS, EFFORT_SLIGHT},
    {&LINEAR_INEQUALITIES, EFFORT_SLIGHT},    {&LINEAR_INEQUATIONS, EFFORT_SLIGHT},
    {&COMMON_KERNEL, EFFORT_ELIMINATION},     {&LINEAR_GRAPH, EFFORT_ELIMINATION},
    {&LINEAR_PROJECTION, EFFORT_ELIMINATION},
};

const char *reduce_once(Problem *problem, Effort effort) {
    for (size_t i = 0; i < sizeof TABLE / sizeof *TABLE; i++) {
        const Reduction *reduction = TABLE[i].reduction;
        if (TABLE[i].effort == effort && (reduction->keeps & (int)problem->question) &&
            reduction->apply(problem))
            return reduction->name;
    }
    return NULL;
}

void reduce_by_list(Problem *problem, const Reduction *const *reductions) {
    system_normalise(&problem->system);
    for (const Reduction *const *next = reductions; *next && problem->system.count;) {
        if (!(*next++)->apply(problem)) continue;
        system_normalise(&problem->system);
        next = reductions;
    }
}

const char *reduce_by_symmetry(Problem *problem) {
    static const SymmetryReduction *const reductions[] = {&CIRCLE_ACTION, &SCALING, NULL};
    const char *name = NULL;
    Symmetries symmetries;
    symmetries_init(&symmetries, &problem->system);
    for (const SymmetryReduction *const *r = reductions; !name && symmetries.basis->r && *r; r++)
        if (((*r)->keeps & (int)problem->question) && (*r)->apply(problem, &symmetries)) name = (*r)->name;
    symmetries_clear(&symmetries);
    return name;
}
