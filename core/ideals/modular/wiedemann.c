#include "ideals/modular/wiedemann.h"

/* A linear function on the quotient, given on the standard monomials, at another monomial. The halves of the
 * products are summed apart, and the lower sum is what the wrapped total lacks. */
LANEWISE Residues apply(const Residues *function, const NormalForm *form, const Residues *values,
                        const Primes *primes) {
    if (form->standard >= 0) return function[form->standard];
    const Residues *row = values + form->row.start;
    Products total = {{0}}, high = {{0}};
    for (slong j = 0; j < form->row.length; j++) {
        const uint32_t *other = function[form->row.columns[j]].lane;
        for (int l = 0; l < BATCH; l++) {
            const uint64_t product = (uint64_t)row[j].lane[l] * other[l];
            total.lane[l] += product;
            high.lane[l] += product >> 32;
        }
    }
    for (int l = 0; l < BATCH; l++) total.lane[l] -= high.lane[l] << 32;
    const Residues upper = products_reduce(&high, primes);
    const Residues folded = residues_mul(&upper, &primes->radix, primes);
    for (int l = 0; l < BATCH; l++) total.lane[l] += (uint64_t)folded.lane[l] * primes->one.lane[l];
    Residues sum = products_reduce(&total, primes);
    for (int l = 0; l < BATCH; l++) sum.lane[l] = sum.lane[l] ? primes->p[l] - sum.lane[l] : 0;
    return sum;
}

/* For a random linear function r: r(t^k) for k < 2 d, and then for each other variable x, r(x t^k) for k
 * < d. */
OVER_LANES static void find_sequences(Residues *sequences, const F4Trace *trace, const Residues *values,
                                      const Primes *primes) {
    const slong d = trace->dimension;
    Residues *functions = NEW(Residues, 2 * d);
    uint64_t seed = primes->p[0];
    for (slong i = 0; i < d; i++)
        for (int l = 0; l < BATCH; l++) functions[i].lane[l] = (uint32_t)(random_next(&seed) % primes->p[l]);
    for (slong k = 0; k < 2 * d; k++) {
        const Residues *function = functions + k % 2 * d;
        Residues *next = functions + (k + 1) % 2 * d;
        sequences[k] = function[0];
        for (slong v = 0; k < d && v < trace->variables - 1; v++)
            sequences[(2 + v) * d + k] = apply(function, trace->forms + d + v, values, primes);
        for (slong i = 0; i < d; i++) next[i] = apply(function, trace->forms + i, values, primes);
    }
    flint_free(functions);
}

/* The sum of s_k / T^(k+1) is this over the minimal polynomial. */
static void find_numerator(nmod_poly_t numerator, const Residues *sequence, const nmod_poly_t minimal,
                           int lane, const Primes *primes) {
    const slong order = nmod_poly_degree(minimal);
    nmod_poly_zero(numerator);
    for (slong k = 0; k < order; k++)
        nmod_poly_set_coeff_ui(numerator, order - 1 - k, residues_get(sequence + k, lane, primes));
    nmod_poly_mul(numerator, numerator, minimal);
    nmod_poly_shift_right(numerator, numerator, order);
}

void sequence_minimal_polynomial(nmod_poly_t minimal, const ulong *sequence, slong length) {
    nmod_berlekamp_massey_t recurrence;
    nmod_berlekamp_massey_init(recurrence, minimal->mod.n);
    nmod_berlekamp_massey_add_points(recurrence, sequence, length);
    nmod_berlekamp_massey_reduce(recurrence);
    nmod_poly_make_monic(minimal, nmod_berlekamp_massey_V_poly(recurrence));
    nmod_berlekamp_massey_clear(recurrence);
}

bool invert_modulo(nmod_poly_t inverse, const nmod_poly_t f, const nmod_poly_t modulus) {
    nmod_poly_t gcd, other;
    nmod_poly_init(gcd, f->mod.n);
    nmod_poly_init(other, f->mod.n);
    nmod_poly_xgcd(gcd, other, inverse, modulus, f);
    const bool ok = modulus->length > 1 && gcd->length == 1;
    nmod_poly_clear(gcd);
    nmod_poly_clear(other);
    return ok;
}

static void store_polynomial(ModularImage *image, slong place, const nmod_poly_t f) {
    for (slong k = 0; k < image->degree; k++)
        image->coefficients[(place + 1) * image->degree - 1 - k] = (uint32_t)nmod_poly_get_coeff_ui(f, k);
}

static void find_image(ModularImage *image, const F4Trace *trace, const Residues *sequences, int lane,
                       const Primes *primes) {
    const slong d = trace->dimension;
    nmod_poly_struct work[4], *minimal = work, *q = work + 1, *scale = work + 2, *f = work + 3;
    for (int i = 0; i < 4; i++) nmod_poly_init(work + i, image->prime);
    ulong *sequence = NEW(ulong, 2 * d);
    for (slong k = 0; k < 2 * d; k++) sequence[k] = residues_get(sequences + k, lane, primes);
    sequence_minimal_polynomial(minimal, sequence, 2 * d);
    flint_free(sequence);
    nmod_poly_derivative(f, minimal);
    nmod_poly_gcd(f, f, minimal);
    nmod_poly_div(q, minimal, f);
    find_numerator(f, sequences, minimal, lane, primes);
    if (invert_modulo(scale, f, q)) {
        image->order = nmod_poly_degree(minimal);
        image->degree = nmod_poly_degree(q);
        image->coefficients = NEW(uint32_t, trace->variables * image->degree);
        store_polynomial(image, 0, q);
        nmod_poly_derivative(f, q);
        nmod_poly_mulmod(scale, scale, f, q);
    }
    for (slong v = 0; image->order >= 0 && v < trace->variables - 1; v++) {
        find_numerator(f, sequences + (2 + v) * d, minimal, lane, primes);
        nmod_poly_mul(f, f, scale);
        nmod_poly_rem(f, f, q);
        store_polynomial(image, 1 + v, f);
    }
    for (int i = 0; i < 4; i++) nmod_poly_clear(work + i);
}

void modular_images(ModularImage images[BATCH], const F4Trace *trace, Primes primes) {
    Residues *values = trace_replay(trace, &primes, REPLAY_NORMAL_FORMS);
    Residues *sequences = NEW(Residues, (1 + trace->variables) * trace->dimension);
    find_sequences(sequences, trace, values, &primes);
    flint_free(values);
    for (int l = 0; l < BATCH; l++) {
        images[l] = (ModularImage){.prime = primes.p[l], .order = -1};
        if (primes.lucky[l]) find_image(images + l, trace, sequences, l, &primes);
    }
    flint_free(sequences);
}
