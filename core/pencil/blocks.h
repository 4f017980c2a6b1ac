/* A family of symmetric matrices as an orthogonal sum of smaller ones. Inertia adds over the sum. */
#pragma once

#include "algebra/base.h"

typedef struct {
    fmpz_mat_struct *matrices; /* one for each of the family, all scaled alike */
    slong size, multiplicity;
} Block;

typedef struct {
    Block *items;
    slong count, width; /* `width` is the number of matrices in the family */
} Blocks;

/* Equal blocks are listed once. The common kernel is a zero block of size 1. The split is always
 * correct, and usually the finest over Q apart from repeated blocks of size above 1. */
Blocks blocks_split(const fmpz_mat_struct *matrices, slong width, slong n);
void blocks_clear(Blocks *blocks);

/* Looks for a basis in which a family without common kernel falls into visible blocks, and if there
 * is one, changes the matrices to it. */
bool blocks_uncover(fmpz_mat_struct *matrices, slong width);
/* The classes of coordinates that non-zero entries connect, as a partition. */
slong *blocks_visible(const fmpz_mat_struct *matrices, slong width);
