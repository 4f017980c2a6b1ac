/* Isolation and refinement of the simple real roots of a polynomial with ball coefficients. Every
 * statement holds for each polynomial inside the balls. Failure asks for more precision. */
#pragma once

#include "base/base.h"

/* A closed interval with one root inside it, and opposite non-zero signs at its ends. */
typedef struct {
    arf_struct low, high;
    int low_sign;
} RootBracket;

typedef struct {
    RootBracket *items;
    slong count;
} RootBrackets;

void bracket_init(RootBracket *bracket);
void bracket_clear(RootBracket *bracket);
void bracket_set(RootBracket *copy, const RootBracket *bracket);
void bracket_get_ball(arb_t ball, const RootBracket *bracket, slong precision);
/* How many leading bits of the root the bracket fixes. */
slong bracket_accuracy(const RootBracket *bracket);
void brackets_clear(RootBrackets *brackets);

static inline int ball_sign(const arb_t x) { return arb_is_positive(x) ? 1 : arb_is_negative(x) ? -1 : 0; }
/* The greatest b <= most for which a finite radius is below 2^-b. */
static inline slong ball_bits(const arb_t x, slong most) {
    return arb_is_exact(x) ? most : FLINT_MIN(most, -fmpz_get_si(MAG_EXPREF(arb_radref(x))));
}
/* The sign of f at x, or 0 when the precision does not tell. */
int ball_poly_sign(const arb_poly_t f, const arf_t x, slong precision);
int poly_sign_on_ball(const fmpz_poly_t f, const arb_t x, slong precision);

typedef enum { ROOTS_ALL, ROOTS_NONNEGATIVE } RootSigns;

/* The real roots in increasing order; the brackets' interiors are disjoint. For the non-negative
 * ones, f(0) must not be zero. It fails at every precision if a root is multiple. */
bool roots_isolate(RootBrackets *roots, const arb_poly_t f, RootSigns signs, slong precision);

/* Narrows a bracket until bracket_accuracy reaches `bits`. The root must not be 0 unless
 * `floor_exponent` is above WORD_MIN: a width below 2^floor_exponent also ends the work. */
bool bracket_refine(RootBracket *bracket, const arb_poly_t f, slong bits, slong floor_exponent,
                    slong precision);

/* The same two for a squarefree integer polynomial with f(0) != 0. */
void roots_isolate_exact(RootBrackets *roots, const fmpz_poly_t f, RootSigns signs);
void bracket_refine_exact(RootBracket *bracket, const fmpz_poly_t f, slong bits);

/* An exponent e <= 0 such that f != 0 has no root in (0, 2^e]. */
slong roots_positive_floor(const fmpz_poly_t f);
