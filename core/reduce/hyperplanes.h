/* An equation L1 L2 = 0 covers the set by two relatively closed pieces. Mayer-Vietoris keeps both
 * characteristics; emptiness and dimension follow from the pieces too, but not the homotopy type. */
#pragma once

#include "sets/system.h"

/* Looks for an equation that is a product of two rational linear forms, and stores those as rows. */
bool find_split_equation(fmpz_mat_t factors, const System *s);
