/* Writes a set as a sum of pieces that are proved transversal, if the systems that it relies on
 * are complete. */
#pragma once

#include "critical/lagrange.h"

/* Whether every constraint becomes a barrier, even a transversal one: tests check the barriers so. */
typedef enum { BARRIERS_AS_NEEDED, BARRIERS_EVERYWHERE } BarrierPolicy;

typedef struct {
    CriticalPiece *items;
    slong count;
    /* For emptiness or a point the pieces cover the set. This says that they may hold other points too. */
    bool enlarged;
    slong members; /* of a cover (cover.h) */
} CriticalPieces;

/* For chi, the formula has only closed constraints, and atoms < and >. For emptiness or a point it is a
 * conjunction. Cuts are added to the table. The pieces are to be cleared either way. */
bool transversal_pieces(CriticalPieces *pieces, PolyTable *table, Lagranges *systems, Question question,
                        BarrierPolicy policy, Error *error);
void pieces_clear(CriticalPieces *pieces);

/* Whether a simplified piece is proved transversal, without a cut or a barrier. */
typedef enum { WALLS_STAY, WALLS_MAY_CLOSE } WallPolicy;
bool transversal_as_it_is(CriticalPiece *piece, PolyTable *table, Lagranges *systems, WallPolicy walls,
                          Error *error);
