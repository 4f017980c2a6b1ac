/* A face in floating point, and the queries that are put to it. */
#pragma once

#include "sweep/cone.h"

/* The exact form i is scaled to factors[i] 2^levels[i] D P_i D, with D = diag(2^shifts). */
typedef struct {
    const slong *shifts; /* borrowed */
    slong levels[MAX_SWEEP_FORMS];
    double factors[MAX_SWEEP_FORMS];
} FaceScaling;

typedef struct {
    const Face *face;
    FaceScaling scaling;
    double *matrices, norms[MAX_SWEEP_FORMS];
    double *constraints, *multipliers; /* multipliers[(m * count + i) * n]: form i's share of condition m */
    slong tops[MAX_SWEEP_LINEAR + 1];  /* condition m is divided by 2^tops[m]; WORD_MIN if it is zero */
} Rounded;

/* `seed` varies the factors. */
void rounded_init(Rounded *rounded, const Face *face, const slong *shifts, uint64_t seed);
/* At a vertex of a balanced cone, a form's one entry is scaled as the whole form is. If it nearly vanishes,
 * the vertex is then a node, and no limit on the drift. */
void rounded_temper_vertex(Rounded *rounded);
void rounded_clear(Rounded *rounded);

/* An e such that the forms of `other`, the same face of another cone, have spectral norms below 2^e unit in
 * this scaling, and so have their shares of the side conditions. */
slong rounded_size_of(const Rounded *rounded, const Face *other, double unit);

/* What a query asks of a form. Those up to ROLE_ADDED have weights. */
typedef enum {
    ROLE_TIGHT, /* P = 0 */
    ROLE_PIVOT, /* P <= 0 */
    ROLE_ADDED, /* P >= 0, or anything for an equation */
    ROLE_SLACK, /* P <= 0 */
    ROLE_NONE,
} FormRole;

/* The weight of an equation has either sign, unless it is the pivot. */
Query rounded_query(const Rounded *rounded, const FormRole *roles);

/* A dense form without any structure, in scale with 2^exponent in the shifted variables. The exponent is at
 * least twice every shift. Its diagonal is below -bias / 2 times the largest of the other entries, so a bias
 * of 2 n makes it negative definite. */
void generic_form(fmpz_mat_t form, double bias, const slong *shifts, slong exponent, uint64_t *seed);
