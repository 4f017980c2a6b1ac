/* Quadratic constraints within a polyhedral cone. The linear ones add no dimension to a search: it is
 * repeated on each face. */
#pragma once

#include "sweep/query.h"

/* The x on the sphere where each form has one of its signs, and a . x <= 0 for each row a of `normals`,
 * or < 0 for those in the mask `strict`. It owns its matrices. */
typedef struct {
    slong n, count;
    fmpz_mat_struct forms[MAX_SWEEP_FORMS];
    int signs[MAX_SWEEP_FORMS]; /* SIGNS_LE, SIGN_NEGATIVE or SIGN_ZERO */
    fmpz_mat_t normals;
    uint64_t strict;
    slong *shifts; /* powers of two that balance the variables, or NULL before cone_balance */
} Cone;

/* No forms yet, and normals that are zero. */
void cone_init(Cone *cone, slong n, slong normals);
/* All but the shifts. */
void cone_init_copy(Cone *copy, const Cone *cone);
void cone_clear(Cone *cone);
/* Appends a zero form. */
fmpz_mat_struct *cone_add_form(Cone *cone, int signs);
void cone_drop_form(Cone *cone, slong i);

/* Passes to the subspace where the normals in the mask vanish, and drops them. */
void cone_restrict(Cone *cone, uint64_t mask);
/* The mask of some normals that vanish on the whole closed cone; 0 if it has an interior. */
uint64_t cone_flat_normals(const Cone *cone);

/* The forms of a cone in the coordinates of one face, and the linear conditions there. A cone without
 * normals has one face, which borrows its forms. */
typedef struct {
    const Cone *cone;
    slong n;
    const fmpz_mat_struct *forms; /* larger than n by `multipliers` */
    slong multipliers;            /* for m below this, row n + m of M(w) times x is to be < 0 */
    fmpz_mat_t constraints;       /* rows a with a . x < 0 wanted */
    uint64_t vanishing;           /* the normals that vanish on it */
    fmpz_mat_t span;              /* its basis, before any change; empty without normals */
    fmpz_mat_struct *owned;
} Face;

/* For a cone with an interior. The faces are those of a simple cone infinitesimally near, each given by the
 * mask of its normals. False, with nothing to clear, if the mask is not a face. */
bool face_init(Face *face, const Cone *cone, uint64_t mask);
void face_clear(Face *face);
