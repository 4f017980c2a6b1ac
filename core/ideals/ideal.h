/* Ideals over Q, in degree reverse lexicographic order. Every polynomial that these functions make is a
 * combination, over Q, of those given. So the zeros of a result hold the zeros of the input, whatever a prime
 * may have hinted. */
#pragma once

#include "algebra/matrix.h"
#include "algebra/mpoly.h"

/* {0} is the zero ideal. The generators are primitive and not zero. */
typedef struct {
    Mpoly *polys;
    slong count;
} Ideal;

void ideal_ring_init(Ring *ring, slong variables);
/* With a positive leading coefficient. */
void mpoly_make_primitive(Mpoly *f, const Ring *ring);
void ideal_add(Ideal *ideal, const Mpoly *f, const Ring *ring);
Ideal ideal_copy(const Ideal *ideal, const Ring *ring);
void ideal_clear(Ideal *ideal, const Ring *ring);

/* Whether a generator is a constant, which proves that there is no zero. */
bool ideal_is_whole(const Ideal *ideal, const Ring *ring);

/* The coefficients: a column for each polynomial, and a row for each monomial that occurs. */
void mpolys_matrix(fmpz_mat_t matrix, const Mpoly *polys, slong count, const Ring *ring);

/* remainder = scale * f modulo the generators, with no term divisible by a leading one, and scale != 0. The
 * output may be the input, and `scale` may be NULL. */
void ideal_remainder(Mpoly *remainder, fmpz *scale, const Mpoly *f, const Ideal *ideal, const Ring *ring);
