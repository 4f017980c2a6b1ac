/* A proof of emptiness by subdivision, in about ten variables or fewer. */
#pragma once

#include "sets/system.h"

/* For a normalised system, affine or spherical. It succeeds only if the set stays empty when its relations
 * are closed and the points at infinity are added; and it gives up after some seconds' work. */
bool boxes_prove_empty(const System *s);
