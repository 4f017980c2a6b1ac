/* A pencil in the paper's notation: M(Z) = sum Z_i P_i, det(M(Z) + T I) = sum C_i T^i, and
 * Omega = {Z <= 0, |Z| = 1}. */
#pragma once

#include "cad/signs.h"

/* sign * (sum of t^e layers[e]) + eps * shift. Either pointer may be NULL. */
typedef struct {
    const fmpz_mat_struct *layers, *shift;
    int sign;
} OmegaForm;

/* t, if there is a parameter, is an infinitesimal, and eps a smaller one. */
typedef struct {
    slong n, layers;
    Parameter parameter;
    OmegaForm *forms;
    slong count;
} OmegaPencil;

/* The forms of a system, which must outlive it. */
OmegaPencil pencil_of(const System *s);
void pencil_clear(OmegaPencil *pencil);

/* C_0 .. C_(n-1) at Z = weights. The ring starts with t, if there is one, then eps, if a form has it. */
bool pencil_charpoly(Mpoly *coefficients, const OmegaPencil *pencil, const Mpoly *weights, const Ring *ring,
                     Error *error);

/* The sign conditions of C_0 .. C_(n-1) on Omega. The C_i are homogeneous, so a point of Omega is
 * represented on its ray by Z = -(0, .., 0, 1, u), and a sample holds just that u >= 0. */
bool omega_sign_conditions(SignTable *table, const OmegaPencil *pencil, Error *error);

/* By Descartes' rule: the number of sign changes in C_0, .., C_(n-1), +1. */
slong omega_index(const SignCondition *condition, slong n);

/* layers[j] = chi_bm(Omega_j minus Omega_(j-1)) for j = 0 .. n, where the index is j. */
bool omega_layers(slong *layers, const OmegaPencil *pencil, Error *error);
