/* The forms of a system as polynomials, and their signs at a point. */
#pragma once

#include "ideals/ideal.h"
#include "numbers/field_point.h"
#include "sets/system.h"

/* Coordinate j becomes the ring's variable `variables[j]`, or one of these constants. The parameter becomes
 * variable `parameter`; a compound also takes the next. */
enum { SUBSTITUTE_ONE = -1, SUBSTITUTE_ZERO = -2 };
typedef struct {
    const Ring *ring;
    const slong *variables;
    slong parameter;
} FormVariables;

void form_to_mpoly(Mpoly *f, const System *s, slong i, FormVariables into);

/* For a system in which no parameter occurs. */
bool system_holds_at(const System *s, FieldPoint *point);

/* The ring of an affine system's ideals. Its variables are some weights, then x_1 .. x_k from `first` on, and
 * then the parameter if one occurs. */
typedef struct {
    Ring ring;
    slong first, *variables;
} SystemRing;

void system_ring_init(SystemRing *c, const System *s, slong weights);
void system_ring_clear(SystemRing *c);
/* row . X, where X0 = 1. */
void linear_polynomial(Mpoly *f, const fmpz *row, slong n, const SystemRing *c);
/* Half the derivative of form i along a constant vector. */
void form_derivative(Mpoly *f, const System *s, slong i, const fmpz *direction, const SystemRing *c);
void form_polynomial(Mpoly *f, const System *s, slong i, const SystemRing *c);

/* The ideal of the constraints that are equations. */
Ideal equations_ideal(const System *s, const SystemRing *c);
