/* The cells over one stratum of the chart. Their places are numbered upwards: 2 i + 1 is section i. */
#pragma once

#include "adjacency/position.h"

typedef struct {
    slong section, multiplicity;
} StackRoot;

typedef struct {
    bool whole; /* the chart settles the formula, and the vertical lines are not cut */
    slong sections;
    Branch *root_on;   /* for each section, a root that it is */
    StackRoot *roots;  /* the distinct real ones of each factor in turn, upwards */
    slong *first_root; /* of each factor, and one past the last */
    bool *member;      /* for each place */
} CellStack;

/* For a stack that is not whole. */
static inline const StackRoot *stack_roots(const CellStack *stack, slong factor) {
    return stack->roots + stack->first_root[factor];
}
static inline slong stack_root_count(const CellStack *stack, slong factor) {
    return stack->first_root[factor + 1] - stack->first_root[factor];
}

/* Where the chart shows that a stack misses the set, it may stay whole. Without a vertical variable it
 * does. */
typedef enum { CUT_WHERE_NEEDED, CUT_EVERYWHERE } Cutting;

void cell_stack_init(CellStack *stack, Position *p, slong chart_cell, Cutting cutting);
void cell_stack_clear(CellStack *stack);

/* Initialises `point` to the sample of a place, with the parameter and w before its coordinates. Without a
 * vertical variable it is the sample of the chart. */
void cell_stack_sample(Point *point, Position *p, slong chart_cell, slong place);
