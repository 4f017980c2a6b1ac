/* Real algebraic numbers. */
#pragma once

#include "algebra/factor.h"
#include "numbers/roots.h"

/* The polynomial is irreducible, primitive and has a positive leading coefficient. When its degree
 * is above 1 the bracket isolates the number; otherwise the bracket is not used. */
typedef struct {
    fmpz_poly_t minimal;
    RootBracket bracket;
} Algebraic;

typedef struct {
    Algebraic *items;
    slong count;
} Algebraics;

/* Starts as 0. */
void algebraic_init(Algebraic *a);
void algebraic_clear(Algebraic *a);
void algebraic_set(Algebraic *copy, const Algebraic *a);
void algebraic_set_rational(Algebraic *a, const fmpq_t value);
bool algebraic_get_rational(fmpq_t value, const Algebraic *a);
void algebraic_negate(Algebraic *a);
void algebraics_clear(Algebraics *list);
/* Appends a copy. */
void algebraics_push(Algebraics *list, const Algebraic *a);

/* These narrow the brackets of their arguments, which stay the same numbers. */
void algebraic_get_ball(arb_t ball, Algebraic *a, slong precision);
int algebraic_compare(Algebraic *a, Algebraic *b);

/* Appends real roots of an irreducible polynomial, in increasing order. */
typedef enum { ROOTS_ALL, ROOTS_NONNEGATIVE } RootSigns;
void algebraics_add_conjugates(Algebraics *list, const fmpz_poly_t minimal, RootSigns signs);
/* The distinct real roots of f != 0, in increasing order. */
void algebraic_real_roots(Algebraics *roots, const fmpz_poly_t f);
