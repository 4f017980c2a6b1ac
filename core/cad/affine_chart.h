/* A system's forms in a decomposition of one chart: the coordinates before `origin` are 0, and that one is 1.
 */
#pragma once

#include "cad/cell.h"
#include "sets/polynomials.h"

typedef struct {
    const System *system;
    Cad cad;
    slong first;   /* the level of the first free coordinate */
    slong *levels; /* of each coordinate, or the constant that FormVariables puts for it */
    Mpoly *polys;
    Factored *factored; /* once they are added */
} AffineChart;

/* The coordinates in the fewest terms are projected first. It needs no clearing after a failure. */
bool affine_chart_init(AffineChart *chart, const System *s, slong origin, CadEps eps, Error *error);
void affine_chart_clear(AffineChart *chart);
/* Adds the polynomials to the decomposition. */
bool affine_chart_add(AffineChart *chart, Error *error);
