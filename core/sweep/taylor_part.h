/* A part of a model's box, and the enclosures that taylor.h finds on it. */
#pragma once

#include "sweep/model.h"

/* value + sum slope[k] (d_k - the part's centre), give or take `error`; or give or take `range`: S14. */
typedef struct {
    CoreMatrix value, slope[MAX_SWEEP_FORMS], error, range;
} Taylor;

/* A part of a model's box, with the upper bounds of S11. The letters are those of model.h, z = R^-1 b, and
 * v = z - K b. */
typedef struct {
    const Box *box;
    double offset[MAX_SWEEP_FORMS], radius[MAX_SWEEP_FORMS]; /* by axis */
    double squares[MAX_SWEEP_FORMS]; /* of the fractions of the radii of the box that the part reaches */
    double e_terms;                  /* sum |d_k| |A_k| */
    ByColumn b_terms;                /* sum |d_k| |a_k| */
    ByColumn b_norm;                 /* (a) |b| and |b'| */
    ByColumn z_norm;                 /* (b) |z| and |z'| */
    ByColumn ekb_norm;               /* (c) |E K b| and |(E + N) K b'| */
    ByColumn v_norm;                 /* (d) |v| */
    double inverse_less_k;           /* (e) |R'^-1 - K| */
    ByColumn dz_outer;               /* (f) |R'^-1 N z|, which is what the error of R adds to z */
    ByColumn dz_norm;                /* (g) |z' - z| */
} TaylorPart;

/* The directions u = e_lead + t e_other of a core of size 2, with |t - middle| <= half. For a core of
 * size 1 it is all zeros. */
typedef struct {
    int lead;
    double middle, half;
} CoreArc;
