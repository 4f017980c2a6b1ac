/* Method "paper": the algorithms of Basu's paper, as they stand there. The first of them is
 * sign_conditions in cad/signs.h. */
#pragma once

#include "pencil/omega.h"

/* chi{P_1 <= 0 or ... or P_s <= 0} on the sphere. */
bool paper_union(slong *chi, const OmegaPencil *forms, Error *error);

/* chi{P_1 <= 0 and ... and P_l <= 0} on the sphere. */
bool paper_homogeneous(slong *chi, const OmegaPencil *forms, Error *error);

/* Any formula, as a combination of those. It gives chi_bm; for ASK_CHI, chi of a closed formula or
 * of a conjunction without "!=". */
bool paper_euler(slong *chi, const System *s, Question question, Error *error);
