/* Polyhedral cones {x : a . x <= 0 for each row a of `normals`}, exactly, by cddlib. That library keeps
 * global state, so these functions are for one thread at a time. */
#pragma once

#include "algebra/matrix.h"

/* Whether the cone has a point with a . x < 0 for each row marked strict. If so it is stored in `point`,
 * unless that is NULL. A failure of the library gives neither answer. */
typedef enum { LP_INFEASIBLE, LP_FEASIBLE, LP_FAILED } Feasibility;
Feasibility polyhedron_point(fmpz *point, const fmpz_mat_t normals, const bool *strict);

/* A point of the relative interior: a . x = 0 there only if that holds on the whole cone. */
bool polyhedron_interior(fmpz *point, const fmpz_mat_t normals);

/* Rows whose positive hull, plus the kernel of the normals, is the cone. None is redundant. */
bool polyhedron_rays(fmpz_mat_t rays, const fmpz_mat_t normals);
