/* A search in floating point for a point of a set. It proves nothing: it only proposes. */
#pragma once

#include "sets/system.h"

/* A homogeneous point. The frozen coordinates are exact and do not move; one of them is 1. */
typedef struct {
    double *x;
    bool *frozen;
    int *signs; /* for each form, what the nearest conjunction in the formula asks of it */
} Guess;

/* The forms as doubles, and room to work. */
typedef struct Descent Descent;

/* The system has no parameter, and must outlive it. */
Descent *descent_new(const System *s);
void descent_free(Descent *d);

Guess guess_new(const System *s);
void guess_set(Guess *copy, const Guess *guess, const System *s);
void guess_clear(Guess *guess);
/* The first frozen coordinate that is 1. */
slong guess_chart(const Guess *guess);

/* From a random start. Returns the sum of the squared distances to the constraints that fail at the end. */
double descent_from_random(Descent *d, Guess *guess, uint64_t *seed);

/* Moves a good guess inside the set, and freezes coordinates at simple values until nothing else can move.
 * What is left is an isolated point, most often of low degree. */
void descent_pin(Descent *d, Guess *guess, uint64_t *seed);
