#include "ideals/modular/lifting.h"

/* A wrong guess is about as rare as 2 to minus this. It costs only time. */
enum { SPARE_BITS = 32 };

void lifting_add(Lifting *lifting, ulong prime, uint32_t *residues) {
    slong count = lifting->count;
    *PUSH(lifting->primes, count) = prime;
    *PUSH(lifting->residues, lifting->count) = residues;
}

void lifting_clear(Lifting *lifting) {
    for (slong i = 0; i < lifting->count; i++) flint_free(lifting->residues[i]);
    flint_free(lifting->residues);
    flint_free(lifting->primes);
    *lifting = (Lifting){.length = lifting->length};
}

/* A denominator is often far shorter than its numerator, once those before it are cleared. */
static bool guess_fraction(fmpq_t fraction, const fmpz_t residue, const fmpz_t modulus) {
    const slong bits = (slong)fmpz_bits(modulus) - SPARE_BITS;
    const slong denominator_bits[] = {0, bits / 16, bits / 4, bits / 2, bits - bits / 4};
    fmpz *bounds = _fmpz_vec_init(2);
    bool found = false;
    for (size_t i = 0; bits > 0 && !found && i < sizeof denominator_bits / sizeof *denominator_bits; i++) {
        fmpz_one_2exp(bounds, (ulong)(bits - denominator_bits[i]));
        fmpz_one_2exp(bounds + 1, (ulong)denominator_bits[i]);
        found = fmpq_reconstruct_fmpz_2(fraction, residue, modulus, bounds, bounds + 1);
    }
    _fmpz_vec_clear(bounds, 2);
    return found;
}

bool lifting_guess(fmpz *numerators, fmpz_t denominator, const Lifting *lifting) {
    if (!lifting->count) return false;
    fmpz_comb_t comb;
    fmpz_comb_temp_t scratch;
    fmpz_t modulus, residue;
    fmpq_t fraction;
    fmpz_comb_init(comb, lifting->primes, lifting->count);
    fmpz_comb_temp_init(scratch, comb);
    fmpz_init_set_ui(modulus, 1);
    fmpz_init(residue);
    fmpq_init(fraction);
    ulong *column = NEW(ulong, lifting->count);
    for (slong j = 0; j < lifting->count; j++) fmpz_mul_ui(modulus, modulus, lifting->primes[j]);
    fmpz_one(denominator);
    bool ok = true;
    for (slong i = 0; ok && i < lifting->length; i++) {
        for (slong j = 0; j < lifting->count; j++) column[j] = lifting->residues[j][i];
        fmpz_multi_CRT_ui(residue, column, comb, scratch, 0);
        fmpz_mul(residue, residue, denominator);
        fmpz_mod(residue, residue, modulus);
        ok = guess_fraction(fraction, residue, modulus);
        fmpz_set(numerators + i, fmpq_numref(fraction));
        if (!ok || fmpz_is_one(fmpq_denref(fraction))) continue;
        _fmpz_vec_scalar_mul_fmpz(numerators, numerators, i, fmpq_denref(fraction));
        fmpz_mul(denominator, denominator, fmpq_denref(fraction));
    }
    flint_free(column);
    fmpq_clear(fraction);
    fmpz_clear(residue);
    fmpz_clear(modulus);
    fmpz_comb_temp_clear(scratch);
    fmpz_comb_clear(comb);
    return ok;
}
