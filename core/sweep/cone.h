/* Quadratic constraints within a polyhedral cone. The linear ones add no dimension to the search: the
 * count is repeated on each face. */
#pragma once

#include "sweep/search.h"

enum { MAX_SWEEP_LINEAR = 16 };

/* {x on the sphere : a . x <= 0 for each row a of `normals`, and each form <= 0}. It owns its matrices. */
typedef struct {
    slong n, count;
    fmpz_mat_struct *forms;
    fmpz_mat_t normals;
} Cone;

void cone_init(Cone *cone, slong n, slong forms, slong normals);
void cone_clear(Cone *cone);

/* Passes to the subspace where the normals in the mask vanish, and drops them. */
void cone_restrict(Cone *cone, uint64_t mask);
/* The mask of some normals that vanish on the whole cone; 0 if it has an interior. */
uint64_t cone_flat_normals(const Cone *cone);

/* chi of a cone with an interior and at least one normal. */
bool cone_euler(slong *chi, const Cone *cone, uint64_t seed, Budget *budget);
