/* Ideals with finitely many zeros, and functions with finitely many values on the zeros. */
#pragma once

#include "ideals/ideal.h"
#include "numbers/field_point.h"

/* The real conjugates of a point (1, x): its generator runs through `roots`. */
typedef struct {
    FieldPoint point;
    Algebraics roots;
} Orbit;

typedef struct {
    const Ideal *equations; /* unless NULL, only its zeros are kept */
    Orbit *items;
    slong count;
} Orbits;

/* A non-zero polynomial, of degree up to `most`, that annuls f on the zeros of a Groebner basis. */
bool ideal_relation(fmpz_poly_t relation, const Mpoly *f, const Ideal *basis, slong most, const Ring *ring);

/* Whether a power of each variable leads a generator. */
bool ideal_is_finite(const Ideal *basis, const Ring *ring);

/* The number of monomials that no generator's leading one divides, which bounds that of the zeros with their
 * multiplicities; or -1 if it is above `most`. */
slong ideal_count_standard(const Ideal *ideal, slong most, const Ring *ring);
/* Whether it is proved, by arithmetic over Q, that there are no more distinct zeros. It may take very long.
 */
bool ideal_has_at_most(const Ideal *ideal, slong zeros, const Ring *ring);

/* Appends orbits that hold all the real zeros of a finite ideal, and perhaps other points. The generator is
 * one fixed linear form of the point. So two orbits are equal or disjoint, and none is added twice. It fails
 * if the zeros are too many. */
bool orbits_add(Orbits *orbits, const Ideal *basis, const Ring *ring);
void orbits_clear(Orbits *orbits);

/* The real points of all the orbits, counted from 0, each valid until the next call; NULL after the last. */
FieldPoint *orbits_point(Orbits *orbits, slong index);
