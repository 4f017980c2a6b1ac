/* A point in homogeneous coordinates, all in one real number field. Only its ray matters. */
#pragma once

#include "algebra/matrix.h"
#include "numbers/field.h"

/* The point is basis * (1, a, ..., a^(d-1)), for a generator a of degree d. So a rational point is a single
 * column, and the columns span the least rational subspace that holds the point. */
typedef struct {
    fmpz_mat_t basis;
    Algebraic generator;
} FieldPoint;

/* It has no coordinates yet. */
void field_point_init(FieldPoint *point);
void field_point_clear(FieldPoint *point);
void field_point_set(FieldPoint *copy, const FieldPoint *point);
/* A positive multiple of the point with these coordinates. */
void field_point_set_elements(FieldPoint *point, const Algebraic *generator, const Element *coordinates,
                              slong n);

void field_point_coordinate(Element *value, const FieldPoint *point, slong index);
/* Row `row` of m times the first m->c coordinates. */
void field_point_image(Element *value, const FieldPoint *point, const fmpz_mat_t m, slong row);
/* The value of a quadratic form in the first form->r coordinates, and its sign. */
void field_point_value(Element *value, const FieldPoint *point, const fmpz_mat_t form);
int field_point_sign(FieldPoint *point, const fmpz_mat_t form);
