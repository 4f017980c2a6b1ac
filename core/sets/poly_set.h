/* A set as a formula in the signs of polynomials of any degree, for the engines that take those. */
#pragma once

#include "algebra/mpoly.h"
#include "numbers/field_point.h"
#include "sets/definitions.h"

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
/* A set as it is given, with copies of the polynomials and of the formula. Their variables are the ring's. */
void poly_set_init_given(PolySet *set, Space space, Parameter parameter, slong variables, const Poly *polys,
                         slong count, const Formula *formula);
void poly_set_init_copy(PolySet *copy, const PolySet *set);
void poly_set_clear(PolySet *set);
/* Appends a zero polynomial, of which the formula says nothing. */
Mpoly *poly_set_add(PolySet *set);
/* Passes to the homogeneous coordinates given by the columns of an invertible matrix, whose first row is a
 * positive multiple of (1, 0, ..., 0) in affine space. `coordinates` is left as it was. */
void poly_set_change_frame(PolySet *set, const fmpz_mat_t frame);

/* A set on the sphere, or the double cover of a projective one, becomes affine with the equation |x|^2
 * = 1. */
void poly_set_make_affine(PolySet *set);
/* The converse, for an affine set with that equation whose other polynomials have terms of one parity each,
 * and odd ones only in = and !=. Returns whether it is such. `coordinates` is left as it was. */
bool poly_set_make_spherical(PolySet *set);
/* In an affine set, a fixed irrational parameter becomes the last variable, with its minimal polynomial and
 * two closed bounds that isolate it. Any other parameter stays. */
void poly_set_make_rational(PolySet *set);

/* As system_required_signs. */
int poly_set_required_signs(const PolySet *set, slong i);
/* The degree of polynomial i in the set's variables. */
slong poly_set_degree(const PolySet *set, slong i);
slong poly_set_degree_of(const PolySet *set, const Mpoly *f);
/* The polynomial that is the equation |x|^2 = 1 of an affine set, or -1. */
slong poly_set_unit_sphere(const PolySet *set);

/* The point in the system's coordinates. There is a value for each variable of the ring that occurs. */
void poly_set_lift(FieldPoint *point, const PolySet *set, const Algebraic *generator, const Element *values);

/* The dimension of the space that it lies in. */
static inline slong poly_set_dimension(const PolySet *set) {
    return set->variables - (set->space != SPACE_AFFINE);
}
