/* A set as a formula in the signs of polynomials of any degree, for the engines that take those.
 *
 * An equation of an affine system's conjunction defines a coordinate v if it reads c v = q, with c a rational
 * number and q free of v. The set is then the graph of q / c over a set in the other coordinates, which has
 * the same answer to every question (G1 in docs/theory/degree.md). Coordinates are substituted from the last
 * one down. Those that name products stand last, so a lifted system gives back the polynomials that it came
 * from.
 */
#pragma once

#include "algebra/mpoly.h"
#include "numbers/field_point.h"
#include "sets/system.h"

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
/* The logarithm of the product of the degrees: of the equations, and of all the polynomials. */
double shape_bezout(const PolyShape *shape);
double shape_degree_product(const PolyShape *shape);
double shape_variables(const PolyShape *shape);

/* The system is normalised. This takes about the time of reading it, for each coordinate that is defined. */
PolyShape poly_shape(const System *s, ShapeCost *cost);
void poly_shape_clear(PolyShape *shape);

/* The ring, in degree reverse lexicographic order, has the set's variables and then those of the parameter:
 * none, one, or for a compound the number and then the other. */
typedef struct {
    Space space; /* outside affine space the polynomials are homogeneous */
    Parameter parameter;
    Ring ring;
    slong variables, count;
    Mpoly *polys;    /* primitive, none a rational constant; reduced modulo a fixed parameter's polynomial */
    Formula formula; /* simplified: false, or a conjunction of constraints */
    /* The system's n homogeneous coordinates, as polynomials. An affine system's X0 is a positive integer. */
    slong n;
    Mpoly *coordinates;
} PolySet;

/* The system is normalised. A term takes a byte for each variable, so this is not for hundreds of them. It
 * fails only on numbers beyond the stated limits, and then needs no clearing. */
bool poly_set_init(PolySet *set, const System *s, ShapeCost *cost, Error *error);
void poly_set_clear(PolySet *set);

/* A set on the sphere, or the double cover of a projective one, becomes affine with the equation |x|^2 = 1.
 */
void poly_set_make_affine(PolySet *set);
/* In an affine set, a fixed irrational parameter becomes the last variable, with its minimal polynomial and
 * two closed bounds that isolate it. Any other parameter stays. */
void poly_set_make_rational(PolySet *set);

/* As system_required_signs. */
int poly_set_required_signs(const PolySet *set, slong i);
/* The degree of polynomial i in the set's variables. */
slong poly_set_degree(const PolySet *set, slong i);

/* The point in the system's coordinates. There is a value for each variable of the ring that occurs. */
void poly_set_lift(FieldPoint *point, const PolySet *set, const Algebraic *generator, const Element *values);
