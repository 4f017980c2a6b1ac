/* Multiplies matrices of small integers through the BLAS in many threads, and checks every entry.
 * Usage: products THREADS */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "floating/blas.h"
#include "worker/machine.h"

enum { SIZE = 128, ROUNDS = 1280, MOST_THREADS = 256 };

typedef void Dgemm(const char *, const char *, const int *, const int *, const int *, const double *,
                   const double *, const int *, const double *, const int *, const double *, double *,
                   const int *, size_t, size_t);

static atomic_int rounds, wrong, inside, crowded;

static void *multiply(void *unused) {
    const int size = SIZE, entries = SIZE * SIZE;
    const double one = 1, zero = 0;
    double *a = malloc(2 * sizeof(double) * (size_t)entries), *product = a + entries;
    for (int round; a && (round = ++rounds) <= ROUNDS;) {
        for (int i = 0; i < entries; i++) a[i] = round;
        Dgemm *dgemm = (Dgemm *)blas_acquire("dgemm_");
        if (!dgemm) break;
        crowded += ++inside > blas_seats();
        dgemm("T", "N", &size, &size, &size, &one, a, &size, a, &size, &zero, product, &size, 1, 1);
        inside--;
        blas_release();
        for (int i = 0; i < entries; i++)
            if (product[i] != (double)SIZE * round * round) wrong++;
    }
    free(a);
    return unused;
}

int main(int argc, char **argv) {
    const long count = argc > 1 ? strtol(argv[1], NULL, 10) : 2;
    pthread_t threads[MOST_THREADS];
    int started = 0;
    machine_spare_addresses();
    while (started < count && started < MOST_THREADS &&
           !pthread_create(&threads[started], NULL, multiply, NULL))
        started++;
    while (started) pthread_join(threads[--started], NULL);
    printf("%s\n%d seats\n%d wrong, %d crowded\n", blas_name(), blas_seats(), wrong, crowded);
    BlasRoutine *routine = blas_acquire("openblas_get_num_threads");
    if (!routine) return 0;
    printf("%d of its own\n", ((int (*)(void))routine)());
    blas_release();
    return 0;
}
