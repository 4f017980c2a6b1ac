/* The benchmark's instruments.
 *   measure eigen N       the least seconds of one single-threaded dsyevd with vectors, and its library
 *   measure run COMMAND   the wall seconds, the peak resident MB of its largest process, and its status */
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/runtime.h"
#include "floating/blas.h"
#include "floating/lapack.h"

static void time_eigen(slong n) {
    double *m = NEW(double, n *(n + 1)), least = INFINITY;
    uint64_t seed = 1;
    const double began = runtime_seconds();
    for (int round = 0; round < 5 || runtime_seconds() < began + 0.5; round++) {
        for (slong i = 0; i < n; i++)
            for (slong j = 0; j <= i; j++) m[i * n + j] = m[j * n + i] = (double)random_signed(&seed, 99);
        const double start = runtime_seconds();
        if (!lapack_symmetric_eigen(m, m + n * n, n, n)) break;
        least = fmin(least, runtime_seconds() - start);
    }
    printf("%g %s\n", least, blas_name());
    flint_free(m);
}

static void time_command(char *const *words) {
    const double began = runtime_seconds();
    const pid_t child = fork();
    if (!child) {
        execvp(words[0], words);
        _exit(127);
    }
    int status = 1;
    struct rusage usage = {0};
    wait4(child, &status, 0, &usage);
    printf("\n%g %g %d\n", runtime_seconds() - began, (double)usage.ru_maxrss / 1024, status);
}

int main(int argc, char **argv) {
    if (argc < 3) return 2;
    if (strcmp(argv[1], "eigen") == 0) time_eigen(strtol(argv[2], NULL, 10));
    else time_command(argv + 2);
    return 0;
}
