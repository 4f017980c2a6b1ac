/* A set, as a formula in the signs of quadratic forms. */
#pragma once

#include "algebra/matrix.h"
#include "algebra/poly.h"
#include "numbers/field.h"
#include "sets/formula.h"
#include "sets/question.h"

/* An affine set is kept homogenised: coordinate 0 is X0, and the set lies in X0 = 1. */
typedef enum { SPACE_AFFINE, SPACE_SPHERE, SPACE_PROJECTIVE } Space;

/* The coefficients may be polynomials in one parameter t: a real one, a positive infinitesimal, or a fixed
 * irrational algebraic number. In the last case there are as many layers as its degree, so a form is zero
 * only if all its layers are. The value is borrowed, and outlives every system that refers to it. */
typedef struct ParameterValue {
    bool is_number;
    Algebraic number;
    /* Makes it a compound of the number a, of degree d, and a real or infinitesimal s. Layer i + d j then
     * belongs to a^i s^j. Only cad_init, system_normalise and the direct method take a compound. */
    const struct ParameterValue *beside;
} ParameterValue;
typedef const ParameterValue *Parameter;

extern const ParameterValue ANY_REAL, AN_INFINITESIMAL;
#define PARAMETER_NONE ((Parameter)NULL)
#define PARAMETER_REAL (&ANY_REAL)
#define PARAMETER_INFINITESIMAL (&AN_INFINITESIMAL)

/* NULL unless t is a fixed number. */
static inline const Algebraic *parameter_number(Parameter parameter) {
    return parameter && parameter->is_number && !parameter->beside ? &parameter->number : NULL;
}
static inline bool parameter_is_compound(Parameter parameter) { return parameter && parameter->beside; }

typedef struct {
    Space space;
    Parameter parameter;
    slong n, count;
    slong layers;           /* 1 + the degree in t */
    fmpz_mat_struct *forms; /* forms[i * layers + e] is the symmetric matrix of t^e in form i */
    Formula formula;
} System;

static inline fmpz_mat_struct *system_form(const System *s, slong i) { return s->forms + i * s->layers; }
static inline slong system_matrices(const System *s) { return s->count * s->layers; }

/* No forms yet, and the formula "true". */
System system_new(Space space, slong n, Parameter parameter, slong layers);
void system_clear(System *s);
System system_copy(const System *s);
/* Appends the zero form, and returns its first layer. */
fmpz_mat_struct *system_add_form(System *s);

/* Appends p = scale * form, scale > 0. Variable v of p is coordinate[v]; where that is -k, it moves a term up
 * k layers. In affine space p is homogenised to degree two. The error's message follows p's name. */
bool system_add_poly(System *s, fmpq_t scale, const Poly *p, const slong *coordinate, Error *error);

/* The homogenised set on the sphere, and its part on the equator X0 = 0. */
System system_on_sphere(const System *affine);
System system_at_infinity(const System *affine);
/* The homogenised set on the sphere with X0^2 > 0, first among its forms: two copies of the set. */
System system_off_equator(const System *affine);

/* Passes to the coordinates given by the columns of `basis`. */
void system_restrict(System *s, const fmpz_mat_t basis);

/* For a fixed t, a rational system near s. Each entry is the nearest integer, or the next nearest, to the
 * true one times 2^shift, where the one shift is so large that `bits` bits of every entry are right. Zero
 * entries stay zero. Returns the shift. */
slong system_approximate(System *near, const System *s, slong bits);

/* Makes the forms primitive and distinct, folds constant ones, simplifies the formula and drops unused
 * forms. A fixed t goes too, if the forms are multiples of rational ones. Returns whether any form went. */
bool system_normalise(System *s);

/* The relation that a constraint of the simplified formula puts on form i, or SIGNS_ANY. */
int system_required_signs(const System *s, slong i);
/* The mean number of terms in a form; 0 if there is none. */
double system_mean_terms(const System *s);
/* The entry in row place / n and column place % n, as a polynomial in t. */
void form_get_entry(Element *x, const fmpz_mat_struct *form, slong layers, slong place);
/* Whether the form is X0 times a linear one. */
bool form_is_linear(const fmpz_mat_t form);
/* The coefficients of that linear form, doubled. */
void form_linear_part(fmpz *coefficients, const fmpz_mat_t form);
