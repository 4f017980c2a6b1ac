/* Betti numbers by Morse theory, for a set that is given by its polynomials. */
#pragma once

#include "critical/critical.h"
#include "solve/answer.h"
#include "solve/job.h"

/* Unless the method was named, it declines rather than stall. */
void limit_morse_work(Critical *c, const Job *job);

/* Narrows what is known, and gives a reason if that does not settle it. Returns whether anything was found.
 */
bool learn_from_morse_theory(Answer *known, Job *job, const PolySet *set);
