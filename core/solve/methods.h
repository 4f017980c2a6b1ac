/* Running a method on a reduced problem. Neither function applies the problem's scale or offset. */
#pragma once

#include "reduce/problem.h"
#include "solve/euler.h"

typedef struct {
    Answer *answer;
    Method method;
    Error *error;
} Job;

void job_note(Job *job, const char *note);

/* Adds the value by the job's method, or by the one that looks cheapest. */
bool run_method(Steps *sum, Job *job, const Problem *problem);

/* Adds the value if the method allows a sweep and the sweep succeeds. It sets no error. */
bool try_early_sweep(Steps *sum, Job *job, const Problem *problem);
