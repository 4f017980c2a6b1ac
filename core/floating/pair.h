/* The inertia all along a pencil of two forms, from one generalised eigenproblem. In its basis both forms
 * are nearly block diagonal, with blocks of size 1 and 2, and only those two congruences are enclosed. */
#pragma once

#include "base/base.h"

/* From this size on, two forms are worth loading LAPACK for a generalised eigenproblem. */
enum { PAIR_SIZE = 24 };

/* The value of each form on a basis vector. */
typedef struct {
    double first, second;
} PairBlock;

typedef struct {
    slong n, real_count; /* the other blocks have size 2, and the inertia (1, 1) in every member */
    PairBlock *real;     /* scaled so that the larger value is about 1 in size */
    double error;        /* bounds the spectral norm of what the blocks leave of either form */
} FormPair;

/* Fails without LAPACK, and if a form is singular or nearly so. It is to be cleared either way.
 * `forms` are two symmetric matrices of one size. */
bool pair_init(FormPair *pair, const fmpz_mat_struct *forms);
/* The same for doubles within 4 roundings of the forms, whose entries are at most 1 or so. */
bool pair_init_rounded(FormPair *pair, const double *first, const double *second, slong n);
void pair_clear(FormPair *pair);

/* The arc from first_sign * P_1 to second_sign * P_2, with signs 1 or -1. Success proves that each root of
 * the determinant on it is simple. They cut it into open pieces, whose number is returned; 0 is a failure.
 * positive[i] is the number of positive eigenvalues on piece i, and the others are negative. At a root it
 * is the lesser of the two beside it, which differ by 1. `positive` needs room for n + 1 numbers. */
slong pair_arc(slong *positive, const FormPair *pair, int first_sign, int second_sign);
