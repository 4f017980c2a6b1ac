/* Integration against the Borel-Moore Euler characteristic, fibre by fibre. No cell is kept. */
#pragma once

#include "cad/cell.h"
#include "numbers/steps.h"

typedef struct {
    /* Called on cells of every depth. Returns whether the integrand is constant on the cylinder over
     * the cell, as it must be at full depth. Over a non-negative level that value must be 0. */
    bool (*value)(void *context, Cell *cell, slong *value);
    void *context;
    bool needs_sample; /* on the cells of full depth */
    bool serial;       /* one thread only, which meets the cells in decreasing order */
    /* Integrate over a box |x_j| <= R_j with R_1 << R_2 << ... infinitely large. Every factor must
     * have a leading coefficient free of the x_j, so that the sections stay inside it. */
    bool boxed;
} Integrand;

/* Adds the integral, over the free and non-negative variables of a projected decomposition. */
void cad_integrate(Steps *sum, const Cad *cad, const Integrand *integrand);
/* The same where a real parameter follows a fixed number. */
bool cad_integrate_after_number(Steps *sum, const Cad *cad, const Integrand *integrand, Error *error);
