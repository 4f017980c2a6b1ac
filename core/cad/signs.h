/* The paper's first algorithm: the realisable sign conditions of a family of polynomials on an
 * algebraic set, each with its Borel-Moore Euler characteristic. */
#pragma once

#include "cad/integrate.h"

typedef struct {
    signed char *signs;
    slong chi_bm, dimension;
    Algebraics sample; /* in a cell of that dimension; a coordinate for each variable */
} SignCondition;

typedef struct {
    slong condition, dimension;
    Algebraics sample;
} SignCell;

typedef enum { KEEP_COUNTS, KEEP_SAMPLES, KEEP_CELLS } Keep;

/* Starts as {width, keep}, where `width` is the number of polynomials. */
typedef struct {
    slong width;
    Keep keep;
    SignCondition *conditions;
    SignCell *cells; /* with KEEP_CELLS: all of them, each decomposition's in decreasing order */
    slong count, cell_count;
} SignTable;

/* Adds to the table the conditions on the zeros of `on` (or everywhere, if it is NULL), within the
 * domain of an empty decomposition. Dimensions and samples leave out its infinitesimals. */
bool sign_conditions(SignTable *table, Cad *cad, const Mpoly *polys, const Mpoly *on, Error *error);
void sign_table_clear(SignTable *table);
