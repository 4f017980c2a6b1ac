/* What can be proved about one box of weights from an eigendecomposition at its centre. */
#pragma once

#include "sweep/search.h"

/* Weight `fixed` is 1. Boxes have disjoint interiors and a point counts only inside one, so none
 * counts twice. */
typedef struct {
    double low[MAX_SWEEP_FORMS], high[MAX_SWEEP_FORMS];
    slong fixed;
} Box;

/* Every point of the box is in `count` or in a child. The children last until the next call. */
typedef struct {
    slong count;
    const Box *children;
    slong child_count;
    bool failed;
} Outcome;

typedef struct Workspace Workspace;

Workspace *workspace_new(const Search *search);
void workspace_free(Workspace *workspace);
Outcome box_examine(Workspace *workspace, const Box *box);
double box_width(const Box *box, slong weights);
