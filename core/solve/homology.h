/* The Betti numbers of a set, modulo 2. */
#pragma once

#include "solve/job.h"
#include "solve/kunneth.h"

/* Proved bounds, for a system in any space whose parameter is not a real one. Work stops once the degrees
 * below `degrees` are decided; if they are not, the job's error says why. The bounds are the caller's to
 * clear. */
BettiBounds homology(Job *job, const System *s, slong degrees);

bool betti_decided_below(const BettiBounds *b, slong degrees);
