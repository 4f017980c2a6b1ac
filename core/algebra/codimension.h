/* A lower bound on the codimension of the common complex zeros of quadratic forms. */
#pragma once

#include "algebra/matrix.h"

/* Returns c <= min(count, n) such that some subspace of dimension c meets the zeros only at the origin. Every
 * component then has codimension c or more. It is most often the true codimension, up to nine. */
slong forms_codimension(const fmpz_mat_struct *forms, slong count, slong n);
