/* The characteristics of a set, and its emptiness, from the critical points of one function on each of its
 * pieces: docs/theory/critical.md. The set may be singular or unbounded, and of any degree. */
#pragma once

#include "critical/critical_point.h"
#include "critical/transversal.h"

/* It must not be moved. */
typedef struct {
    PolySet set;
    PolyTable table;
    Lagranges systems;
    Question question;
    BarrierPolicy policy;
    /* The rest is set by critical_find. */
    CriticalPieces pieces;
    CriticalPoint *points; /* all that lie in the pieces' hulls; for a characteristic, they are classified */
    slong count;
} Critical;

/* The question is a characteristic, emptiness or a point. The system is normalised, and is affine or on the
 * sphere. It fails at once beyond the stated limits, and then needs no clearing. */
bool critical_init(Critical *c, const System *s, Question question, BarrierPolicy policy, Error *error);
void critical_clear(Critical *c);
/* A rough time for a system, or INFINITY where critical_init would fail. */
double critical_expected_seconds(const System *s);

/* Finds the pieces and their points. That none is missing is proved only once lagranges_certify has returned
 * true for `systems`. After it has returned false, this is to be called again. */
bool critical_find(Critical *c, Error *error);

/* K2. */
slong critical_characteristic(const Critical *c);
/* Whether a solution that was met is a point of the set, which needs no certificate. Unless `point` is NULL,
 * it is stored there in the system's coordinates. */
bool critical_sample(FieldPoint *point, Critical *c);
