/* A set's polynomials in a decomposition of one chart: the coordinates before `origin` are 0, and that one
 * is 1. */
#pragma once

#include "cad/cell.h"
#include "sets/poly_set.h"

/* What a decomposition takes in place of a system: its polynomials in as few variables as possible. A system
 * that stands for a set of higher degree on the sphere may go back there, which keeps all but its points. */
typedef enum { KEEP_POINTS, KEEP_SHAPE } Keeping;
bool decomposed_set_init(PolySet *set, const System *s, Keeping keeping, Error *error);

/* Polynomial i in a decomposition's ring. Variable v goes to levels[v], or becomes one of these constants.
 * The parameter goes to the first levels. */
enum { SUBSTITUTE_ONE = -1, SUBSTITUTE_ZERO = -2 };
void cad_import(Mpoly *f, const Cad *cad, const PolySet *set, slong i, const slong *levels);

typedef struct {
    const PolySet *set;
    Cad cad;
    slong first;   /* the level of the first free coordinate */
    slong *levels; /* of each variable, or the constant that stands for it */
    Mpoly *polys;
    Factored *factored; /* once they are added */
} AffineChart;

/* An affine set has just one chart, whose origin is 0. The coordinates in the fewest terms are projected
 * first. It needs no clearing after a failure. */
bool affine_chart_init(AffineChart *chart, const PolySet *set, slong origin, CadEps eps, Error *error);
void affine_chart_clear(AffineChart *chart);
/* Adds the polynomials to the decomposition. */
bool affine_chart_add(AffineChart *chart, Error *error);

static inline slong affine_chart_count(const PolySet *set) {
    return set->space == SPACE_AFFINE ? 1 : set->variables;
}
