/* The Euler characteristic of a set: the reductions, the methods and the choice between them. */
#pragma once

#include "cells/steps.h"
#include "sets/system.h"

typedef enum { METHOD_AUTO, METHOD_PAPER, METHOD_DIRECT, METHOD_PENCIL, METHOD_SWEEP, METHOD_COUNT } Method;

extern const char *const METHOD_NAMES[METHOD_COUNT];

enum { MOST_NOTES = 16 };

typedef struct {
    Steps chi;                     /* a constant, unless the system has a real parameter */
    bool used[METHOD_COUNT];       /* none, if the reductions were enough */
    const char *notes[MOST_NOTES]; /* the reductions and theorems applied, each once */
    slong note_count;
} Answer;

/* chi_bm, or with `ordinary` chi. It takes over the system. `answer` starts as {0}, and its steps are
 * to be cleared whatever the outcome. */
bool euler(Answer *answer, System system, bool ordinary, Method method, Error *error);
