/* One quadratic form on a polyhedral cone, exactly, at the cost of the faces that the cone has. */
#pragma once

#include "algebra/matrix.h"

/* chi_bm on the sphere of the whole cone, and of its parts where the form is <= 0 and >= 0. */
typedef struct {
    slong whole, below, above;
} ConeParts;

/* The cone has a . x <= 0 for each row a of `normals`, and a . x < 0 for those marked strict. */
bool cone_parts(ConeParts *parts, const fmpz_mat_t form, const fmpz_mat_t normals, const bool *strict,
                Error *error);

/* Every sign that cone_parts reads is that of a sum of products of minors. If the entries are integer
 * polynomials in eps whose coefficients' sizes sum to less than 2^bits, none of them changes for 0 < eps <=
 * 2^-result. */
slong cone_parts_precision(slong n, slong bits);
