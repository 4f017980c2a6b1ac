/* The closed constraints of an affine conjunction, as duality sees them. A quadric P = 0 has two strata: its
 * smooth part, and its vertex, the affine subspace (mostly empty) where its gradient vanishes too. */
#pragma once

#include "ideals/ideal.h"
#include "sets/system.h"

/* Their subsets are visited, and are kept as masks. */
enum { MOST_CLOSED = 14 };

typedef struct {
    slong part, form;
    int side;     /* side * P <= 0 on the set; 0 for an equation */
    bool is_cone; /* it is free of the parameter, and its vertex is not empty and counts as a stratum */
} Quadric;

typedef struct {
    const System *system; /* affine; a list of atoms, none of them "!=" */
    Quadric items[MOST_CLOSED];
    slong count;
} Quadrics;

slong count_closed(const System *s);
Quadrics quadrics_of(const System *s);

static inline const fmpz_mat_struct *quadric_matrix(const Quadrics *quadrics, slong i) {
    return system_form(quadrics->system, quadrics->items[i].form);
}

/* The ring's variables are some weights, then x_1 .. x_k from `first` on, and then the parameter if one
 * occurs. */
typedef struct {
    Ring ring;
    slong first;
} Coordinates;

void coordinates_init(Coordinates *c, const System *s, slong weights);
void coordinates_clear(Coordinates *c);
/* row . X, where X0 = 1. */
void linear_polynomial(Mpoly *f, const fmpz *row, slong n, const Coordinates *c);
/* Half the derivative of form i along a constant vector. */
void form_derivative(Mpoly *f, const System *s, slong i, const fmpz *direction, const Coordinates *c);
void form_polynomial(Mpoly *f, const System *s, slong i, const Coordinates *c);

/* A set on the sphere, or the cone over it, as an affine set. An affine set is copied. */
typedef enum { WHOLE_CONE, UNIT_SPHERE } ConePart;
System system_in_affine_space(const System *set, ConePart part);

/* An affine system without a parameter, with one more constraint: |x|^2 less the squared radius, which is eps
 * or 1 / eps, has one of the given signs. */
typedef enum { SPHERE_SMALL, SPHERE_LARGE } SphereSize;
System system_with_eps_sphere(const System *s, SphereSize size, int signs);

/* Adds the strict constraint that not all the rows vanish. */
void system_exclude(System *s, const fmpz_mat_t rows);
