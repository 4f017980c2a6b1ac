/* chi of a symmetric, touching or nearly touching system, from that of a generic one near it (S26). A survey
 * proves that on the segment between the two the only singular points are nodes. So chi changes only there,
 * by the cells of S2. */
#pragma once

#include "sweep/morse.h"

/* For the balanced cones that morse_share takes. */
bool perturbed_euler(Measured *measured, const Cone *cone, Budget *budget);

/* For a balanced cone without normals: the signs that the values of its nodes may have. Without SIGN_ZERO it
 * is transversal. With none at all, so is every system within a few roundings of it. */
int survey_node_signs(const Cone *cone, Budget *budget);
