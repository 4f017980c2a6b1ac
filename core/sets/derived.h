/* Sets that are made from another by one more constraint. */
#pragma once

#include "sets/system.h"

/* Appends a zero form that must have one of these signs, and returns its first layer. */
fmpz_mat_struct *system_add_constraint(System *s, int signs);

/* A set on the sphere, or the cone over it, as an affine set. An affine set is copied. */
typedef enum { WHOLE_CONE, UNIT_SPHERE } ConePart;
System system_in_affine_space(const System *set, ConePart part);

/* An affine system without a parameter, with one more constraint: |x|^2 less the squared radius, which is eps
 * or 1 / eps, has one of the given signs. */
typedef enum { SPHERE_SMALL, SPHERE_LARGE } SphereSize;
System system_with_eps_sphere(const System *s, SphereSize size, int signs);

/* Adds the strict constraint that not all the rows vanish. */
void system_exclude(System *s, const fmpz_mat_t rows);
