/* A test returns whether it passed, and prints the operands when it did not. */
#pragma once

#include <stdio.h>

#include "algebra/matrix.h"
#include "floating/lanes.h"

typedef struct {
    const char *name;
    bool (*run)(void);
} Test;

/* Each list ends with {0}. */
extern const Test ALGEBRA_TESTS[], CELL_TESTS[], FLOATING_TESTS[], POINT_TESTS[], SET_TESTS[], SOLVER_TESTS[],
    SPECTRAL_TESTS[], SWEEP_TESTS[], COARSE_TESTS[], MORSE_TESTS[];

/* A symmetric matrix with entries of up to `bits` bits, into a square matrix. */
void random_symmetric(fmpz_mat_t m, slong bits, uint64_t *seed);

/* Runs a test with each width of vector that is in reach. */
static inline bool at_each_width(bool (*test)(void)) {
    const int widest = lanes_in_use;
    while (lanes_in_use >= 2 && test()) lanes_in_use /= 2;
    const bool ok = lanes_in_use < 2;
    if (!ok) printf("with %d lanes\n", lanes_in_use);
    lanes_in_use = widest;
    return ok;
}
