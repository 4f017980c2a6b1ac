/* Ideals with finitely many zeros, and functions with finitely many values on the zeros. */
#pragma once

#include "ideals/ideal.h"
#include "numbers/field.h"

/* The points whose coordinates are these polynomials in a root of `minimal`, which is irreducible and
 * normalised. */
typedef struct {
    fmpz_poly_t minimal;
    Element *coordinates;
} Orbit;

typedef struct {
    Orbit *items;
    slong count, variables;
} Orbits;

/* A non-zero polynomial, of degree up to `most`, that annuls f on the zeros of a Groebner basis. */
bool ideal_relation(fmpz_poly_t relation, const Mpoly *f, const Ideal *basis, slong most, const Ring *ring);

/* Whether a power of each variable leads a generator. */
bool ideal_is_finite(const Ideal *basis, const Ring *ring);

/* Appends orbits that hold all the zeros of a finite ideal, and perhaps other points, which the caller must
 * tell apart. The root is one fixed linear form of the point. So two orbits are equal or disjoint, and none
 * is added twice. It fails if the zeros are too many. */
bool orbits_add(Orbits *orbits, const Ideal *basis, const Ring *ring);
void orbits_clear(Orbits *orbits);

bool orbit_is_zero_of(const Orbit *orbit, const Ideal *ideal, const Ring *ring);
