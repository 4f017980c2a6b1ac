/* A cylindrical decomposition that stops at the first cell that will do. */
#pragma once

#include "numbers/algebraic.h"
#include "sets/system.h"

/* Looks for a cell of the set of dimension `least` or more. It stops at one of dimension `enough`; otherwise
 * it gives a highest one. With `wants_sample`, the system must have no infinitesimal. */
typedef struct {
    slong least, enough;
    bool wants_sample;
    slong dimension;   /* of the cell, or -1 */
    Algebraics sample; /* homogeneous, and rational in a cell of full dimension; the caller's to clear */
} CellQuery;

/* In any space. The parameter, if any, is not a real one. */
bool find_cell(CellQuery *query, const System *s, Error *error);
