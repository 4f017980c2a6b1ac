/* Where the sections over a cell of the chart end, over a cell in its closure. The factors are monic in the
 * vertical variable, so each root has a limit, which is a root of the same factor. */
#pragma once

#include "adjacency/stack.h"

/* Of a root of one factor, counted upwards, if the multiplicities tell it (A4); otherwise -1. With
 * ORDER_REVERSED the vertical variable changes its sign on the way. */
typedef enum { ORDER_KEPT, ORDER_REVERSED } RootOrder;
slong root_limit_by_counting(const CellStack *from, const CellStack *to, Branch root, RootOrder order);

/* The same in every case, for cells of the plane whose dimensions differ by one (A8). It moves the cursor. */
slong root_limit_by_separators(Plane *plane, slong cell, slong face, Branch root);
