/* Enclosures of a model over a part of its box, and the tests that discard that part. */
#pragma once

#include "sweep/model.h"

/* value + sum slope[k] (d_k - the part's centre), give or take `error`; or give or take `range`: S14. */
typedef struct {
    CoreMatrix value, slope[MAX_SWEEP_FORMS], error, range;
} Taylor;

/* A part of a model's box, with the upper bounds of S11. The letters are those of model.h, z = R^-1 b, and
 * v = z - J b. */
typedef struct {
    const Box *box;
    double offset[MAX_SWEEP_FORMS], radius[MAX_SWEEP_FORMS]; /* by axis */
    double fraction;       /* the box, scaled by this about its centre, holds the part */
    double e_terms;        /* sum |d_k| |A_k| */
    ByColumn b_terms;      /* sum |d_k| |a_k| */
    ByColumn b_norm;       /* (a) |b| and |b'| */
    ByColumn z_norm;       /* (b) |z| and |z'| */
    ByColumn ejb_norm;     /* (c) |E J b| and |(E + N) J b'| */
    ByColumn v_norm;       /* (d) |v| */
    double inverse_less_j; /* (e) |R'^-1 - J| */
    ByColumn dz_outer;     /* (f) |R'^-1 N z|, which is what the error of R adds to z */
    ByColumn dz_norm;      /* (g) |z' - z| */
} TaylorPart;

/* Fails if R may be singular there. */
bool model_restrict(TaylorPart *part, const Model *model, const Box *box);
/* The Schur complement, and a form on the vectors x(u). */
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

/* With a core of size 2: lists arcs that hold u or -u for every point of a part. Returns their number. */
slong model_open_arcs(CoreArc *arcs, const Model *model, const Box *box);

/* Whether a part of the box provably has no point (S16). */
bool model_excludes(const Model *model, const Box *box);
