/* A set that lies in the solutions of some finite systems of its equations: G7 in docs/theory/solver.md. */
#pragma once

#include "ideals/solutions.h"
#include "points/witness.h"
#include "sets/poly_set.h"

enum { LIMIT_CASES = 1024 };

/* One choice in each of some disjunctions, and the solutions of the equations that then hold. */
typedef struct {
    bool *is_equation; /* for each polynomial */
    Solutions solutions;
} FiniteCase;

typedef struct {
    Solutions *solutions;
    slong index;
    const struct FiniteSet *owner;
    Algebraic **coordinates; /* each homogeneous one over X0, once it is found; else NULL */
} FinitePoint;

/* It must stay where it was initialised. */
typedef struct FiniteSet {
    SolutionsStatus status; /* unless it is SOLUTIONS_FINITE, nothing is known of the set */
    Certainty certainty;
    FinitePoint *points; /* distinct */
    slong count;
    System system; /* affine */
    PolySet polys; /* with a count of -1 until it is initialised */
    FiniteCase *cases;
    slong case_count;
} FiniteSet;

/* Whether the formula gives enough equations in every case, and there is no parameter but a number. */
bool system_may_be_finite(const System *s);

/* A set on the sphere, or the double cover of a projective one, is taken as an affine set of unit vectors. It
 * is to be cleared whatever its status. */
SolutionsStatus finite_set_init(FiniteSet *set, const System *s);
void finite_set_clear(FiniteSet *set);
/* As solutions_certify, with the whole stage as its share. */
bool finite_set_certify(FiniteSet *set, Certainty wanted);

/* Into lexicographic order. */
void finite_set_sort(FiniteSet *set);
/* The point of the affine system, into a fresh witness. It is exact up to that degree, and where it is not a
 * simple solution of rational equations. */
void finite_point_get_witness(Witness *w, const FinitePoint *point, slong most_degree);
/* Whether the equations make that homogeneous coordinate a rational constant, as they stand. */
bool finite_point_is_constant(const FinitePoint *point, slong j);
/* Homogeneous coordinate j over X0. It lasts as long as the set. */
Algebraic *finite_point_coordinate(const FinitePoint *point, slong j);
