/* Guessing a vector of rationals from its residues: Chinese remainders, and rational reconstruction. */
#pragma once

#include "base/base.h"

/* It starts as {0}, with the length set. */
typedef struct {
    slong length, count;
    ulong *primes;
    uint32_t **residues;
} Lifting;

/* Takes over the residues. The primes are distinct. */
void lifting_add(Lifting *lifting, ulong prime, uint32_t *residues);
void lifting_clear(Lifting *lifting);

/* Fails, and as a rule soon, unless the primes are enough with some bits to spare. The denominator is
 * positive. */
bool lifting_guess(fmpz *numerators, fmpz_t denominator, const Lifting *lifting);
