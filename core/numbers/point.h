/* Points with real algebraic coordinates, each defined over those before it.
 *
 * No number field is built. Signs come from balls, and zero is proved by Liouville's inequality:
 * if g has integer coefficients and g(a) != 0, then log |g(a)| >= -(D log |g|_1 + sum deg_j(g) m_j),
 * where D bounds the degree of the field Q(a), and m_j bounds that degree times the height of a_j. */
#pragma once

#include "algebra/mpoly.h"
#include "numbers/algebraic.h"

typedef struct {
    bool absolute; /* `number` is the coordinate; otherwise only its bracket is in use */
    Algebraic number;
    fmpz_mpoly_t poly; /* unless absolute: has the coordinate as its only, simple, root in the bracket */
    double degree;     /* bounds its degree over the field of the earlier coordinates */
    double size;       /* unless absolute: bounds m_j, in bits, for the point that ends with it */
} Coordinate;

typedef struct {
    Coordinate at;
    double field_degree, size;
    arb_ptr powers; /* a cache of its powers */
    slong power_count, precision;
} Axis;

typedef struct {
    const Ring *ring;
    Axis *axes;
    slong count;
} Point;

void coordinate_init(Coordinate *c, const Ring *ring);
void coordinate_clear(Coordinate *c, const Ring *ring);
void coordinate_set(Coordinate *copy, const Coordinate *c, const Ring *ring);
void coordinate_set_number(Coordinate *c, const Algebraic *number);
static inline bool coordinate_is_rational(const Coordinate *c) {
    return c->absolute && c->number.minimal->length == 2;
}

/* Makes the bracket of a coordinate over the first `level` ones of the point enclose it to about
 * `bits` bits, relative or absolute. A rational gets a bracket too. */
void coordinate_narrow(Coordinate *c, Point *point, slong level, slong bits);
/* Whether such a coordinate is above a rational. Unless it is absolute, it must not equal the rational. */
bool coordinate_exceeds(Coordinate *c, Point *point, slong level, const fmpq_t value);

void point_init(Point *point, const Ring *ring);
void point_clear(Point *point);
void point_init_copy(Point *copy, const Point *point);
/* Appends a copy. */
void point_push(Point *point, const Coordinate *c);
void point_push_number(Point *point, const Algebraic *number);
void point_pop(Point *point);
bool point_is_rational(const Point *point);

/* Substitutes the rational coordinates. The result is a positive multiple of what that gives. */
void point_specialise(Mpoly *result, const Mpoly *f, const Point *point);
/* f with the coordinates before `level` substituted, as a polynomial in variable `level`, the last
 * that may occur in it. */
void point_slice(arb_poly_t slice, const Mpoly *f, Point *point, slong level, slong precision);
/* Only variables that have a coordinate may occur in f. */
void point_evaluate(arb_t value, const Mpoly *f, Point *point, slong precision);
int point_sign(const Mpoly *f, Point *point);

/* Liouville's bound, in bits, for a polynomial with these degrees and this log2 |g|_1 (C3). */
double point_bound(const Point *point, const slong *degrees, double log_length);
/* The same for f, or for each of its coefficients in later variables. */
double point_poly_bound(const Point *point, const Mpoly *f);
/* Whether a ball around a number with that bound proves it zero. */
bool ball_proves_zero(const arb_t ball, double bound);

/* A non-zero integer multiple of f(earlier numbers, y), where y is variable `level`. */
bool point_norm(fmpz_poly_t norm, const Mpoly *f, const Algebraic *earlier, slong level, const Ring *ring,
                Error *error);
/* Appends the coordinates with their minimal polynomials. */
bool point_export(Algebraics *numbers, Point *point, Error *error);
/* numerator / denominator at the point. */
bool point_quotient(Algebraic *value, const Mpoly *numerator, const Mpoly *denominator, Point *point,
                    Error *error);
