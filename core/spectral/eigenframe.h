/* Frames of the greatest eigenvalues of a pencil of three forms, over a square of weights. Floating point
 * proposes them, and integer arithmetic proves them: a subspace is positive for a convex set of forms. */
#pragma once

#include "base/base.h"

/* Weights are integer points on the cube whose faces are at plus and minus CUBE_SIDE. */
enum { CUBE_BITS = 40 };
#define CUBE_SIDE (INT64_C(1) << CUBE_BITS)

typedef struct {
    int64_t low[3], high[3];
} EigenframeBox;

/* Three forms in coordinates that suit floating point. Form i is the given one times 2^shifts[i]. */
typedef struct {
    fmpz_mat_struct *forms;
    double *rounded; /* the forms over 2^exponent */
    slong n, exponent, shifts[3];
} EigenframePencil;

/* Of the forms times `sign`. */
EigenframePencil eigenframe_pencil_new(const fmpz_mat_struct *forms, int sign);
void eigenframe_pencil_clear(EigenframePencil *pencil);

/* What seems to hold on all of a square, about the eigenvalues l_1 >= l_2 >= ... Nothing is proved. */
typedef struct {
    bool positive; /* l_j > 0 */
    bool negative; /* l_j <= 0 */
    bool gapped;   /* a constant lies between l_(j-1) and l_j */
} EigenframeGuess;
EigenframeGuess eigenframe_guess(const EigenframePencil *pencil, const EigenframeBox *square, slong j);

/* On its square, M - threshold * I is positive definite on the span of the columns. */
typedef struct {
    fmpz_mat_t columns;
    fmpz_t threshold;
} Eigenframe;

/* These initialise the frame whatever the outcome. The first proves i+ >= j on the square. The second proves
 * that exactly m > 0 eigenvalues lie above the threshold. */
bool eigenframe_init_positive(Eigenframe *frame, const EigenframePencil *pencil, const EigenframeBox *square,
                              slong j);
bool eigenframe_init_gapped(Eigenframe *frame, const EigenframePencil *pencil, const EigenframeBox *square,
                            slong m);
void eigenframe_clear(Eigenframe *frame);

/* Whether two frames of m columns orient the span of the m greatest eigenvalues oppositely, at a point of
 * both their squares where just m eigenvalues lie above their thresholds. */
bool eigenframes_disagree(const Eigenframe *a, const Eigenframe *b, const EigenframePencil *pencil,
                          const int64_t *point);
