/* The faces of a polyhedral cone, at a cost that follows their number. */
#pragma once

#include "algebra/matrix.h"

/* A non-empty face. Bit i of a set is bit i % FLINT_BITS of its word i / FLINT_BITS. */
typedef struct {
    ulong *rays;  /* those that it holds */
    ulong *tight; /* the normals that vanish on it */
} PolyhedronFace;

/* The cone is the kernel of the normals plus the positive hull of the rays. */
typedef struct {
    fmpz_mat_t rays; /* as rows */
    PolyhedronFace *faces;
    slong count;
} FaceLattice;

static inline bool bits_have(const ulong *set, slong i) { return set[i / FLINT_BITS] >> i % FLINT_BITS & 1; }
static inline void bits_add(ulong *set, slong i) { set[i / FLINT_BITS] |= UWORD(1) << i % FLINT_BITS; }

/* The whole cone comes first. It fails beyond `most` faces. The lattice is to be cleared either way. */
bool face_lattice_init(FaceLattice *lattice, const fmpz_mat_t normals, slong most);
void face_lattice_clear(FaceLattice *lattice);
/* The normals that vanish on a face. */
void face_normals(fmpz_mat_t rows, const PolyhedronFace *face, const fmpz_mat_t normals);
