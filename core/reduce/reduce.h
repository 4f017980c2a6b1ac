/* The table of reductions. */
#pragma once

#include "reduce/reduction.h"

typedef enum {
    EFFORT_SLIGHT,      /* about that of reading the system */
    EFFORT_ELIMINATION, /* exact elimination on its matrices */
} Effort;

/* Applies the first reduction of that effort which keeps the problem's question, and gives its name; or
 * NULL, if none applies. The system must be normalised, and is to be normalised again. */
const char *reduce_once(Problem *problem, Effort effort);

/* Normalises, and applies those of a list that ends with NULL, until none applies or no form is left. */
void reduce_by_list(Problem *problem, const Reduction *const *reductions);

/* The same as reduce_once, for the reductions that search the system's symmetries, in time n^6. */
const char *reduce_by_symmetry(Problem *problem);
