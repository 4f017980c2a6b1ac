/* The face poset of a regular cell complex. Cells at infinity are left out. */
#pragma once

#include "base/base.h"

typedef struct {
    int dimension;
    bool unbounded;
    slong *faces, face_count; /* every other cell in its closure, once */
} ComplexCell;

/* {0} is the empty complex. */
typedef struct {
    ComplexCell *cells;
    slong count;
} Complex;

void complex_clear(Complex *complex);
/* Returns the number of the new cell. */
slong complex_add(Complex *complex, int dimension);
void complex_attach(Complex *complex, slong cell, slong face);

/* Numbers the connected components of the union of the chosen cells from 0, and gives the other cells -1.
 * Returns how many there are. */
slong complex_components(slong *labels, const Complex *complex, const bool *chosen);
