/* Polynomials with real algebraic coefficients. An irrational number is a variable of a Poly, whose name
 * spells it: '#', its rank among its conjugates, and its minimal polynomial. So sums, products and
 * substitution need know nothing of it. A polynomial is reduced when at most one such variable occurs, in
 * powers below its degree; only then is it zero just if it looks so. */
#pragma once

#include "algebra/names.h"
#include "algebra/poly.h"
#include "numbers/field.h"

static inline bool name_is_number(const char *name) { return name[0] == '#'; }
/* Whether no variable but numbers occurs. */
bool poly_is_number(const Poly *p, const Names *names);
bool poly_has_numbers(const Poly *p, const Names *names);
/* Whether the polynomials are reduced, with one generator for all. This is quick. */
bool polys_are_reduced(const Poly *polys, slong count, const Names *names);

/* Several polynomials, term by term over one field. */
typedef struct {
    Algebraic generator;
    Poly *monomials; /* for each polynomial, the sum of its monomials in the true variables */
    slong count;
    Element *values; /* their coefficients, none of them zero, one polynomial after another */
    slong length;
} Coefficients;

/* It is to be cleared whatever the outcome. */
bool coefficients_init(Coefficients *c, const Poly *polys, slong count, const Names *names, Error *error);
void coefficients_clear(Coefficients *c);
/* The reduced polynomials. Returns the generator's variable, or -1 if the coefficients are rational. */
slong coefficients_get_polys(Poly *polys, Coefficients *c, Names *names);

/* Those below may add names, and leave their polynomials reduced. */

void poly_set_number(Poly *p, Names *names, Algebraic *number);
/* Fails if p has a true variable. */
bool poly_get_number(Algebraic *number, const Poly *p, const Names *names, Error *error);
/* Gives the polynomials one generator. */
bool polys_reduce(Poly *polys, slong count, Names *names, Error *error);
static inline bool poly_reduce(Poly *p, Names *names, Error *error) {
    return polys_reduce(p, 1, names, error);
}
/* The reciprocal of a number. */
bool poly_invert(Poly *p, Names *names, Error *error);
/* The real root of a number, as algebraic_radical takes it. */
bool poly_radical(Poly *p, Names *names, slong index, Error *error);
/* Replaces a rational polynomial in one variable by one of its real roots, counted from 1 and from
 * the left. */
bool poly_real_root(Poly *p, Names *names, slong rank, Error *error);
