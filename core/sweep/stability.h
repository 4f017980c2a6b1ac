/* Arrangements of quadrics that no small change of the coefficients can alter. */
#pragma once

#include "sets/system.h"
#include "sweep/budget.h"

enum { STABLE_BITS = 128 };

/* For rational forms on the sphere, whatever the formula. Whether it was proved that any of their zero sets
 * meet transversally, and still do after each entry has changed by up to 2^-STABLE_BITS of its form's
 * largest. */
bool sweep_proves_stable(const System *s, Budget *budget);
