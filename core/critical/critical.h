/* The characteristics of a set, and its emptiness, from the critical points of one function on each of its
 * pieces: docs/theory/critical.md. The set may be singular or unbounded, and of any degree. */
#pragma once

#include "critical/critical_point.h"
#include "critical/transversal.h"

/* The solver has solved a system again so many times, before its primes are given up. */
enum { MOST_RECOUNTS = 4 };

/* It must not be moved. */
typedef struct {
    PolySet set;
    PolyTable table;
    Lagranges systems;
    Question question;
    BarrierPolicy policy;
    int draw; /* critical_find starts with this one, and leaves the one that it took */
    /* The rest is set by critical_find. */
    double seconds; /* a rough time for the new systems of that draw */
    CriticalPieces pieces;
    CriticalPoint *points; /* all that lie in the pieces' hulls; classified, but for emptiness or a point */
    slong count;
} Critical;

/* For any question but the dimension. The system is normalised, and a projective one stands for its double
 * cover. It fails at once beyond the stated limits, and then needs no clearing. */
bool critical_init(Critical *c, const System *s, Question question, BarrierPolicy policy, Error *error);
/* The same for ASK_HOMOTOPY, in the variables of a set as it is given. */
bool critical_init_given(Critical *c, const PolySet *set, Error *error);
void critical_clear(Critical *c);
/* A rough time for a system, or INFINITY where critical_init would fail. */
double critical_expected_seconds(const System *s);
/* The same if its sparsity saves all that it may. */
double critical_least_seconds(const System *s);

/* Finds the pieces and their points. That none is missing is proved only once lagranges_certify has returned
 * true for `systems`. After it has returned false, this is to be called again. */
bool critical_find(Critical *c, Error *error);

/* K2. */
slong critical_characteristic(const Critical *c);
/* Whether a solution that was met is a point of the set, which needs no certificate. Unless `point` is NULL,
 * it is stored there in the system's coordinates. */
bool critical_sample(FieldPoint *point, Critical *c);
