/* Lazard's projection. On each cell of the decomposition that it defines, every factor has a constant
 * Lazard valuation, hence a constant sign, even where it vanishes on whole fibres: C1 and C2 in
 * docs/theory/decomposition.md. */
#pragma once

#include "algebra/mpoly.h"
#include "sets/system.h"

typedef enum {
    ROLE_FREE,
    ROLE_NONNEGATIVE,   /* only cells with this variable >= 0 are wanted */
    ROLE_PARAMETER,     /* variable 0, or 1 after a number: the result is a step function of it */
    ROLE_INFINITESIMAL, /* only the first sector right of 0 is wanted */
    ROLE_ALGEBRAIC,     /* variable 0 only: the one section at the system's number is wanted */
} Role;

typedef struct {
    slong level, index, exponent;
} Use;

/* On the wanted cells a polynomial is this product of factors, times something of this sign. */
typedef struct {
    int sign;
    Use *uses;
    slong count;
} Factored;

typedef struct {
    fmpz_mpoly_t poly; /* irreducible, over the number's field if any; its level is its last variable */
    Factored leading, trailing;
    Factored discriminant, *resultants; /* up to sign; one resultant for each earlier factor */
} Factor;

typedef struct {
    Factor *factors;
    slong count;
    Role role;
    slong *table; /* finds a factor by its hash: an index plus one, or 0 */
    slong table_size;
} Level;

typedef struct {
    Ring ring;
    Level *levels;
    slong depth;
    slong floor_exponent; /* an infinitesimal variable 0 has no critical value in (0, 2^this] */
    Algebraic number; /* the value of an algebraic variable 0; its only factor is the minimal polynomial */
} Cad;

/* The first variables are the system's parameter, two for a compound, and, if asked, a smaller infinitesimal.
 * Then come `variables` free ones, whose roles may be changed before the first cad_add. */
typedef enum { CAD_WITHOUT_EPS, CAD_WITH_EPS } CadEps;
bool cad_init(Cad *cad, Parameter parameter, CadEps eps, slong variables, Error *error);
void cad_clear(Cad *cad);
/* Forgets every polynomial. */
void cad_reset(Cad *cad);

/* Adds f's factors. `factored`, which may be NULL, starts as {0} and is the caller's to clear. */
bool cad_add(Cad *cad, Factored *factored, const Mpoly *f, Error *error);
void factored_clear(Factored *factored);
void factored_free(Factored *list, slong count);

/* Projects one level, after all the higher ones; or all of them. */
bool cad_project_level(Cad *cad, slong level, Error *error);
bool cad_project(Cad *cad, Error *error);

/* The number that stands for an infinitesimal variable 0, after the projection. */
void cad_small_rational(Algebraic *number, const Cad *cad);

/* Whether each factor of a level has a leading coefficient that is free of the variables from `first` on. */
bool cad_level_is_monic(const Cad *cad, slong level, slong first);

/* Whether just one cell of the level's stack is wanted. */
static inline bool cad_is_pinned(const Cad *cad, slong level) {
    return cad->levels[level].role == ROLE_INFINITESIMAL || cad->levels[level].role == ROLE_ALGEBRAIC;
}

static inline bool cad_is_nonnegative(const Cad *cad, slong level) {
    return cad->levels[level].role == ROLE_NONNEGATIVE || cad->levels[level].role == ROLE_INFINITESIMAL;
}
