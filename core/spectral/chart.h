/* A triangle of weights, cut into cells on which a pencil of three forms has constant inertia. */
#pragma once

#include "adjacency/plane.h"
#include "algebra/inertia.h"
#include "pencil/blocks.h"

/* The weights are (1 - x - y, x, y), each times its sign. A chart must not be moved. */
typedef struct {
    Cad cad;
    Plane plane;
    Factored corners[3]; /* 1 - x - y, x and y */
    Inertia *inertias;   /* for each cell of the plane that lies in the triangle */
} Chart;

/* It needs no clearing after a failure. */
bool chart_init(Chart *chart, const Blocks *blocks, const int *signs, Error *error);
void chart_clear(Chart *chart);

/* Sets the first three of `weights` to those polynomials in the last two variables of the ring. */
void chart_weights(Mpoly *weights, const int *signs, const Ring *ring);

bool chart_holds(const Chart *chart, slong cell);
/* Whether weight i is 0 on the cell. */
bool chart_on_side(const Chart *chart, slong cell, slong i);
/* Encloses 1 - x - y, x and y at the cell's sample. */
void chart_sample(arb_ptr sample, Chart *chart, slong cell, slong precision);
/* The face that holds a point of the triangle; -1 if the point is on a curve or on a critical line. */
slong chart_locate(Chart *chart, const fmpq_t x, const fmpq_t y);
