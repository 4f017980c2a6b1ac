/* Roots of quadratics, exactly. A coefficient is a polynomial in the number that generates a system's
 * coefficients; with rational ones it is a constant. */
#pragma once

#include "sets/system.h"

/* (offset + side * sqrt(radicand)) / divisor, with radicand >= 0 and divisor > 0. */
typedef struct {
    fmpz_poly_t offset, radicand, divisor;
    int side;
} Surd;

void surd_init(Surd *x);
void surd_clear(Surd *x);
int surd_compare(const Surd *x, const Surd *y, System *system);
double surd_approximate(const Surd *x, System *system);

int coefficient_sign(const fmpz_poly_t c, System *system);
/* A ball with at least 64 correct bits. */
void coefficient_get_ball(arb_t ball, const fmpz_poly_t c, System *system);
/* Entry (i, j) of a form. */
void coefficient_of_form(fmpz_poly_t c, const System *system, slong form, slong i, slong j);
