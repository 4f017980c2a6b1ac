/* LAPACK and BLAS by name. The library is loaded on first use, as it would double the start-up time.
 * It starts no threads of its own, and admits only as many of ours at once as it can safely serve:
 *
 *     Dgeev *dgeev = (Dgeev *)blas_acquire("dgeev_");
 *     if (!dgeev) return false;
 *     dgeev(...);
 *     blas_release();
 */
#pragma once

#include <stdbool.h>

/* To be cast to the routine's Fortran type: every argument by address, integers as int, and then a
 * size_t 1 for each character argument. */
typedef void BlasRoutine(void);

/* Waits until this thread may use the library. Unless the result is NULL, the thread calls the routine
 * as often as it likes, and then blas_release; it acquires nothing else meanwhile. */
BlasRoutine *blas_acquire(const char *name);
void blas_release(void);

/* False if none is installed, or if a limit on addresses leaves no room for it. */
bool blas_available(void);
/* Whether this process has tried to load it. */
bool blas_was_wanted(void);
/* The library and its build, or "built-in". */
const char *blas_name(void);
/* How many threads it admits at once. */
int blas_seats(void);
