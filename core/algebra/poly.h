/* Sparse polynomials over Q in numbered variables. A term stores only the variables that occur in it,
 * so a dense quadric in k variables takes space k^2. The caller keeps the names. */
#pragma once

#include "base/base.h"

typedef struct {
    int32_t variable, exponent;
} Power;

typedef struct {
    fmpq coefficient;
    uint32_t first, count; /* its powers in Poly.powers, by increasing variable */
} Term;

/* {0} is the zero polynomial. In normal form the terms are distinct, non-zero and in decreasing graded
 * lexicographic order. Only poly_push, poly_append and poly_rename leave it otherwise. */
typedef struct {
    Term *terms;
    Power *powers;
    slong length, power_count, term_room, power_room;
} Poly;

void poly_clear(Poly *p);
void polys_free(Poly *polys, slong count);
/* Replaces `p` by `from`, which becomes zero. */
void poly_move(Poly *p, Poly *from);
/* Makes room for so many more. */
void poly_reserve(Poly *p, slong terms, slong powers);
void poly_push(Poly *p, const fmpq_t coefficient, const Power *powers, slong count);
/* p += sign * q, in time proportional to q alone. */
void poly_append(Poly *p, const Poly *q, int sign);
/* Variable v becomes image[v]; the map must be injective. */
void poly_rename(Poly *p, const slong *image);
void poly_normalise(Poly *p);

static inline const Power *term_powers(const Poly *p, const Term *term) {
    return term->count ? p->powers + term->first : NULL;
}
static inline slong term_degree(const Poly *p, const Term *term) {
    slong degree = 0;
    for (uint32_t i = 0; i < term->count; i++) degree += p->powers[term->first + i].exponent;
    return degree;
}
/* The place in p of the monomial of one of q's terms, which must occur there. */
slong poly_find_monomial(const Poly *p, const Poly *q, const Term *term);
/* -1 for zero. */
slong poly_degree(const Poly *p);
typedef struct {
    slong highest, lowest; /* of its terms; -1 for zero */
    bool any_odd;
} Degrees;
/* The variables that are marked as `uncounted` add nothing to a degree. */
Degrees poly_degrees(const Poly *p, const bool *uncounted);
/* Whether p is a number, which is then stored. */
bool poly_get_constant(fmpq_t value, const Poly *p);
/* Whether at most one variable occurs. A positive multiple of p is then stored. */
bool poly_get_dense(fmpz_poly_t dense, const Poly *p);
void poly_scale(Poly *p, const fmpq_t factor);
/* Sets used[v] for each variable that occurs. */
void poly_mark_variables(bool *used, const Poly *p);
void poly_derivative(Poly *p, slong variable);

/* These refuse at once a result beyond the stated limits. The output may be an input. */
bool poly_mul(Poly *product, const Poly *a, const Poly *b, Error *error);
bool poly_pow(Poly *power, const Poly *base, slong exponent, Error *error);
/* Variable v becomes values[v], or stays where that is NULL. */
bool poly_substitute(Poly *result, const Poly *p, const Poly *const *values, Error *error);

/* p = scale * result, with scale > 0. Variable v is the context's variable v. */
void poly_to_mpoly(fmpz_mpoly_t result, fmpq_t scale, const Poly *p, const fmpz_mpoly_ctx_t ctx);
void poly_from_mpoly(Poly *result, const fmpz_mpoly_t p, const fmpz_mpoly_ctx_t ctx);

/* Appends p as it would be typed: 2*x^2 - 1/3*x*y + 1. */
void poly_format(Text *text, const Poly *p, char *const *names);
