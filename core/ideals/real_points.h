/* The real points of a parametrisation. What is found of them is kept, and found only when it is
 * asked for. */
#pragma once

#include "ideals/parametrisation.h"
#include "numbers/field.h"

typedef struct {
    slong piece;
    RootBracket root; /* of t, as a root of that piece; all zero if it is 0 */
    arb_ptr balls;    /* or NULL */
    slong precision;  /* with which they were computed */
} RealPoint;

/* What is known of the values of a polynomial over a positive integer. */
typedef struct {
    Mpoly f;
    fmpz divisor;
    fmpz_poly_t value;         /* of f, as parametrisation_evaluate gives it, */
    slong power;               /* with this power of q' */
    fmpz_poly_t zeros, others; /* the factors of q where it vanishes, and where it does not */
    Algebraics *conjugates;    /* or NULL; the real ones on each orbit, or none yet */
} PointValues;

/* The conjugates over Q of a point. */
typedef struct {
    Algebraic generator; /* t, of which only the polynomial counts */
    Element *x;          /* or NULL */
} PointOrbit;

typedef struct {
    Parametrisation parametrisation;
    const Ring *ring;
    fmpz_poly_struct *pieces; /* whose product is q, but for a number. One with the root 0 has no other. */
    double height;            /* H of G4, once the points are known to be isolated; until then infinity */
    RealPoint *items;
    PointValues *values;
    PointOrbit *orbits; /* by increasing degree */
    slong count, piece_count, value_count, orbit_count;
} RealPoints;

/* Takes over the parametrisation, and borrows the ring. */
void real_points_init(RealPoints *points, Parametrisation parametrisation, const Ring *ring);
void real_points_clear(RealPoints *points);

/* As in solutions.h. */
void real_points_get_balls(arb_ptr x, RealPoints *points, slong index, slong precision);
void real_points_enclose(arb_t ball, RealPoints *points, slong index, const Mpoly *f, slong precision);
int real_points_sign(RealPoints *points, slong index, const Mpoly *f);
void real_points_get_number(Algebraic *number, RealPoints *points, slong index, const Mpoly *f,
                            const fmpz_t divisor);

/* Factors the eliminant, unless that is done. The orbits without a real point count too. */
void real_points_find_orbits(RealPoints *points);
/* The orbit of a point, whose generator becomes that point's t. */
PointOrbit *real_points_orbit(RealPoints *points, slong index);
/* The coordinates in the orbit's field. Their coefficients are longer than the numerators' by about its
 * degree. */
const Element *orbit_coordinates(PointOrbit *orbit, const RealPoints *points);
