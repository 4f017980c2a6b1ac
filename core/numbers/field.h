/* Real number fields. Q(a) is given by its generator a, and an element by a rational polynomial in a of
 * lower degree than a has; so an element is zero only if its polynomial is. A rational generator gives Q.
 * These functions may narrow the generator's bracket. */
#pragma once

#include "algebra/mpoly.h"
#include "numbers/joint_degree.h"

typedef fmpq_poly_struct Element;

static inline slong field_degree(const Algebraic *generator) { return generator->minimal->length - 1; }

Element *elements_new(slong count);
void elements_free(Element *elements, slong count);

/* Makes an element of any polynomial in the generator. */
void element_reduce(Element *x, const Algebraic *generator);
void element_set_poly(Element *x, const fmpz_poly_t f, const Algebraic *generator);
void element_set_generator(Element *x, const Algebraic *generator);
void element_mul(Element *product, const Element *x, const Element *y, const Algebraic *generator);
/* x = x(image), for an image in the field of `generator`. */
void element_compose(Element *x, const Element *image, const Algebraic *generator);
/* f(x), where the output is none of the x. */
void mpoly_evaluate_elements(Element *value, const Mpoly *f, const Element *x, const Algebraic *generator,
                             const Ring *ring);
/* x must not be zero. */
void element_invert(Element *inverse, const Element *x, const Algebraic *generator);
/* The ball is as accurate as `precision` asks, relative to the element. */
void element_get_ball(arb_t ball, const Element *x, Algebraic *generator, slong precision);
int element_sign(const Element *x, Algebraic *generator);
/* That of f at the generator. */
int field_poly_sign(const fmpz_poly_t f, Algebraic *generator);
void element_get_number(Algebraic *number, const Element *x, Algebraic *generator);

/* Finds a generator of the least field that holds the numbers, and writes each as an element. */
bool field_of_numbers(Algebraic *generator, Element *elements, const Algebraics *numbers, Error *error);
/* Passes to the subfield that the elements generate, and rewrites them. */
void field_shrink(Algebraic *generator, Element *elements, slong count);
/* Gives a quadratic field the generator sqrt(r), with r free of small square factors, and rewrites the
 * elements. Numbers of one such field then share their generator, whatever their origin. */
void field_prefer_radical(Algebraic *generator, Element *elements, slong count);

/* Replaces a number by its real root of that index; by the positive one, if there are two. */
bool algebraic_radical(Algebraic *number, slong index, Error *error);
