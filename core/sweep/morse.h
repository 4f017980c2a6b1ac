/* chi of a cone's set, by adding one constraint at a time. Passing from X to its part where P <= 0 removes
 * a cell for each critical point of P / |pivot| on the part of X where P > 0; the pivot is the inequality
 * that was added last (S6, S7). */
#pragma once

#include "sweep/budget.h"
#include "sweep/rounded.h"

/* chi of a set as it is stated, strict inequalities and all. */
typedef struct {
    slong chi;
    bool transversal; /* whether that was proved of its closure's constraints too */
} Measured;

/* In which the constraints are added. The faces of a cone must agree on it. */
typedef enum { ORDER_GIVEN, ORDER_REVERSED } MorseOrder;

/* One face's share of chi; the shares of a cone add up to it. A cone with normals has an interior, and its
 * first form is negative definite and generic. One without has two forms or more. */
bool morse_share(Measured *share, const Rounded *rounded, MorseOrder order, Budget *budget);

/* chi{P <= 0} on the sphere in n variables, for a form with that many positive eigenvalues. */
static inline slong sublevel_euler(slong n, slong positive) { return 1 - parity_sign(n - positive); }

/* Whether the set is a closed manifold of odd dimension, if it is transversal. Its chi is then 0. */
bool cone_is_odd_manifold(const Cone *cone);
