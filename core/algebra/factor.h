/* Factorisation of integer polynomials in one variable. */
#pragma once

#include "base/base.h"

/* The irreducible factors, primitive and with positive leading coefficients. f must not be zero. */
void poly_irreducible_factors(fmpz_poly_factor_t factors, const fmpz_poly_t f);
