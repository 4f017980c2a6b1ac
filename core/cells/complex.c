#include "cells/complex.h"

#include "algebra/partition.h"

void complex_clear(Complex *complex) {
    for (slong i = 0; i < complex->count; i++) flint_free(complex->cells[i].faces);
    flint_free(complex->cells);
    *complex = (Complex){0};
}

slong complex_add(Complex *complex, int dimension) {
    PUSH(complex->cells, complex->count)->dimension = dimension;
    return complex->count - 1;
}

void complex_attach(Complex *complex, slong cell, slong face) {
    ComplexCell *whole = complex->cells + cell;
    *PUSH(whole->faces, whole->face_count) = face;
}

slong complex_components(slong *labels, const Complex *complex, const bool *chosen) {
    slong *parents = partition_new(complex->count);
    for (slong i = 0; i < complex->count; i++) {
        const ComplexCell *cell = complex->cells + i;
        for (slong j = 0; chosen[i] && j < cell->face_count; j++)
            if (chosen[cell->faces[j]]) partition_join(parents, i, cell->faces[j]);
    }
    slong count = 0;
    for (slong i = 0; i < complex->count; i++) {
        const slong least = partition_find(parents, i);
        labels[i] = !chosen[i] ? -1 : least == i ? count++ : labels[least];
    }
    flint_free(parents);
    return count;
}

/* The union retracts to the complex of chains of chosen cells. The chains that end in a cell count with
 * signs to 1 minus the count of those that end in its faces. */
slong complex_euler(const Complex *complex, const bool *chosen) {
    slong *chains = NEW(slong, complex->count);
    slong sum = 0;
    for (int dimension = 0, top = 0; dimension <= top; dimension++)
        for (slong i = 0; i < complex->count; i++) {
            const ComplexCell *cell = complex->cells + i;
            top = FLINT_MAX(top, cell->dimension);
            if (!chosen[i] || cell->dimension != dimension) continue;
            chains[i] = 1;
            for (slong j = 0; j < cell->face_count; j++) chains[i] -= chains[cell->faces[j]];
            sum += chains[i];
        }
    flint_free(chains);
    return sum;
}
