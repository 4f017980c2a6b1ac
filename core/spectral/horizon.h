/* Two affine quadrics along a path of weights: the index of the homogenised form M beside that of its
 * quadratic part Q. docs/betti.md proves that these heights give the homology. */
#pragma once

#include "spectral/page.h"

/* The heights of M and of Q. Where the first is greater, by 1, the weight's set is a homotopy sphere. */
typedef struct {
    Path whole, top;
} Horizon;

/* Whether a weight w stands for q_w < 0 or for q_w <= 0. It matters only where that quadric has a singular
 * point. */
typedef enum { SENSE_STRICT, SENSE_CLOSED } Sense;
typedef struct {
    Sense first, between, last;
} Senses;

Horizon horizon_new(PathKind kind);
void horizon_clear(Horizon *horizon);
/* Appends the segment from a to b, both ends included. */
void horizon_extend(Horizon *horizon, const fmpz_mat_t a, const fmpz_mat_t b, Senses senses);
/* Appends a piece on which both indices are n. */
void horizon_anchor(Horizon *horizon, slong n);
