/* chi of a cone's set as it is stated: exactly where that is easy, by counting critical points where the
 * system is generic, and else by a perturbation. */
#pragma once

#include "sweep/morse.h"

/* Both may change the cone, to another with the same set. Transversality is claimed only without normals. */
bool cone_measure(Measured *measured, Cone *cone, Budget *budget);
bool cone_is_transversal(Cone *cone, Budget *budget);
