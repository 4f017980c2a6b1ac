#include "ideals/modular/residues.h"

#include <sys/random.h>
#include <unistd.h>

static void set_prime(Primes *primes, int lane, ulong p) {
    uint32_t inverse = (uint32_t)p;
    for (int bits = 3; bits < 32; bits *= 2) inverse *= 2 - (uint32_t)p * inverse;
    const uint64_t one = (UINT64_C(1) << 32) % p;
    primes->p[lane] = (uint32_t)p;
    primes->minus_inverse[lane] = -inverse;
    primes->lucky[lane] = UINT32_MAX;
    primes->one.lane[lane] = (uint32_t)one;
    primes->radix.lane[lane] = (uint32_t)(one * one % p);
}

Primes primes_next(ulong *last) {
    Primes primes;
    for (int l = 0; l < BATCH; l++) {
        do --*last;
        while (!n_is_prime(*last));
        set_prime(&primes, l, *last);
    }
    return primes;
}

bool primes_draw(Primes *primes) {
    for (int l = 0; l < BATCH;) {
        uint32_t words[64];
        if (getentropy(words, sizeof words) != 0) return false;
        for (size_t i = 0; l < BATCH && i < sizeof words / sizeof *words; i++) {
            const ulong candidate = words[i] % (PRIMES_TOP / 2) | PRIMES_TOP / 2 | 1;
            if (n_is_prime(candidate)) set_prime(primes, l++, candidate);
        }
    }
    return true;
}

slong primes_count_lucky(const Primes *primes) {
    slong count = 0;
    for (int l = 0; l < BATCH; l++) count += primes->lucky[l] != 0;
    return count;
}

void residues_set_fmpz(Residues *x, const fmpz_t value, const Primes *primes) {
    for (int l = 0; l < BATCH; l++) x->lane[l] = (uint32_t)fmpz_fdiv_ui(value, primes->p[l]);
    *x = residues_mul(x, &primes->radix, primes);
}

ulong residues_get(const Residues *x, int lane, const Primes *primes) {
    const uint32_t multiple = x->lane[lane] * primes->minus_inverse[lane];
    return (x->lane[lane] + (uint64_t)multiple * primes->p[lane]) >> 32;
}
