/* Determinants of linear combinations of integer matrices. */
#pragma once

#include "algebra/mpoly.h"

/* With M = sum of weights[k] * matrices[k] over count >= 1 matrices of size n, and
 * det(M + T I) = T^n + C_(n-1) T^(n-1) + ... + C_0, stores C_0 .. C_(wanted-1). The weights and the
 * results lie in `ring`. It refuses when the C_i would pass the limit on terms. */
bool pencil_coefficients(Mpoly *coefficients, slong wanted, const fmpz_mat_struct *matrices,
                         const Mpoly *weights, slong count, const Ring *ring, Error *error);

/* det(T a - b), for an invertible a. */
void pair_determinant(fmpz_poly_t result, const fmpz_mat_t a, const fmpz_mat_t b);

/* Whether it was proved that at each root of an irreducible factor of that determinant, the corank of T a - b
 * is the root's multiplicity. */
bool pair_proved_semisimple(const fmpz_mat_t a, const fmpz_mat_t b, const fmpz_poly_t factor);

/* The size less the number of distinct roots of det(T a - b); -1 if a is singular. It is found modulo a
 * prime and is only very probably right, so it may guide a choice but never an answer. */
slong pair_repeated_roots(const fmpz_mat_t a, const fmpz_mat_t b);

/* quotient = a^-1 b modulo the quotient's prime, unless a is singular there. */
bool pair_quotient(nmod_mat_t quotient, const fmpz_mat_t a, const fmpz_mat_t b);
