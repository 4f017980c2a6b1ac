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
Algebraic *algebraics_push_zero(Algebraics *list);
/* Appends a copy. */
void algebraics_push(Algebraics *list, const Algebraic *a);

/* Whether f vanishes at the number. */
bool algebraic_is_root(const Algebraic *a, const fmpz_poly_t f);

/* These narrow the brackets of their arguments, which stay the same numbers. */
void algebraic_get_ball(arb_t ball, Algebraic *a, slong precision);
int algebraic_compare(Algebraic *a, Algebraic *b);

/* Appends real roots of an irreducible polynomial, in increasing order. */
void algebraics_add_conjugates(Algebraics *list, const fmpz_poly_t minimal, RootSigns signs);
/* Those of distinct irreducible polynomials, all in increasing order, into an empty list. */
void algebraics_of_factors(Algebraics *roots, const fmpz_poly_factor_t factors, RootSigns signs);
/* The distinct real roots of f != 0, in increasing order. */
void algebraic_real_roots(Algebraics *roots, const fmpz_poly_t f);

/* The simplest rational in the middle half of the gap below item i of an increasing list, or above them all.
 * An unbounded gap counts as 4 long. With ROOTS_NONNEGATIVE the items must be positive: the first gap then
 * starts at 0, and the last ends at 4 times its start. */
void algebraics_gap_rational(fmpq_t q, Algebraics *sorted, slong i, RootSigns signs);

/* Encloses one number, ever more tightly as the precision grows. */
typedef void BallSource(arb_t ball, void *context, slong precision);
typedef enum { MAY_BE_REDUCIBLE, KNOWN_IRREDUCIBLE } Reducibility;
/* The number that is enclosed, as a root of f != 0. It may fail only if it is none. The source may refer to
 * the output. */
bool algebraic_select(Algebraic *number, const fmpz_poly_t f, Reducibility reducibility, BallSource *enclose,
                      void *context);
