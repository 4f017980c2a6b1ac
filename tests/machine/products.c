/* Multiplies matrices of small integers through the BLAS in many threads, and checks the products.
 * Usage: products THREADS */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "floating/blas.h"
#include "worker/machine.h"

enum { SIZE = 8, DEPTH = 256, ROUNDS = 60000, MOST_THREADS = 256 };

/* Unlike dgemm, it takes one of the library's buffers however small the matrices are. */
typedef void Dsyrk(const char *, const char *, const int *, const int *, const double *, const double *,
                   const int *, const double *, double *, const int *, size_t, size_t);

static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static atomic_int started_threads, rounds, wrong, inside, crowded;

static void *multiply(void *unused) {
    const int size = SIZE, depth = DEPTH;
    const double one = 1, zero = 0, entry = ++started_threads;
    double a[SIZE * DEPTH], product[SIZE * SIZE];
    for (int i = 0; i < SIZE * DEPTH; i++) a[i] = entry;
    pthread_mutex_lock(&starting);
    pthread_mutex_unlock(&starting);
    for (Dsyrk *dsyrk; ++rounds <= ROUNDS && (dsyrk = (Dsyrk *)blas_acquire("dsyrk_"));) {
        crowded += ++inside > blas_seats();
        dsyrk("L", "N", &size, &depth, &one, a, &size, &zero, product, &size, 1, 1);
        inside--;
        blas_release();
        for (int i = 0; i < SIZE; i++) wrong += product[i] != DEPTH * entry * entry;
    }
    return unused;
}

int main(int argc, char **argv) {
    const long count = argc > 1 ? strtol(argv[1], NULL, 10) : 2;
    pthread_t threads[MOST_THREADS];
    int started = 0;
    machine_spare_addresses();
    pthread_mutex_lock(&starting);
    while (started < count && started < MOST_THREADS &&
           !pthread_create(&threads[started], NULL, multiply, NULL))
        started++;
    pthread_mutex_unlock(&starting);
    while (started) pthread_join(threads[--started], NULL);
    printf("%s\n%d seats\n%d wrong, %d crowded\n", blas_name(), blas_seats(), wrong, crowded);
    BlasRoutine *routine = blas_acquire("openblas_get_num_threads");
    if (!routine) return 0;
    printf("%d of its own\n", ((int (*)(void))routine)());
    blas_release();
    return 0;
}
