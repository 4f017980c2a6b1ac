/* The forms of a system as polynomials, and their signs at a point. */
#pragma once

#include "ideals/ideal.h"
#include "numbers/field_point.h"
#include "sets/system.h"

/* For a system in which no parameter occurs. */
bool system_holds_at(const System *s, FieldPoint *point);

/* The ring of an affine system's ideals. Its variables are some weights, then x_1 .. x_k from `first` on, and
 * then the parameter if one occurs. */
typedef struct {
    Ring ring;
    slong first;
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
