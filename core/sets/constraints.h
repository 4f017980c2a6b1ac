/* Queries on the constraints of a normalised system, which are the parts of its formula, and changes
 * to them. */
#pragma once

#include "sets/system.h"

bool is_equation(const System *s, slong form);
/* Whether the entries of a form from row and column `first` on are free of the parameter. */
bool is_fixed(const System *s, slong form, slong first);
/* Whether the formula holds where every form is 0. */
bool holds_at_origin(const System *s);

slong count_equations(const System *s);
/* The place of the first constraint that is this relation on one form, or -1. */
slong find_relation(const System *s, int signs);
/* The place of the constraint that is a disjunction of fewest parts, or -1. */
slong shortest_disjunction(const System *s);

void system_make_empty(System *s);
/* A copy in which constraint `part` is replaced, and which takes over `replacement`. */
System system_replacing(const System *s, slong part, Formula replacement);
/* A copy in which constraint `part`, an atom, allows other signs. */
System system_with_signs(const System *s, slong part, int signs);
/* A normalised copy with every relation strict, but for the equations that pass a test.
 * What is left is open in the zeros of those. */
typedef bool EquationTest(const System *s, slong form);
System system_interior(const System *s, EquationTest *is_kept);
