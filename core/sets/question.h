/* What is asked of a set. The values are bits, so that a mask can tell what a step keeps. */
#pragma once

typedef enum {
    ASK_BOREL_MOORE = 1,
    ASK_CHI = 2,
    ASK_HOMOTOPY = 4, /* Betti numbers and components */
    ASK_EMPTINESS = 8,
    ASK_POINT = 16,
    ASK_DIMENSION = 32,
} Question;

enum {
    ASK_CHARACTERISTIC = ASK_BOREL_MOORE | ASK_CHI,
    ASK_ANYTHING = ASK_CHARACTERISTIC | ASK_HOMOTOPY | ASK_EMPTINESS | ASK_POINT | ASK_DIMENSION,
};
