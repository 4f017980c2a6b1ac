/* Factorisation over a real number field, whose generator is variable 0 of a ring of integer polynomials. */
#pragma once

#include "algebra/mpoly.h"
#include "numbers/field.h"

/* Replaces f != 0 by its resultant with the minimal polynomial of a number, which that variable stands for.
 * Powers of that polynomial are divided out first; if the variable is then gone, no more is done. */
bool mpoly_take_norm(Mpoly *f, slong variable, const Algebraic *number, const Ring *ring, Error *error);

/* Writes f != 0 as m^k g, for the minimal polynomial m. The parts are m with the exponent k, unless that is
 * 0; a polynomial in variable 0; and the irreducible factors of g over the field. But for m their product is
 * a positive multiple of g, modulo m. Two factors that differ by a constant of the field are equal. */
bool mpoly_factor_in_field(fmpz_mpoly_factor_t parts, const Mpoly *f, const Algebraic *generator,
                           const Ring *ring, Error *error);
