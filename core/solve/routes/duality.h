/* chi from chi_bm. For a locally closed S, chi(S) is the integral over S of its local value: chi_bm of S in a
 * small open ball about the point. At a regular point of a conjunction in R^k that is (-1)^k times the
 * product of
 *
 *     [Q < 0]                                for each strict constraint,
 *     [P < 0] + (-1)^p [L]                   for each P <= 0,
 *     -[P = 0] + ((-1)^p + (-1)^q) [L]       for each P = 0,
 *
 * where L is the vertex of P, and (p, q) its inertia. */
#pragma once

#include "duality/quadrics.h"
#include "solve/solve.h"

/* Whether the system is a conjunction with few enough closed constraints, and without "!=". */
bool suits_duality(const System *s);

/* Adds scale times the integral of that product. */
bool add_regular_integral(Answer *sum, Job *job, const Quadrics *quadrics, slong scale);
