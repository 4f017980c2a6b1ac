/* Coordinates in which the forms of a cone are far from having a common kernel. Skewed or badly scaled ones
 * make a regular system look nearly singular. Any invertible change keeps the set, so this only proposes. */
#pragma once

#include "sweep/cone.h"

/* Proposes powers of two that balance the variables. */
typedef void ShiftRule(slong *shifts, const fmpz_mat_struct *forms, slong count, slong n);

/* Sets the cone's shifts, and may change its coordinates. Beyond the shifts, a change has a condition number
 * below 2^30, as S27 needs. */
void cone_balance(Cone *cone, ShiftRule *rule);

/* For one face: a change of its basis, unless that is empty, and then shifts. */
typedef struct {
    fmpz_mat_t change;
    slong *shifts;
} FaceBasis;

/* For a face of a balanced cone. The shifts give its basis vectors lengths near 1, so that a form that is
 * small on the face stays small. */
void face_basis_init(FaceBasis *basis, const Face *face);
void face_basis_clear(FaceBasis *basis);
/* Makes the change, in that face or in the same one of a cone with the same normals. */
void face_adopt(Face *face, const FaceBasis *basis);
