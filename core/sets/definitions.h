/* The coordinates that a system's equations define, and which of them to substitute.
 *
 * An equation of an affine system's conjunction defines a coordinate v if it reads c v = q, with c a rational
 * number and q free of v. The set is then the graph of q / c over a set in the other coordinates, which has
 * the same answer to every question (H1 in docs/theory/degree.md). Coordinates are substituted from the last
 * one down. Those that name products stand last, so a lifted system gives back the polynomials that it came
 * from. */
#pragma once

#include "algebra/poly.h"
#include "sets/system.h"

/* The manual's limits on a set of degree above 2: its variables with those that name products, and
 * its terms. */
enum { LIMIT_LIFTED_VARIABLES = 200, LIMIT_LIFTED_TERMS = 10000 };

/* What a choice of substitutions leaves. It is found without expanding anything. */
typedef struct {
    slong variables;   /* the coordinates that stay, without X0 in affine space */
    slong substituted; /* and those that go */
    slong count;
    slong *degrees; /* bounds that of each polynomial in the coordinates */
    int *required;  /* as system_required_signs: SIGN_ZERO for an equation */
} PolyShape;

/* As many coordinates are substituted as make this least; on a tie, the most. */
typedef double ShapeCost(const PolyShape *shape);
/* The logarithm of the product of the degrees of the equations; and the number of variables. */
double shape_bezout(const PolyShape *shape);
double shape_variables(const PolyShape *shape);

/* Whether any coordinate is defined. This is quick. */
bool system_has_definitions(const System *s);
/* The dimension of the space that is left when as many as possible are substituted. */
slong system_free_dimension(const System *s);
/* The system is normalised. This takes about the time of reading it, for each coordinate that is defined. */
PolyShape poly_shape(const System *s, ShapeCost *cost);
void poly_shape_clear(PolyShape *shape);

/* A system's forms as sparse polynomials. Variable j < n is coordinate j, and the parameter's follow. */
typedef struct {
    const System *system;
    Poly *polys;
    slong *equation;       /* the form that defines each coordinate, or -1 */
    slong *order, defined; /* those coordinates, in the order in which they are substituted */
} Definitions;

/* The system is borrowed. */
Definitions definitions_new(const System *s);
void definitions_clear(Definitions *d);
PolyShape definitions_best_shape(const Definitions *d, ShapeCost *cost);
