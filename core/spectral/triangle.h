/* A triangle of weights, cut into cells on which a pencil of three forms has constant inertia. */
#pragma once

#include "adjacency/plane.h"
#include "algebra/inertia.h"
#include "pencil/blocks.h"

/* Bit i of an octant's number is set if weight i is negative in it. */
enum { OCTANTS = 8 };
static inline int octant_sign(slong octant, slong i) { return parity_sign(octant >> i); }

/* The weights are (1 - x - y, x, y), each times its sign in the octant. A triangle must not be moved. */
typedef struct {
    Cad cad;
    Plane plane;
    Factored corners[3]; /* 1 - x - y, x and y */
    Inertia *inertias;   /* for each cell of the plane that lies in the triangle */
} Triangle;

/* It needs no clearing after a failure. */
bool triangle_init(Triangle *triangle, const Blocks *blocks, slong octant, Error *error);
void triangle_clear(Triangle *triangle);

/* Sets the first three of `weights` to those polynomials in the last two variables of the ring. */
void triangle_weights(Mpoly *weights, slong octant, const Ring *ring);

bool triangle_holds(const Triangle *triangle, slong cell);
/* Whether weight i is 0 on the cell. */
bool triangle_on_side(const Triangle *triangle, slong cell, slong i);
/* Encloses 1 - x - y, x and y at the cell's sample. */
void triangle_sample(arb_ptr sample, Triangle *triangle, slong cell, slong precision);
/* The face that holds a point of the triangle; -1 if the point is on a curve or on a critical line. */
slong triangle_locate(Triangle *triangle, const fmpq_t x, const fmpq_t y);
