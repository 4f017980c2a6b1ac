/* Newton's steps of least length creep along a thin ellipsoid, as steepest descent does. They do not if
 * length is measured by the curvature of the constraints that fail. */
#pragma once

#include "sets/system.h"

/* Sets the columns of `axes` to steps of unit length for the absolute value of a combination of the forms,
 * each taken with its largest entry near 1. The frozen coordinates do not change along them. It fails, and
 * leaves `axes` alone, if there is no curvature. */
bool metric_axes(double *axes, const System *s, const double *weights, const bool *frozen);
