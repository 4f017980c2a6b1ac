/* The index sequence of two affine quadrics (docs/theory/unbounded.md). Along a path of weights w it lists
 * two indices of the quadric q_w: that of its homogenised matrix M, and the index at infinity, that of its
 * quadratic part Q. They are i+ + i0, or i+ for the condition q_w <= 0 on a quadric with a singular point.
 * Beside such a quadric come the indices of its one-sided limits. */
#pragma once

#include "spectral/page.h"

/* Of M and of Q; it starts empty. Where the first is greater, by 1, the weight's set is a homotopy sphere
 * (U1). */
typedef struct {
    PagePath whole, top;
} AffinePath;

/* Whether a weight w stands for q_w < 0 or for q_w <= 0. */
typedef enum { SENSE_STRICT, SENSE_CLOSED } AffinePathSense;
typedef struct {
    AffinePathSense first, between, last;
} AffinePathSenses;

void affine_path_clear(AffinePath *path);
/* Appends the weights from a to b, both included. A strict end among closed weights is read as that of a
 * union. */
void affine_path_extend(AffinePath *path, const fmpz_mat_t a, const fmpz_mat_t b, AffinePathSenses senses);
/* Appends a term with both indices n. It is in every superlevel set, so cohomology is relative to it. */
void affine_path_add_base_point(AffinePath *path, slong n);
