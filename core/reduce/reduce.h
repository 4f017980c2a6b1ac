/* The tables of reductions. */
#pragma once

#include "reduce/reduction.h"

typedef enum {
    REDUCTIONS_CHEAP,  /* about the cost of reading the system */
    REDUCTIONS_COSTLY, /* exact elimination on its matrices, or an optimisation */
} ReductionCost;

/* Applies the first reduction of that cost which keeps the problem's question, and gives its name; or
 * NULL, if none applies. The system must be normalised, and is to be normalised again. */
const char *reduce_once(Problem *problem, ReductionCost cost);

/* The same for the reductions that search the system's symmetries, in time n^6. */
const char *reduce_by_symmetry(Problem *problem);

/* Normalises, and applies those of a list that ends with NULL, until none applies or no form is left. */
void reduce_by_list(Problem *problem, const Reduction *const *reductions);
