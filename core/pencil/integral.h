/* Method "pencil" on the sphere: one Euler integral over the space of weights. */
#pragma once

#include "cells/steps.h"
#include "sets/system.h"

/* Adds chi_bm of a set on the sphere to `sum`. With `ordinary` it adds chi, where each strict
 * constraint Q < 0 is read as Q + eps |x|^2 <= 0; the rest of the formula must be closed. */
bool pencil_euler(Steps *sum, const System *s, bool ordinary, Error *error);
