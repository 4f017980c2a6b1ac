/* Factorisation of integer polynomials in one variable. */
#pragma once

#include "base/base.h"

/* The irreducible factors, primitive and with positive leading coefficients. f must not be zero. */
void poly_irreducible_factors(fmpz_poly_factor_t factors, const fmpz_poly_t f);

/* Strikes out the degrees that no factor of f over the p-adic numbers can have, by its factors modulo p. */
void poly_sieve_degrees(bool *possible, const fmpz_poly_t f, ulong prime);
/* Leaves each factor of f != 0 once. */
void poly_squarefree_part(fmpz_poly_t f);
