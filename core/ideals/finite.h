/* Ideals with finitely many zeros, and functions with finitely many values on the zeros. */
#pragma once

#include "ideals/ideal.h"

/* A non-zero polynomial, of degree up to `most`, that annuls f on the zeros of a Groebner basis. */
bool ideal_relation(fmpz_poly_t relation, const Mpoly *f, const Ideal *basis, slong most, const Ring *ring);

/* Whether a power of each variable leads a generator. */
bool ideal_is_finite(const Ideal *basis, const Ring *ring);

/* The number of monomials that no generator's leading one divides, which bounds that of the zeros with their
 * multiplicities; or -1 if it is above `most`. */
slong ideal_count_standard(const Ideal *ideal, slong most, const Ring *ring);
/* Whether it is proved, by arithmetic over Q, that there are no more distinct zeros. The primes below the
 * last one guide it. It may take very long. */
bool ideal_has_at_most(const Ideal *ideal, slong zeros, const Ring *ring, ulong last_prime);
