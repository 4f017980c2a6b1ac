/* A model of a conjunction near an affine subspace V.
 *
 * Take coordinates v along V and y across it, give each y a weight of 1 or 2, and keep of each form its terms
 * of least weight. If that model is regular off V, where only a form that is its own model counts as a cone,
 * it has the set's local values on V: D6 in docs/theory/duality.md. */
#pragma once

#include "duality/quadrics.h"

typedef enum {
    WEIGHTS_BY_ORDER,    /* 2, but 1 where no form that vanishes on V has a linear term */
    WEIGHTS_BY_RELATION, /* the same, for only those forms whose linear terms are in a linear relation */
    WEIGHTS_EQUAL,
} Weighting;

typedef struct {
    System system;    /* the model without V: X0 and the v come first, and its last constraint is y != 0 */
    bool *is_own;     /* for each form: whether the scaling leaves it as it is */
    fmpz_mat_t along; /* the basis of V that belongs to X0 and the v */
} NormalCone;

/* For an affine list of atoms without a parameter, and the independent equations of a proper subspace. It
 * returns false, with nothing to clear, if another weighting would be the equal one. */
bool normal_cone_init(NormalCone *cone, const System *s, const fmpz_mat_t rows, Weighting weighting);
void normal_cone_clear(NormalCone *cone);
Quadrics normal_cone_quadrics(const NormalCone *cone);
