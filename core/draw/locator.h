/* The component on which a point of a set's surface lies, in 3-space or on the 2-sphere.
 *
 * The cells are cylindrical, so an open one is found by counting the roots below the point, one coordinate
 * after another. A face of the set is known by the open cells on its two sides; on the sphere it is itself
 * both of them. The cells, their order and their components are exact, and the polynomials are rounded. */
#pragma once

#include "draw/drawing.h"

enum { NO_COMPONENT = -1 };

typedef struct {
    double coefficient;
    slong exponents[3];
} LocatorTerm;

/* Of degree at most 4, in the chart's coordinates up to `axis`. */
typedef struct {
    slong axis;
    LocatorTerm *terms;
    slong count;
} LocatorPolynomial;

/* Leads to `above` if more than `root` roots of the polynomial are below the point along its axis. Either
 * way leads to an earlier test, or to -1 - cell. */
typedef struct {
    slong polynomial, root, below, above;
} LocatorTest;

typedef struct {
    slong low, high; /* the cells beside it */
    slong component; /* NO_COMPONENT if faces of several lie between them */
} LocatorFace;

typedef struct {
    double chart[4][4]; /* takes (1, point) to the chart's homogeneous coordinates */
    LocatorPolynomial *polynomials;
    LocatorTest *tests; /* the last is made first */
    LocatorFace *faces; /* in order of their cells */
    slong polynomial_count, test_count, face_count;
} FaceLocator;

/* The drawing is of 3-space or of the sphere. For a set of degree above 2 the locator may be {0}. */
FaceLocator locator_new(Drawing *d);
void locator_clear(FaceLocator *locator);

/* The component of the face that a ray along the last axis meets at the point. It is NO_COMPONENT where
 * doubles cannot tell the face from its neighbours, and for a locator that is {0}. */
slong locator_component(const FaceLocator *locator, const double point[3]);
