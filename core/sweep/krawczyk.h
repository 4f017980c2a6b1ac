/* Krawczyk's operator d - C f(d), for a few equations that are nearly linear on a box (S18). */
#pragma once

#include "sweep/query.h"

typedef double KrawczykMatrix[MAX_SWEEP_FORMS][MAX_SWEEP_FORMS];

/* For |d_k| <= radii[k], a continuous f_i(d) is within errors[i] of values[i] + (slopes d)_i. */
typedef struct {
    slong size;
    KrawczykMatrix slopes;
    double values[MAX_SWEEP_FORMS], errors[MAX_SWEEP_FORMS], radii[MAX_SWEEP_FORMS];
} LinearSystem;

/* Encloses the operator's values, and so every solution. It may not be finite. */
typedef struct {
    slong size;
    double middle[MAX_SWEEP_FORMS], radius[MAX_SWEEP_FORMS];
    KrawczykMatrix inverse; /* C */
} LinearImage;

void krawczyk_image(LinearImage *image, const LinearSystem *system);
/* Encloses origin + coordinate k of the image, for an origin of size up to 2. */
void krawczyk_place(double *low, double *high, double origin, const LinearImage *image, slong k);
/* The sign of det C, or 0 if that is open. If the image lies inside the box, it is the degree of f (S18b). */
int krawczyk_degree(const LinearImage *image);
