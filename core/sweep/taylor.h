/* Enclosures of a model over a part of its box, and the tests that discard that part. */
#pragma once

#include "sweep/model.h"

/* value + sum slope[k] (d_k - the part's centre), give or take `error`; or give or take `range`. */
typedef struct {
    CoreMatrix value, slope[MAX_SWEEP_FORMS], error, range;
} Taylor;

typedef struct {
    const Box *box;
    double offset[MAX_SWEEP_FORMS], radius[MAX_SWEEP_FORMS]; /* by axis */
    double fraction; /* the box, scaled by this about its centre, holds the part */
    double e_terms;  /* the sum of the norms of the terms of E */
    /* Bounds that hold with the noise and without it. */
    double inverse_less_j;   /* |R^-1 - J| */
    ByColumn b_norm, z_norm; /* |b| and |R^-1 b| */
    ByColumn v_norm;         /* |R^-1 b - J b| */
    ByColumn ejb_norm;       /* |E J b| */
    ByColumn dz_outer;       /* what the noise in R adds to R^-1 b */
    ByColumn dz_norm;        /* what all the noise adds to it */
    ByColumn b_terms;        /* the sum of the lengths of the terms of b */
} TaylorPart;

/* Fails if R may be singular there. */
bool model_restrict(TaylorPart *part, const Model *model, const Box *box);
/* The Schur complement, and a form on the vectors (u, y(u)). */
void model_schur(Taylor *taylor, const Model *model, const TaylorPart *part);
void model_form(Taylor *taylor, const Model *model, const TaylorPart *part, slong form);

/* The directions u = e_lead + t e_other of a core of size 2, with |t - middle| <= half. For a core of
 * size 1 it is all zeros. */
typedef struct {
    int lead;
    double middle, half;
} CoreArc;

/* The possible signs of a form there. */
int model_signs(const Model *model, const TaylorPart *part, CoreArc arc, slong form);
/* How many of x and -x meet the side conditions there, or -1 if that is open. */
int model_multiplicity(const Model *model, const TaylorPart *part, CoreArc arc);

enum { MOST_ARCS = 32 };

/* With a core of size 2: lists arcs that hold u or -u for every point of a part of the box, and counts them.
 */
slong model_open_arcs(CoreArc *arcs, const Model *model, const Box *box);

/* Whether a part of the box provably has no point. */
bool model_excludes(const Model *model, const Box *box);
