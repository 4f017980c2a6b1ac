/* The indicator of a formula as an integer combination of closed conjunctions. It rests on
 * [P = 0] = [P <= 0] + [P >= 0] - 1 and [P < 0] = 1 - [P >= 0]. */
#pragma once

#include "sets/formula.h"

enum { LIMIT_FORMS = 62, LIMIT_CONJUNCTIONS = 1000000 };

/* Bit i of `below` asks for P_i <= 0 and bit i of `above` for P_i >= 0; never both. */
typedef struct {
    uint64_t below, above;
    slong coefficient;
} Conjunction;

typedef struct {
    Conjunction *items;
    slong count;
} Combination;

/* The s with s * P_i <= 0 in the conjunction, or 0. It is also the sign of P_i's weight. */
static inline int conjunction_sign(const Conjunction *c, slong form) {
    return (int)(c->below >> form & 1) - (int)(c->above >> form & 1);
}

/* Whether < and > are read as <= and >=. */
typedef enum { STRICT_AS_WRITTEN, STRICT_AS_CLOSED } StrictAtoms;

/* The conjunctions are distinct. */
bool combination_expand(Combination *result, const Formula *f, StrictAtoms strict, Error *error);
void combination_clear(Combination *c);
