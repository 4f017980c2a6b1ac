/* Arithmetic modulo several primes at once. The same steps serve them all, so each lane of a vector register
 * takes one prime, and sparse rows are as quick as dense ones. The loops over the lanes are left to the
 * compiler. */
#pragma once

#include "base/base.h"

/* Every prime lies between 2^PRIME_BITS and twice that. There are more than 2^PRIME_COUNT_BITS of those. */
enum { BATCH = 8, PRIME_BITS = 30, PRIME_COUNT_BITS = 25 };

/* Marks a static function to be compiled for several processors, of which the loader picks one. The thread
 * sanitizer does not run that early. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
#define OVER_LANES __attribute__((target_clones("avx2", "default")))
#else
#define OVER_LANES
#endif
#define LANEWISE static inline __attribute__((always_inline))

/* In Montgomery's form: x is kept as 2^32 x, in [0, p). */
typedef struct {
    uint32_t lane[BATCH];
} Residues;

/* A product of two, or a sum of such: x is kept as 2^64 x. Below 2^32 p. */
typedef struct {
    uint64_t lane[BATCH];
} Products;

typedef struct {
    uint32_t p[BATCH], minus_inverse[BATCH]; /* the second modulo 2^32 */
    uint32_t lucky[BATCH];                   /* all ones; or 0, and then the lane's residues mean nothing */
    Residues one, radix;                     /* 1 and 2^32 */
} Primes;

/* The next primes below `*last`, which starts as PRIMES_TOP and moves down. */
#define PRIMES_TOP (UWORD(1) << (PRIME_BITS + 1))
Primes primes_next(ulong *last);
/* Independent and uniform, from the system's entropy. It fails if there is none. */
bool primes_draw(Primes *primes);
slong primes_count_lucky(const Primes *primes);

void residues_set_fmpz(Residues *x, const fmpz_t value, const Primes *primes);
ulong residues_get(const Residues *x, int lane, const Primes *primes);

/* An unlucky lane becomes 0. */
LANEWISE Residues products_reduce(const Products *x, const Primes *primes) {
    Residues r;
    for (int l = 0; l < BATCH; l++) {
        const uint32_t multiple = (uint32_t)x->lane[l] * primes->minus_inverse[l];
        const uint32_t high = (uint32_t)((x->lane[l] + (uint64_t)multiple * primes->p[l]) >> 32);
        const uint32_t lower = high - primes->p[l];
        r.lane[l] = (lower < high ? lower : high) & primes->lucky[l];
    }
    return r;
}

LANEWISE Products residues_product(const Residues *x, const Residues *y) {
    Products product;
    for (int l = 0; l < BATCH; l++) product.lane[l] = (uint64_t)x->lane[l] * y->lane[l];
    return product;
}

LANEWISE Residues residues_mul(const Residues *x, const Residues *y, const Primes *primes) {
    const Products product = residues_product(x, y);
    return products_reduce(&product, primes);
}

LANEWISE bool residues_are_zero(const Residues *x) {
    uint32_t any = 0;
    for (int l = 0; l < BATCH; l++) any |= x->lane[l];
    return !any;
}
