/* A cylindrical decomposition that stops at the first cell that will do. */
#pragma once

#include "numbers/field_point.h"
#include "sets/system.h"

/* Looks for a cell of the set of dimension `least` or more. It stops at one of dimension `enough`; otherwise
 * it gives a highest one. For a sample, the system must have no infinitesimal. */
typedef struct {
    slong least, enough;
    FieldPoint *sample; /* unless NULL, it gets a point of the cell: a rational one in full dimension */
    slong dimension;    /* of the cell, or -1 */
} CellQuery;

/* In any space. The parameter, if any, is not a real one. */
bool find_cell(CellQuery *query, const System *s, Error *error);
