/* Helpers for FLINT's integer polynomials in several variables, and their resultants. */
#pragma once

#include "base/base.h"

/* A decomposition in more variables than this would never end. */
enum { MAX_LEVELS = 64 };

typedef fmpz_mpoly_struct Mpoly;
typedef fmpz_mpoly_ctx_struct Ring;

/* Mixes an integer into a hash. */
static inline uint64_t hash_step(uint64_t hash, const fmpz_t value) {
    hash += COEFF_IS_MPZ(*value) ? fmpz_fdiv_ui(value, PRIME_START - 1) : (uint64_t)*value;
    hash = (hash + 1) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 32;
}

/* A lexicographic ring of at least one variable. */
void ring_init(Ring *ring, slong variables);

Mpoly *mpolys_new(slong count, const Ring *ring);
void mpolys_free(Mpoly *polys, slong count, const Ring *ring);

/* Puts terms that were pushed in any order into normal form. */
static inline void mpoly_collect(Mpoly *f, const Ring *ring) {
    fmpz_mpoly_sort_terms(f, ring);
    fmpz_mpoly_combine_like_terms(f, ring);
}

/* A positive multiple of a variable less a number. */
void mpoly_set_difference(Mpoly *f, slong variable, const arf_t number, const Ring *ring);

/* The last variable that occurs, or -1. */
slong mpoly_level(const Mpoly *f, const Ring *ring);
/* The only variable that occurs; -1 for a constant, -2 for several. */
slong mpoly_sole_variable(const Mpoly *f, const Ring *ring);
void mpoly_coefficient(Mpoly *coefficient, const Mpoly *f, slong variable, slong power, const Ring *ring);
/* That of the variable's highest power. The output may be f. */
void mpoly_leading(Mpoly *coefficient, const Mpoly *f, slong variable, const Ring *ring);
/* Divides by the positive gcd of the coefficients. */
void mpoly_remove_content(Mpoly *f, const Ring *ring);
/* Of all their coefficients. */
uint64_t mpolys_hash(const Mpoly *polys, slong count);
/* An upper bound on log2 of the sum of the coefficients' sizes. */
double mpoly_log_length(const Mpoly *f);
/* f(images), where the images lie in `target`. */
void mpoly_compose(Mpoly *result, const Mpoly *f, const Mpoly *images, const Ring *ring, const Ring *target);

/* The same polynomial in a ring of any order, with as many variables or more. */
void mpoly_transfer(Mpoly *result, const Mpoly *f, const Ring *ring, const Ring *target);
/* Encloses f(x). */
void mpoly_evaluate_balls(arb_t value, const Mpoly *f, arb_srcptr x, const Ring *ring, slong precision);

/* A polynomial in y over Z[x], with room for `room` coefficients. */
typedef struct {
    fmpz_poly_struct *rows;
    slong length, room;
} Bivariate;

/* All its coefficients are zero. */
Bivariate bivariate_new(slong length);
/* No other variable may occur in f. */
Bivariate bivariate_of(const Mpoly *f, slong x, slong y, const Ring *ring);
void bivariate_clear(Bivariate *f);

/* f = constant * product of irreducible factors with positive leading coefficients. */
bool mpoly_irreducible_factors(fmpz_mpoly_factor_t factors, const Mpoly *f, const Ring *ring, Error *error);

/* The resultant up to sign. Both polynomials have positive degree in the variable. */
bool mpoly_resultant(Mpoly *result, const Mpoly *f, const Mpoly *g, slong variable, const Ring *ring,
                     Error *error);
/* The discriminant up to sign, for degree 2 or more. */
bool mpoly_discriminant(Mpoly *result, const Mpoly *f, slong variable, const Ring *ring, Error *error);
