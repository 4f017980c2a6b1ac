/* A reduction replaces a normalised system by a simpler one. Each has a file that gives its theorem and
 * says what it keeps. None depends on the coordinates in which the system is written. */
#pragma once

#include "reduce/problem.h"

enum { KEEPS_HOMOTOPY = ASK_CHI | ASK_HOMOTOPY | ASK_EMPTINESS };

typedef struct {
    const char *name;
    int keeps; /* a mask of the questions whose answers it keeps */
    /* Returns whether it changed anything. The system then needs normalising. */
    bool (*apply)(Problem *problem);
} Reduction;

extern const Reduction LINEAR_EQUATIONS, SEMIDEFINITE_FORMS, SPAN_OF_EQUATIONS, COMMON_KERNEL, LINEAR_GRAPH,
    LINEAR_PROJECTION, LINEAR_INEQUALITIES, LINEAR_INEQUATIONS, IRRATIONAL_EQUATIONS;
