/* Ways to take a normalised system apart, which the questions about its shape share. */
#pragma once

#include "sets/system.h"

/* Independent groups of constraints, each in a subspace of its own: in affine space, one through the origin.
 * If the forms have no common kernel, the set is the sum of the factors; on the sphere, its cone is the sum
 * of theirs. */
typedef struct {
    System *systems;
    fmpz_mat_struct *bases;
    slong count;
} Factors;

/* Gives none unless there are two or more. The forms must have no common kernel. */
Factors factors_of(const System *s);
void factors_clear(Factors *factors);

/* The place of the constraint that is a disjunction of fewest parts, or -1. */
slong shortest_disjunction(const System *s);
/* A copy in which constraint `part` is replaced, and which takes over `replacement`. */
System system_replacing(const System *s, slong part, Formula replacement);

/* Makes every relation strict. As no form is zero, what is left is open, and dense in the interior. */
void formula_make_strict(Formula *f);

slong count_equations(const System *s);
/* An upper bound on the dimension of the set, from the complex zeros of its rational equations. No time is
 * spent on getting below `hoped`, and little if that is out of reach. */
slong complex_dimension_bound(const System *s, slong hoped);

/* Whether a cylindrical decomposition looks to be a matter of moments; and whether it is worth starting. */
bool decomposition_is_brief(const System *s);
bool decomposition_is_thinkable(const System *s);
/* The same for a Groebner basis of the equations. */
bool ideal_is_thinkable(const System *s);
