/* A rational univariate representation of distinct complex points. */
#pragma once

#include "ideals/ideal.h"
#include "ideals/modular/trace.h"

/* There is a point for each root t of the squarefree eliminant q. Its last coordinate is t, and each other is
 * a numerator over q'(t). A ring may lack the last coordinate. */
typedef struct {
    slong variables;
    fmpz_poly_t eliminant, derivative;
    fmpz_poly_struct *numerators;
} Parametrisation;

/* Without points. */
void parametrisation_init(Parametrisation *p, slong variables);
void parametrisation_clear(Parametrisation *p);

/* At each point f is value(t) / q'(t)^d. Returns d. */
slong parametrisation_evaluate(fmpz_poly_t value, const Parametrisation *p, const Mpoly *f, const Ring *ring);

typedef enum {
    LIFT_SOLVED, /* the points are proved to be zeros of the ideal (G3) */
    LIFT_FAILED, /* the trace is unlucky, or its last variable is too special */
    LIFT_TOO_LARGE,
} LiftOutcome;

/* Replays a trace of the ideal modulo the primes below `*last_prime`.
 * It fails at once if they show fewer points than `fewest`, which is positive. */
LiftOutcome parametrisation_lift(Parametrisation *p, const F4Trace *trace, slong fewest, const Ideal *ideal,
                                 const Ring *ring, ulong *last_prime);
