/* How many solutions the systems have if the polynomials are generic, and what they cost. No answer depends
 * on these. */
#pragma once

#include "ideals/solutions.h"
#include "sets/poly_set.h"

/* The number of critical points on a face in k variables is the coefficient of z^k in a series: 1 / (1 - z)
 * for the distance or 1 for a linear function, times a factor for each constraint. */
typedef struct {
    slong k;
    double terms[LIMIT_UNKNOWNS + 1];
} SizeSeries;

typedef enum { OBJECTIVE_DISTANCE, OBJECTIVE_LINEAR } ObjectiveKind;

SizeSeries size_series_new(slong k, ObjectiveKind kind);
/* For a polynomial that vanishes, `order` is 0; otherwise the gradient has a pole of that order along it. */
void size_series_add(SizeSeries *series, slong degree, slong order);
/* A rough time for such a system, with its proof. */
double size_seconds(const SizeSeries *series);

/* Over the faces of a transversal set. Both are INFINITY if its faces, variables or polynomials are
 * too many. */
typedef struct {
    double seconds, most_solutions;
} ShapeSize;
ShapeSize size_of_shape(const PolyShape *shape);
