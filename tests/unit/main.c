#include "base/runtime.h"
#include "unit.h"

void random_symmetric(fmpz_mat_t m, slong bits, uint64_t *seed) {
    for (slong i = 0; i < m->r; i++)
        for (slong j = 0; j <= i; j++) {
            fmpz_set_si(AT(m, i, j), random_signed(seed, (WORD(1) << bits) - 1));
            fmpz_set(AT(m, j, i), AT(m, i, j));
        }
}

int main(void) {
    const Test *const groups[] = {ALGEBRA_TESTS, CELL_TESTS,     FLOATING_TESTS, POINT_TESTS,  SET_TESTS,
                                  SOLVER_TESTS,  SPECTRAL_TESTS, SWEEP_TESTS,    COARSE_TESTS, MORSE_TESTS};
    bool all = true;
    runtime_configure(2, NULL);
    for (size_t g = 0; g < sizeof groups / sizeof(const Test *); g++)
        for (const Test *test = groups[g]; test->name; test++) {
            const bool passed = test->run();
            printf("%s %s\n", passed ? "ok" : "FAILED", test->name);
            all &= passed;
        }
    flint_cleanup();
    return !all;
}
