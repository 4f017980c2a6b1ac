/* A locator on the wire: {chart, polynomials, tests, faces}. The chart has four rows. A polynomial is its
 * axis, and then each term's coefficient and three exponents. Tests and faces are flat lists of their fields.
 * plot/viewer.js reads the same. */
#pragma once

#include "draw/locator.h"
#include "wire/wire.h"

void write_locator(Text *out, const FaceLocator *locator);
/* An empty list is a locator that knows no component. */
FaceLocator read_locator(Reader *in);
