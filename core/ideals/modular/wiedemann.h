/* The change of order: from normal forms modulo primes to a rational univariate representation (G2). */
#pragma once

#include "ideals/modular/trace.h"

/* Modulo one prime, with t the last variable: the monic squarefree q(t), and for each other variable x the
 * polynomial x q'(t) modulo q. It is right as a rule if t separates the solutions and is general enough at
 * the multiple ones. */
typedef struct {
    ulong prime;
    slong order;            /* the degree of t's minimal polynomial; -1 for an unlucky prime */
    slong degree;           /* of q */
    uint32_t *coefficients; /* `degree` for each polynomial, from the top down: q without its leading 1, and
                               then the others */
} ModularImage;

/* Replays the trace, and gives an image for each prime. Their coefficients are to be freed. */
void modular_images(ModularImage images[BATCH], const F4Trace *trace, Primes primes);

/* The monic recurrence of least order, if that is at most half the length. The output has its
 * prime already. */
void sequence_minimal_polynomial(nmod_poly_t minimal, const ulong *sequence, slong length);
/* It fails if there is no inverse, or the modulus is a constant. */
bool invert_modulo(nmod_poly_t inverse, const nmod_poly_t f, const nmod_poly_t modulus);
