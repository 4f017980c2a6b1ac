/* The minimal polynomial of a number in a field of high degree, found and proved modulo primes (G9). */
#pragma once

#include "base/base.h"

/* The number numerator(t) / denominator(t), where t is a root of the irreducible modulus. */
typedef struct {
    const fmpz_poly_struct *numerator, *denominator, *modulus;
    double height; /* an upper bound on its absolute logarithmic height, in bits; or infinity */
} FieldQuotient;

void quotient_minimal_polynomial(fmpz_poly_t minimal, const FieldQuotient *x);
