/* Guesses exact coordinates from their digits. The caller has to check the point. */
#pragma once

#include "numbers/field_point.h"

/* Looks for a point within 2^-bits of the centres of x, with coordinates in a field of at most that degree,
 * which takes fewer bits to write down than chance would explain. */
bool recognise_point(FieldPoint *point, arb_srcptr x, slong n, slong bits, slong most_degree);
