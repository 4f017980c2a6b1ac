#include "ideals/ideal.h"

void ideal_ring_init(Ring *ring, slong variables) {
    fmpz_mpoly_ctx_init(ring, FLINT_MAX(variables, 1), ORD_DEGREVLEX);
}

void mpoly_make_primitive(Mpoly *f, const Ring *ring) {
    mpoly_remove_content(f, ring);
    if (f->length && fmpz_sgn(f->coeffs) < 0) fmpz_mpoly_neg(f, f, ring);
}

void ideal_add(Ideal *ideal, const Mpoly *f, const Ring *ring) {
    if (!f->length) return;
    Mpoly *copy = PUSH(ideal->polys, ideal->count);
    fmpz_mpoly_init(copy, ring);
    fmpz_mpoly_set(copy, f, ring);
    mpoly_make_primitive(copy, ring);
}

Ideal ideal_copy(const Ideal *ideal, const Ring *ring) {
    Ideal copy = {0};
    for (slong i = 0; i < ideal->count; i++) ideal_add(&copy, ideal->polys + i, ring);
    return copy;
}

void ideal_clear(Ideal *ideal, const Ring *ring) {
    mpolys_free(ideal->polys, ideal->count, ring);
    *ideal = (Ideal){0};
}

bool ideal_is_whole(const Ideal *ideal, const Ring *ring) {
    for (slong i = 0; i < ideal->count; i++)
        if (fmpz_mpoly_is_fmpz(ideal->polys + i, ring)) return true;
    return false;
}

void mpolys_matrix(fmpz_mat_t matrix, const Mpoly *polys, slong count, const Ring *ring) {
    Mpoly *all = mpolys_new(2, ring), *ones = all + 1;
    ulong *exponents = NEW(ulong, fmpz_mpoly_ctx_nvars(ring));
    for (slong i = 0; i < count; i++) {
        fmpz_mpoly_set(ones, polys + i, ring);
        for (slong t = 0; t < ones->length; t++) fmpz_one(ones->coeffs + t);
        fmpz_mpoly_add(all, all, ones, ring);
    }
    matrix_reset(matrix, all->length, count);
    for (slong t = 0; t < all->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, all, t, ring);
        for (slong i = 0; i < count; i++)
            fmpz_mpoly_get_coeff_fmpz_ui(AT(matrix, t, i), polys + i, exponents, ring);
    }
    flint_free(exponents);
    mpolys_free(all, 2, ring);
}

void ideal_remainder(Mpoly *remainder, fmpz *scale, const Mpoly *f, const Ideal *ideal, const Ring *ring) {
    const slong count = ideal->count;
    Mpoly *work = mpolys_new(count + 1, ring);
    Mpoly **quotients = NEW(Mpoly *, 2 * count), **divisors = quotients + count;
    for (slong i = 0; i < count; i++) {
        quotients[i] = work + 1 + i;
        divisors[i] = ideal->polys + i;
    }
    fmpz_t multiple;
    fmpz_init_set_ui(multiple, 1);
    if (count && f->length) fmpz_mpoly_quasidivrem_ideal(multiple, quotients, work, f, divisors, count, ring);
    else fmpz_mpoly_set(work, f, ring);
    fmpz_mpoly_swap(remainder, work, ring);
    if (scale) fmpz_set(scale, multiple);
    fmpz_clear(multiple);
    flint_free(quotients);
    mpolys_free(work, count + 1, ring);
}
