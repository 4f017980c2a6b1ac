/* What all the steps toward one answer share. */
#pragma once

#include "base/base.h"

typedef enum { METHOD_AUTO, METHOD_PAPER, METHOD_DIRECT, METHOD_PENCIL, METHOD_SWEEP, METHOD_COUNT } Method;

extern const char *const METHOD_NAMES[METHOD_COUNT];

enum { MOST_NOTES = 64 };

/* The notes name the reductions, theorems and methods, in order. Once the set has been cut into pieces, each
 * further one is named when a piece first takes it. They are string literals, which a forked process shares.
 */
typedef struct {
    bool used[METHOD_COUNT]; /* none, if no engine was needed */
    const char *notes[MOST_NOTES];
    slong note_count, first_in_piece;
    slong pieces; /* whose dimension was asked */
} JobReport;

typedef struct {
    Method method;
    JobReport *report;
    Error *error;
    bool quick;         /* only the reductions and the early routes are tried, which take polynomial time */
    const char *forced; /* the name of the route that must come first, or NULL: tests check each route so */
    slong depth;        /* how many cuts into pieces lie above the problem at hand */
} Job;

void job_note(Job *job, const char *step);
void job_use(Job *job, Method method);
