/* The state that the routes to a characteristic share. */
#pragma once

#include "numbers/steps.h"
#include "reduce/problem.h"

typedef enum { METHOD_AUTO, METHOD_PAPER, METHOD_DIRECT, METHOD_PENCIL, METHOD_SWEEP, METHOD_COUNT } Method;

extern const char *const METHOD_NAMES[METHOD_COUNT];

enum { MOST_NOTES = 64 };

/* The notes name the reductions, theorems and methods, in order. Once the set has been cut into pieces, each
 * further one is named when a piece first takes it. They are string literals. */
typedef struct {
    Steps chi; /* a constant, unless the system has a real parameter; steps_value can give each value */
    bool used[METHOD_COUNT]; /* none, if no engine was needed */
    const char *notes[MOST_NOTES];
    slong note_count, first_in_piece;
} Answer;

typedef struct Job {
    Answer *answer; /* only its notes and methods are written along the way */
    Method method;
    Error *error;
    const char *forced;   /* the name of the route that must come first, or NULL: tests check each route so */
    slong depth;          /* how many cuts into pieces lie above the problem at hand */
    const Problem *typed; /* the first problem, as long as "direct" may still be tried on it */
    /* Adds the value of a problem that it takes over. Routes recur through this. */
    bool (*solve)(Steps *sum, struct Job *job, Problem problem);
} Job;

void job_note(Job *job, const char *step);
void job_use(Job *job, Method method);

/* Adds scale times a characteristic of a piece, and takes over its system. */
bool job_add_piece(Steps *sum, Job *job, System piece, Question question, slong scale);
/* The same for the part of a system where some linear forms, the rows, vanish. It takes over nothing. */
bool job_add_section(Steps *sum, Job *job, const System *s, const fmpz_mat_t rows, Question question,
                     slong scale);
