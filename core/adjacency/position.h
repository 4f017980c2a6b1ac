/* A set in at most three dimensions, in coordinates that suit a decomposition, and projected.
 *
 * After the parameter, the variables are x, y, z in affine space and w, x, y, z on a sphere, or the first few
 * of them. A sphere is decomposed where w = 1. The chart is the plane of x and y, or in fewer
 * dimensions a point. An odd dimension has one more variable, the vertical one, whose lines stand on the
 * chart. */
#pragma once

#include "adjacency/plane.h"
#include "sets/poly_set.h"

enum { LIMIT_CELL_DIMENSION = 3 };

typedef struct {
    const PolySet *set;
    slong dimension;
    fmpz_mat_t frame; /* takes (w, x, y, z) to the set's coordinates; w = 1 in affine space */
    Cad cad;
    Factored *forms;
    Plane plane; /* from two dimensions on; swept */
    Cell origin; /* below two dimensions: the chart */
} Position;

static inline bool position_has_plane(const Position *p) { return p->dimension >= 2; }
static inline bool position_has_vertical(const Position *p) { return p->dimension % 2; }

/* Finds a general frame: the factors in the vertical variable have constant leading coefficients. On a sphere
 * so have all factors, no form vanishes on the last axis, and w = 0 is neither a curve nor a critical value.
 *
 * The space is not empty, and the set must outlive the position. That must not move, and needs no clearing
 * after a failure. */
bool position_init(Position *p, const PolySet *s, Error *error);
void position_clear(Position *p);

/* The cells of the chart, of which a point has one. */
slong position_cell_count(const Position *p);
slong position_stratum(const Position *p, slong cell);
int position_cell_dimension(const Position *p, slong cell);
/* The cell of the decomposition with that one's sample, until the next visit. */
Cell *position_visit(Position *p, slong cell);
/* The sign of a form on and over a cell of the chart, or SIGN_UNKNOWN. */
int position_sign(const Position *p, slong cell, slong form);
