/* A family of symmetric matrices as an orthogonal sum of smaller ones. Inertia adds over the sum. */
#pragma once

#include "algebra/inertia.h"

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
/* The same, without the search for blocks that the coordinates hide. */
Blocks blocks_split_visibly(const fmpz_mat_struct *matrices, slong width, slong n);
void blocks_clear(Blocks *blocks);

/* Adds the inertia of all copies of a block, given that of one. */
static inline void inertia_add_block(Inertia *sum, Inertia one, const Block *block) {
    sum->positive += block->multiplicity * one.positive;
    sum->negative += block->multiplicity * one.negative;
    sum->zero += block->multiplicity * one.zero;
}
