/* A point that can be named: exactly, or by an enclosure that can be refined at will. */
#pragma once

#include "numbers/field_point.h"
#include "points/root.h"
#include "sets/system.h"

/* If the root has no unknowns, this is `point`. Otherwise they take the place of the generator's powers: it
 * is point.basis * (1, unknowns). In affine space row 0 is (X0, 0, ..., 0) with X0 > 0. */
typedef struct {
    FieldPoint point;
    Root root;
} Witness;

void witness_init(Witness *w);
void witness_clear(Witness *w);
void witness_swap(Witness *a, Witness *b);

static inline bool witness_is_exact(const Witness *w) { return !w->root.count; }
static inline bool witness_is_rational(const Witness *w) { return w->point.basis->c == 1; }

/* The first column of an integer matrix. */
void witness_set_column(Witness *w, const fmpz_mat_t m);

/* Replaces the point x by basis * x. */
void witness_lift(Witness *w, const fmpz_mat_t basis);
/* Keeps so many coordinates, from `first` on. */
void witness_keep_rows(Witness *w, slong first, slong count);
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
