/* A lower bound on the codimension of the common complex zeros of quadratic forms. */
#pragma once

#include "algebra/matrix.h"

/* The time grows about eightfold with each unit of codimension: moments for the first, seconds for the
 * second. */
enum { CHEAP_CODIMENSION = 7, MOST_CODIMENSION = 9 };

/* Returns c <= most such that some subspace of dimension c meets the zeros only at the origin. Every
 * component then has codimension c or more. Below `most`, it is nearly always the true codimension. */
slong forms_codimension(const fmpz_mat_struct *forms, slong count, slong n, slong most);
