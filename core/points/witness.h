/* A point that can be named: exactly, or by an enclosure that can be refined at will. */
#pragma once

#include "numbers/field.h"
#include "points/root.h"
#include "sets/system.h"

/* The point is basis * (1, y), in homogeneous coordinates. If the root has unknowns, they are y. Otherwise y
 * holds the powers of the generator below its degree, so a rational point is a single column. In affine space
 * row 0 is (X0, 0, ..., 0) with X0 > 0. */
typedef struct {
    fmpz_mat_t basis;
    Algebraic generator;
    Root root;
} Witness;

void witness_init(Witness *w);
void witness_clear(Witness *w);
void witness_swap(Witness *a, Witness *b);

static inline bool witness_is_exact(const Witness *w) { return !w->root.count; }
static inline bool witness_is_rational(const Witness *w) { return w->basis->c == 1; }

/* A column of an integer matrix. */
void witness_set_column(Witness *w, const fmpz_mat_t m, slong column);
/* A positive multiple of the point with these coordinates. */
void witness_set_elements(Witness *w, const Algebraic *generator, const Element *coordinates, slong n);
/* The same; it fails if their field is too large. */
bool witness_set_numbers(Witness *w, const Algebraics *coordinates, Error *error);
/* Of an exact witness. */
void witness_get_element(Element *coordinate, const Witness *w, slong index);

/* Replaces the point x by basis * x. */
void witness_lift(Witness *w, const fmpz_mat_t basis);
/* The sum of two points of one space: as vectors, or in affine space as seen from the origin. `term` is
 * spoilt. Exact points with a large common field give an enclosure. */
void witness_add(Witness *sum, Witness *term, Space space);

/* Encloses the coordinates, ever more tightly as the precision grows. */
void witness_get_balls(arb_ptr x, Witness *w, slong precision);

/* The signs that a form may have there. There is just one for an exact witness; and for an enclosure, if the
 * form is a combination of its equations and of X0^2, or if balls of `most_bits` bits tell. */
int witness_signs(Witness *w, const fmpz_mat_t form, slong most_bits);
/* As formula_truth, for a system without a parameter. */
int witness_truth(Witness *w, const System *s, slong most_bits);
