/* A face's integer forms and side conditions, scaled to sizes near 1 and rounded to doubles. Scaling a
 * variable, a form or a condition by a positive number changes no count. Queries borrow these doubles. */
#pragma once

#include "sweep/cone.h"

/* The doubles of form i stand for factors[i] 2^levels[i] D P_i D, with D = diag(2^shifts). */
typedef struct {
    const slong *shifts; /* one for each variable; borrowed */
    slong levels[MAX_SWEEP_FORMS];
    double factors[MAX_SWEEP_FORMS];
} FaceScaling;

/* The face has `count` forms in n variables. Each vector below has n entries, in the scaled variables. */
typedef struct {
    const Face *face;
    FaceScaling scaling;
    double *matrices, norms[MAX_SWEEP_FORMS]; /* one after another, and bounds on their Frobenius norms */
    double *constraints; /* for each normal that does not vanish on the face, an L with L . x > 0 wanted */
    /* Multiplier m has the sign of sum w_i L_mi . x, where L_mi is vector m * count + i. Those of one m were
     * divided by 2^tops[m] to bring their largest entry near 1. If all are zero, tops[m] is WORD_MIN. */
    double *multipliers;
    slong tops[MAX_SWEEP_LINEAR + 1];
} Rounded;

/* It borrows the face and the shifts. Each form gets a norm within a tenth of 1, which the seed chooses. */
void rounded_init(Rounded *rounded, const Face *face, const slong *shifts, uint64_t seed);
/* On a face with n = 1 a form is one number, which rounded_init magnifies to 1 however nearly it vanishes. A
 * drift would then allow only a tiny change of the whole form. This limits the magnification, so that a
 * survey finds a node there instead. It is for a balanced cone, and leaves other faces alone. */
void rounded_limit_vertex_scale(Rounded *rounded);
void rounded_clear(Rounded *rounded);

/* `other` is the same face of a cone with other forms. Returns an e such that, in this scaling, those forms
 * and their vectors L_mi have norms below 2^e unit. Adding 2^-e times them stays within a drift of `unit`. */
slong rounded_size_of(const Rounded *rounded, const Face *other, double unit);

/* What a query asks of a form. Those up to ROLE_ADDED have weights. */
typedef enum {
    ROLE_TIGHT, /* P = 0 */
    ROLE_PIVOT, /* P <= 0 */
    ROLE_ADDED, /* P >= 0, or anything for an equation */
    ROLE_SLACK, /* P <= 0 */
    ROLE_NONE,
} FormRole;

/* The query for one role a form, with the forms in the order of their roles, as S19 needs. The weight of an
 * equation has either sign, unless it is the pivot. */
Query rounded_query(const Rounded *rounded, const FormRole *roles);

/* A dense form without any structure, in scale with 2^exponent in the shifted variables. The exponent is at
 * least twice every shift. Its diagonal is below -bias / 2 times the largest of the other entries, so a bias
 * of 2 n makes it negative definite. */
void generic_form(fmpz_mat_t form, double bias, const slong *shifts, slong exponent, uint64_t *seed);
