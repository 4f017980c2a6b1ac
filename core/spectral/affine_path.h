/* Two affine quadrics along a path of weights: the index of the homogenised form M beside that of its
 * quadratic part Q. docs/theory/betti.md proves that these heights give the homology. */
#pragma once

#include "spectral/page.h"

/* The heights of M and of Q. Where the first is greater, by 1, the weight's set is a homotopy sphere. */
typedef struct {
    PagePath whole, top;
} AffinePath;

/* Whether a weight w stands for q_w < 0 or for q_w <= 0. It matters only where that quadric has a singular
 * point. */
typedef enum { SENSE_STRICT, SENSE_CLOSED } AffinePathSense;
typedef struct {
    AffinePathSense first, between, last;
} AffinePathSenses;

AffinePath affine_path_new(PagePathKind kind);
void affine_path_clear(AffinePath *path);
/* Appends the segment from a to b, both ends included. */
void affine_path_extend(AffinePath *path, const fmpz_mat_t a, const fmpz_mat_t b, AffinePathSenses senses);
/* Appends a piece on which both indices are n. */
void affine_path_add_base_point(AffinePath *path, slong n);
