/* Enclosures of a model over a part of its box. */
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

/* S15: a side condition on the vector x(u) is sum u_r (value[r], give or take range[r]). */
typedef struct {
    double value[MAX_CORE], range[MAX_CORE];
} SideRow;

void model_sides(SideRow *rows, const Model *model, const TaylorPart *part);
