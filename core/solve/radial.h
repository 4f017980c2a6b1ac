/* Affine sets that rays from one centre cut simply. These keep the homotopy type. The system is normalised.
 */
#pragma once

#include "sets/system.h"

/* Whether some point satisfies every atom, none of them "!=", and is a critical point of every form that is
 * not linear. Each atom then holds on a segment of each ray from it, so the set is contractible. */
bool is_star_shaped(const System *s);

/* Looks for a system of the same homotopy type with one dimension less, in three cases:
 * - a cone without its apex is a line times its part on a sphere;
 * - a cone inside an open half-space through its apex is a line times a parallel section;
 * - if the quadrics are concentric, an equation that fails at the centre meets each ray at most once. */
bool radial_section(System *section, const System *s);
