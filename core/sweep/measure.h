/* chi of a cone's set as it is stated: exactly where that is easy, by counting critical points where the
 * system is generic, and else by a perturbation. */
#pragma once

#include "sweep/morse.h"

/* Both may change the cone, to another with the same set. Transversality is claimed only without normals. */
bool cone_measure(Measured *measured, Cone *cone, Budget *budget);
bool cone_is_transversal(Cone *cone, Budget *budget);

/* The same chi for every system whose entries are within a relative 2^-NEAR_BITS of these, if all of them are
 * proved transversal. It declines a cone with normals: on a face that error might be all that is left. */
enum { NEAR_BITS = 200 };
bool cone_measure_near(Measured *measured, Cone *cone, Budget *budget);
