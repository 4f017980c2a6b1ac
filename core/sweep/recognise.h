/* Guesses exact algebraic coordinates for an approximate point, by lattice reduction. Nothing is promised
 * about the guess: the caller checks what it needs exactly. */
#pragma once

#include "numbers/algebraic.h"

/* Each entry is a polynomial in one real algebraic number. */
typedef struct {
    Algebraic generator;
    fmpq_poly_struct *entries;
    slong count;
} FieldPoint;

/* A higher precision, which the balls should have, allows a higher degree. The point is to be cleared
 * either way. */
bool field_point_recognise(FieldPoint *point, arb_srcptr balls, slong count, slong precision);
void field_point_clear(FieldPoint *point);

/* Whether a polynomial vanishes at the generator. */
bool field_point_annuls(const FieldPoint *point, const fmpq_poly_t f);
/* Encloses the entries. */
void field_point_balls(arb_ptr balls, FieldPoint *point, slong precision);
