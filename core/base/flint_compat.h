/* The one place that knows how FLINT 2.9 with Arb 2.23 differs from FLINT 3. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#if __FLINT_RELEASE >= 30000
#include <flint/arb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#include <flint/nmod.h>
#define arb_vec_taylor_shift _arb_poly_taylor_shift
#define ARB_RELEASE "" /* it is part of FLINT */
#else
#include <arb.h>
#include <arb_fmpz_poly.h>
#include <arb_mat.h>
#include <arb_poly.h>
#define arb_vec_taylor_shift _arb_poly_taylor_shift_horner
#define ARB_RELEASE arb_version
#endif

#if __FLINT_RELEASE >= 30100
/* FLINT exports these, but not every release declares them. */
void __flint_get_all_memory_functions(void *(**)(size_t), void *(**)(size_t, size_t),
                                      void *(**)(void *, size_t), void (**)(void *),
                                      void *(**)(size_t, size_t), void (**)(void *));
void __flint_set_all_memory_functions(void *(*)(size_t), void *(*)(size_t, size_t), void *(*)(void *, size_t),
                                      void (*)(void *), void *(*)(size_t, size_t), void (*)(void *));
#endif

/* Replaces FLINT's malloc, calloc and realloc, and nothing else. From 3.1 the short call would also put in
 * an aligned free of another layout, which must not be given a buffer that was allocated before. */
static inline void flint_set_plain_allocator(void *(*allocate)(size_t),
                                             void *(*allocate_zeroed)(size_t, size_t),
                                             void *(*reallocate)(void *, size_t)) {
#if __FLINT_RELEASE >= 30100
    void *(*old_allocate)(size_t), *(*old_zeroed)(size_t, size_t), *(*old_reallocate)(void *, size_t);
    void *(*allocate_aligned)(size_t, size_t);
    void (*old_free)(void *), (*free_aligned)(void *);
    __flint_get_all_memory_functions(&old_allocate, &old_zeroed, &old_reallocate, &old_free,
                                     &allocate_aligned, &free_aligned);
    __flint_set_all_memory_functions(allocate, allocate_zeroed, reallocate, free, allocate_aligned,
                                     free_aligned);
#else
    __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, free);
#endif
}
