/* What is asked of a set. The values are bits, so that a mask can tell what a step keeps. */
#pragma once

typedef enum {
    ASK_BOREL_MOORE = 1,
    ASK_CHI = 2,
    ASK_HOMOTOPY = 4, /* Betti numbers and components */
    ASK_POINT = 8,    /* emptiness, and a point */
    ASK_DIMENSION = 16,
} Question;
