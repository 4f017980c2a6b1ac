/* The complex on which the stacks stand: the chart itself in affine space, and on a sphere the chart, its
 * antipodal image and the equator w = 0 between them. */
#pragma once

#include "adjacency/position.h"

typedef enum { BASE_CHART, BASE_EQUATOR, BASE_POLE } BaseCellKind;

/* A cell of the base complex has the stack of a cell of the chart. On the equator that is the one that ends
 * in it as x tends to plus infinity, and at the pole (0, 0, 1) the topmost of those. */
typedef struct {
    BaseCellKind kind;
    slong chart_cell;
    bool opposite; /* it is the antipodal image of such a cell, and its stack is upside down */
} BaseCell;

/* On a sphere, cells 2 i and 2 i + 1 are antipodal. */
typedef struct {
    Complex complex;
    BaseCell *cells;
} BaseComplex;

void base_complex_init(BaseComplex *base, const Position *p);
void base_complex_clear(BaseComplex *base);
