/* The blocks of a family of symmetric matrices: those that show, and those that the coordinates hide. */
#pragma once

#include "base/base.h"

/* The classes of coordinates that non-zero entries connect, as a partition. */
slong *blocks_visible(const fmpz_mat_struct *matrices, slong width);

/* Looks for a basis in which a family without common kernel falls into visible blocks, and if there
 * is one, changes the matrices to it. */
bool blocks_uncover(fmpz_mat_struct *matrices, slong width);
