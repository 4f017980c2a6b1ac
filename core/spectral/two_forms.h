/* Any formula in two forms. */
#pragma once

#include "spectral/page.h"

/* On the sphere or in projective space, for forms that span at most two dimensions. It is always decided. */
Homology two_forms_homology(const System *s, Space space);
