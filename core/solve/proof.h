/* For a route that finds its answer long before it has proved that no solution is missing. */
#pragma once

#include "ideals/solutions.h"
#include "solve/answer.h"
#include "solve/job.h"

/* Begins the stage of the proof, and returns the certainty that the job needs. If the problem is the user's
 * whole question, the progress line and a timeout's message give `probable`, an answer for the problem's
 * system, if that is settled. The problem may be NULL. */
Certainty proof_begin(const Job *job, const Problem *problem, const Answer *probable);
/* Reports that the answer rests on solutions of that certainty. */
void proof_end(Job *job, Certainty certainty);
