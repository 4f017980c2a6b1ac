/* Enclosures of a model over a part of its box. */
#pragma once

#include "sweep/taylor_part.h"

/* Fails if R may be singular there. */
bool model_restrict(TaylorPart *part, const Model *model, const Box *box);
/* The Schur complement, and a form on the vectors x(u). */
void model_schur(Taylor *taylor, const Model *model, const TaylorPart *part);
void model_form(Taylor *taylor, const Model *model, const TaylorPart *part, slong form);

/* The possible signs of a form there. */
int model_signs(const Model *model, const TaylorPart *part, CoreArc arc, slong form);
/* How many of x and -x meet the side conditions there, or -1 if that is open. */
int model_multiplicity(const Model *model, const TaylorPart *part, CoreArc arc);

/* S15: a side condition on the vector x(u) is sum u_r (value[r], give or take range[r]). */
typedef struct {
    double value[MAX_CORE], range[MAX_CORE];
} SideRow;

void model_sides(SideRow *rows, const Model *model, const TaylorPart *part);
