/* What all the steps toward one answer share. */
#pragma once

#include "reduce/problem.h"

typedef enum {
    METHOD_AUTO,
    METHOD_PAPER,
    METHOD_DIRECT,
    METHOD_PENCIL,
    METHOD_SWEEP,
    METHOD_CRITICAL,
    METHOD_COUNT
} Method;

extern const char *const METHOD_NAMES[METHOD_COUNT];

enum { MOST_NOTES = 64 };

/* The notes name the reductions, theorems and methods, in order. Once the set has been cut into pieces, each
 * further one is named when a piece first takes it. They are string literals, which a forked
 * process shares. */
typedef struct {
    bool used[METHOD_COUNT]; /* none, if no engine was needed */
    const char *notes[MOST_NOTES];
    slong note_count, first_in_piece;
    slong pieces;  /* whose dimension was asked */
    bool unproved; /* something that is known rests on random primes */
} JobReport;

typedef struct {
    Method method;
    JobReport *report;
    Error *error;
    bool quick;          /* only the reductions and the early routes are tried, which take polynomial time */
    const char *forced;  /* the name of the route that must come first, or NULL: tests check each route so */
    slong depth;         /* how many cuts into pieces lie above the problem at hand */
    bool may_skip_proof; /* the answer may rest on random primes */
    bool in_complement;  /* the problem comes from the complement of a set, which is not to be taken again */
    /* For showing a probable answer. The caller sets the first if this is the user's question. */
    bool is_shown;
    const Problem *whole; /* that question, with its reductions so far */
    slong sheets;         /* of the whole problem's set over the user's */
} Job;

void job_note(Job *job, const char *step);
void job_use(Job *job, Method method);
