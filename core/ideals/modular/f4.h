/* Faugere's F4, in degree reverse lexicographic order, modulo a batch of primes. */
#pragma once

#include "ideals/ideal.h"
#include "ideals/modular/trace.h"

typedef struct {
    slong most_dimension; /* of the quotient */
    double most_work;     /* as a trace counts it, with the reductions to zero */
} F4Limits;

typedef enum { F4_FINITE, F4_INFINITE, F4_TOO_LARGE } F4Outcome;

/* The ring has that order. Some prime stays lucky, and the outcome is the one modulo it. The trace is to be
 * cleared whatever that is, and is complete only for a finite quotient. */
F4Outcome f4_learn(F4Trace *trace, const Ideal *ideal, const Ring *ring, Primes primes, F4Limits limits);

/* The reduced basis, by increasing leading monomials, without its coefficients. */
typedef struct {
    Ideal shapes;
    slong *starts; /* of those among the trace's values */
} F4Basis;

/* The trace's last matrix gives that basis, of any dimension, in place of normal forms. It fails if that is
 * too large. All is to be cleared either way. */
bool f4_learn_basis(F4Trace *trace, F4Basis *basis, const Ideal *ideal, const Ring *ring, Primes primes);
