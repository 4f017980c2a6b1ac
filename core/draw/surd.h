/* Roots of quadratics, exactly. A coefficient is a polynomial in the generator of a number field,
 * whose bracket these functions may narrow; in a rational system it is a constant. */
#pragma once

#include "sets/system.h"

/* (offset + side * sqrt(radicand)) / divisor, with radicand >= 0 and divisor > 0. */
typedef struct {
    fmpz_poly_t offset, radicand, divisor;
    int side;
} Surd;

void surd_init(Surd *x);
void surd_clear(Surd *x);
int surd_compare(const Surd *x, const Surd *y, Algebraic *generator);
double surd_approximate(const Surd *x, Algebraic *generator);

/* A ball with at least 64 correct bits. */
void coefficient_get_ball(arb_t ball, const fmpz_poly_t c, Algebraic *generator);
/* Entry (i, j) of a form. */
void coefficient_of_form(fmpz_poly_t c, const System *system, slong form, slong i, slong j);
