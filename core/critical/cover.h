/* A set as a union of transversal pieces without barriers, for its shape: M6 in docs/theory/morse.md. */
#pragma once

#include "critical/transversal.h"

/* The limit that the manual states, on the conjunctions of which a set is the union. */
enum { LIMIT_MEMBERS = 64 };

/* The `members` come first, and then the intersections that link two. Walls may have been closed (K7). The
 * pieces are to be cleared either way. */
bool cover_pieces(CriticalPieces *pieces, PolyTable *table, Lagranges *systems, Error *error);
