/* The minimal polynomial of a number in a field of high degree, found and proved modulo primes (G9). */
#pragma once

#include "base/base.h"

/* The number numerator(t) / denominator(t), where t is a root of the irreducible modulus. */
typedef struct {
    const fmpz_poly_struct *numerator, *denominator, *modulus;
    double height; /* an upper bound on its absolute logarithmic height, in bits; or infinity */
} FieldQuotient;

void quotient_minimal_polynomial(fmpz_poly_t minimal, const FieldQuotient *x);
/* Guesses a polynomial of at most that degree, with short coefficients, that annuls it at every root of a
 * modulus that need only be squarefree. As a rule one prime shows that there is none. */
bool quotient_guess_relation(fmpz_poly_t relation, const FieldQuotient *x, slong most_degree);
