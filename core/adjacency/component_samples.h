/* A point in each component of a set in up to three dimensions, for any formula. */
#pragma once

#include "sets/poly_set.h"

typedef struct {
    FieldPoint *items;
    slong count;
} FieldPoints;

void field_points_clear(FieldPoints *points);

/* Appends the sample of a cell of the greatest dimension in each. Outside affine space a coordinate 1 comes
 * before the vector. The parameter is none, or a number. */
bool cells_component_samples(FieldPoints *points, const PolySet *set, Error *error);
