/* Vectors of doubles, for the loops that a sweep spends its time in.
 *
 * The Makefile compiles the files of BY_WIDTH once for each width: with LANES = 2 for SSE2 or NEON, 4 for
 * AVX2 and 8 for AVX-512. Such a file defines THIS_WIDTH(f), its header declares EACH_WIDTH(f), and others
 * call IN_USE(f). They are compiled to fuse products and sums, which every bound allows for. */
#pragma once

#include <limits.h>
#include <stdbool.h>

/* The most that the processor has, that the build's MOST_LANES allows, and that the variable QUADCHI_LANES
 * allows. Tests lower it, at times when no padded matrix exists. */
extern int lanes_in_use;

/* Whether the processor has more. */
bool lanes_are_held_back(void);

#if defined(__x86_64__)
#define EACH_WIDTH(f) f##_2, f##_4, f##_8
#define IN_USE(f) (lanes_in_use == 8 ? f##_8 : lanes_in_use == 4 ? f##_4 : f##_2)
#else
#define EACH_WIDTH(f) f##_2
#define IN_USE(f) f##_2
#endif

#if !defined(LANES)
#define LANES 2
#define THIS_WIDTH(f) f##_2
#elif LANES == 4
#define THIS_WIDTH(f) f##_4
#else
#define THIS_WIDTH(f) f##_8
#endif

typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double)), may_alias));

#define INLINED static inline __attribute__((always_inline))

INLINED Lanes lanes_abs(Lanes lanes) {
    typedef long long Bits __attribute__((vector_size(sizeof(Lanes))));
    return (Lanes)((Bits)lanes & LLONG_MAX);
}

INLINED double lanes_total(Lanes lanes) {
#pragma GCC unroll 3
    for (int half = LANES / 2; half; half /= 2)
#pragma GCC unroll 4
        for (int i = 0; i < half; i++) lanes[i] += lanes[i + half];
    return lanes[0];
}
