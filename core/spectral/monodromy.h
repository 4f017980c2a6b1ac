/* The first Stiefel-Whitney class w1 of eigenbundles, on the boundary of a component C of the sublevel set
 * {i+ < j}. It is read on the boundary of an isolating neighbourhood of C, whose squares are proved here to
 * lie in {i+ >= j}. E_m is the bundle of the m greatest eigenvalues. This is B10 in docs/theory/betti.md. */
#pragma once

#include "spectral/isolation.h"

/* w1(E_j) and w1(E_(j-1)) on a cycle. */
typedef struct {
    bool upper, lower;
} Monodromy;

typedef enum {
    /* One entry: `upper` on the whole boundary. C must be interior, with i+ = j next to it. */
    MONODROMY_TOTAL,
    /* An entry at the least node of each component G of {i+ >= j}, for the boundary between C and G. It needs
     * i+ = j - 1 on C. An entry is valid if C or G is interior; `upper` only if also i+ = j on G. */
    MONODROMY_BY_COMPONENT,
} MonodromyScope;

/* For the component of a node. It adds to `w1s`. It fails if the component cannot be isolated. */
bool monodromy(Monodromy *w1s, const IsolationDomain *domain, slong node, slong j, MonodromyScope scope);
