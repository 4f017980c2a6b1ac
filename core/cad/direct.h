/* Method "direct": a cylindrical decomposition of the space of x itself. */
#pragma once

#include "numbers/steps.h"
#include "sets/system.h"

/* Adds chi_bm of an affine or spherical set to `sum`. For ASK_CHI it adds chi; the formula is then
 * closed, or a conjunction without "!=". */
bool direct_euler(Steps *sum, const System *s, Question question, Error *error);
