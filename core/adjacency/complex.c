#include "adjacency/complex.h"

#include "base/partition.h"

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
