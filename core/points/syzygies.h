/* Equations that outnumber their codimension, as those of a Grassmannian do, have no regular zero. But an
 * identity sum L_j Q_j = 0 with linear L_j gives one equation from the others, wherever its L_j is not 0. */
#pragma once

#include "points/witness.h"

/* Column c of `basis` is an identity: its rows j * n to j * n + n - 1 hold the L of form forms[j]. */
typedef struct {
    slong *forms, count;
    fmpz_mat_t basis;
} Syzygies;

/* Of the forms whose `signs` are SIGN_ZERO. A large system is given none. */
void syzygies_init(Syzygies *z, const System *s, const int *signs);
void syzygies_clear(Syzygies *z);

/* Whether, near the point, all those forms are proved to vanish wherever the ones in `chosen` do. */
bool syzygies_imply_rest(const Syzygies *z, Witness *w, const slong *chosen, slong chosen_count,
                         slong precision);
