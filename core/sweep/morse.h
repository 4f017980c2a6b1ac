/* chi{P_1 <= 0, ..., P_l <= 0} on the sphere, or within a polyhedral cone, by adding one constraint at
 * a time. Passing from X_(j-1) to X_j removes a cell for each critical point of P_j / |P_(j-1)| on the
 * part of X_(j-1) where P_j > 0. Success also proves that the constraints are transversal. */
#pragma once

#include "sweep/search.h"

/* Exact forms in the coordinates of one face of the cone, and the linear conditions there. */
typedef struct {
    slong n, count;
    const fmpz_mat_struct *forms;       /* may be larger than n: the rest is for `multipliers` */
    const fmpz_mat_struct *constraints; /* rows a with a . x < 0 wanted; or NULL */
    slong multipliers;                  /* for m below this, row n + m of M(w) times x is to be < 0 */
} Face;

/* Adds the critical points of every step after the first form. `seed` varies the arbitrary scales. */
bool morse_count(slong *sum, const Face *face, uint64_t seed, Budget *budget);

/* Proves only that the constraints are transversal: no w >= 0 and x in the set with M(w) x = 0 and
 * w_i P_i(x) = 0. */
bool morse_transversal(const fmpz_mat_struct *forms, slong count, Budget *budget);
