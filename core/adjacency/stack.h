/* The cells over one stratum of the chart. Their places are numbered upwards: 2 i + 1 is section i. */
#pragma once

#include "adjacency/position.h"

/* A factor has at most two roots on a vertical line. Root 2 f is the lower one of factor f, and root 2 f + 1
 * its upper one; where there is only one, it has both names. */
typedef struct {
    bool whole; /* the chart settles the formula, and the vertical lines are not cut */
    slong sections;
    slong *root_on;    /* for each section, a root that it is */
    slong *section_of; /* for each root; -1 if it is not real */
    bool *member;      /* for each place */
} CellStack;

/* Where the chart shows that a stack misses the set, it may stay whole. Without a vertical variable it
 * does. */
typedef enum { CUT_WHERE_NEEDED, CUT_EVERYWHERE } Cutting;

void cell_stack_init(CellStack *stack, Position *p, slong chart_cell, Cutting cutting);
void cell_stack_clear(CellStack *stack);

/* Initialises `point` to the sample of a section, with the parameter and w before its coordinates. Without a
 * vertical variable it is the sample of the chart. */
void cell_stack_sample(Point *point, Position *p, slong chart_cell, slong place);
