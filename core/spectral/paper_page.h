/* The paper's spectral sequence. */
#pragma once

#include "spectral/page.h"

/* For a system on the sphere, of one to three forms and no parameter. E_2^(p,q), which is
 * H^p(Omega_(k-q), Omega_(k-q-1)), has the dimension page->rows[q + 1].layer[p]. After a failure there is
 * nothing to clear. */
bool paper_page(Page *page, const System *s, Error *error);
