/* Vectors of eight doubles, for the loops that a sweep spends its time in. */
#pragma once

enum { LANES = 8 };

typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), may_alias));

/* ISO C mode stops gcc from fusing a multiplication and an addition. Every bound allows for it. */
#if defined(__clang__)
#define FUSED
#else
#define FUSED __attribute__((optimize("fp-contract=fast")))
#endif

/* Marks a static function to be compiled for several processors, of which the loader picks one. The
 * thread sanitizer does not run that early. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
#define VECTORISED FUSED __attribute__((target_clones("avx512f", "fma", "default")))
#define HAVE_WIDE_REGISTERS __builtin_cpu_supports("avx512f")
#else
#define VECTORISED FUSED
#define HAVE_WIDE_REGISTERS 0
#endif

/* A helper of such a function. */
#define INLINED static inline __attribute__((always_inline)) FUSED

INLINED double lanes_total(const Lanes *lanes) {
    typedef double Half __attribute__((vector_size(sizeof(Lanes) / 2)));
    const Lanes v = *lanes;
    const Half half = (Half){v[0], v[1], v[2], v[3]} + (Half){v[4], v[5], v[6], v[7]};
    return (half[0] + half[2]) + (half[1] + half[3]);
}
