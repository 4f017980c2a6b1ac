#include "ideals/minimal.h"

#include <math.h>

#include "ideals/modular/lifting.h"
#include "ideals/modular/wiedemann.h"

/* The number modulo a prime, with the modulus made monic. */
typedef struct {
    nmod_poly_t value, modulus;
    bool exists; /* unless the prime divides a denominator */
} Reduced;

static Reduced reduced_new(const FieldQuotient *x, ulong prime) {
    Reduced r;
    nmod_poly_t other;
    nmod_poly_init(r.value, prime);
    nmod_poly_init(r.modulus, prime);
    nmod_poly_init(other, prime);
    fmpz_poly_get_nmod_poly(r.modulus, x->modulus);
    fmpz_poly_get_nmod_poly(other, x->denominator);
    r.exists = r.modulus->length == x->modulus->length && invert_modulo(r.value, other, r.modulus);
    if (r.exists) {
        nmod_poly_make_monic(r.modulus, r.modulus);
        fmpz_poly_get_nmod_poly(other, x->numerator);
        nmod_poly_mul(r.value, r.value, other);
        nmod_poly_rem(r.value, r.value, r.modulus);
    }
    nmod_poly_clear(other);
    return r;
}

static void reduced_clear(Reduced *r) {
    nmod_poly_clear(r->value);
    nmod_poly_clear(r->modulus);
}

/* The top coefficient of g x^k, for a random g, by baby steps and giant steps. That of g h is the product of
 * h's coefficients with those of g / modulus at infinity. */
static void project_powers(ulong *sequence, slong length, const Reduced *x) {
    const slong d = nmod_poly_degree(x->modulus), steps = (slong)n_sqrt((ulong)length) + 1;
    const nmod_t mod = x->modulus->mod;
    nmod_poly_struct *powers = NEW(nmod_poly_struct, steps + 4);
    nmod_poly_struct *g = powers + steps + 1, *inverse = g + 1, *series = g + 2;
    for (slong i = 0; i < steps + 4; i++) nmod_poly_init(powers + i, mod.n);
    nmod_poly_reverse(series, x->modulus, d + 1);
    nmod_poly_inv_series(inverse, series, d + 1);
    nmod_poly_one(powers);
    for (slong i = 1; i <= steps; i++)
        nmod_poly_mulmod_preinv(powers + i, powers + i - 1, x->value, x->modulus, inverse);
    uint64_t seed = mod.n;
    for (slong j = 0; j < d; j++) nmod_poly_set_coeff_ui(g, j, random_next(&seed) % mod.n);
    for (slong k = 0; k < length; k++) {
        if (k % steps == 0) {
            nmod_poly_reverse(series, g, d);
            nmod_poly_mullow(series, series, inverse, d);
            nmod_poly_mulmod_preinv(g, g, powers + steps, x->modulus, inverse);
        }
        const nmod_poly_struct *h = powers + k % steps;
        ulong sum = 0; /* each product is below 2^62 */
        for (slong j = 0; j < FLINT_MIN(h->length, series->length); j++) {
            sum += h->coeffs[j] * series->coeffs[j];
            sum = FLINT_MIN(sum, sum - mod.n * mod.n);
        }
        sequence[k] = sum % mod.n;
    }
    for (slong i = 0; i < steps + 4; i++) nmod_poly_clear(powers + i);
    flint_free(powers);
}

/* An image divides the reduction of the minimal polynomial, and is that as a rule. Only those of the highest
 * degree count. */
static void add_image(Lifting *lifting, const FieldQuotient *x, ulong prime) {
    Reduced reduced CLEARED_BY(reduced_clear) = reduced_new(x, prime);
    if (!reduced.exists) return;
    const slong length = 2 * fmpz_poly_degree(x->modulus);
    ulong *sequence = NEW(ulong, length);
    nmod_poly_t image;
    nmod_poly_init(image, prime);
    project_powers(sequence, length, &reduced);
    sequence_minimal_polynomial(image, sequence, length);
    if (image->length > lifting->length) {
        lifting_clear(lifting);
        lifting->length = image->length;
    }
    if (image->length == lifting->length) {
        uint32_t *residues = NEW(uint32_t, image->length);
        for (slong k = 0; k < image->length; k++)
            residues[k] = (uint32_t)image->coeffs[image->length - 1 - k];
        lifting_add(lifting, prime, residues);
    }
    nmod_poly_clear(image);
    flint_free(sequence);
}

static bool guess_polynomial(fmpz_poly_t f, const Lifting *lifting) {
    fmpz *guess = _fmpz_vec_init(lifting->length + 1);
    const bool ok = lifting_guess(guess + 1, guess, lifting);
    fmpz_poly_zero(f);
    for (slong k = 0; ok && k < lifting->length; k++)
        fmpz_poly_set_coeff_fmpz(f, k, guess + lifting->length - k);
    fmpz_poly_primitive_part(f, f);
    _fmpz_vec_clear(guess, lifting->length + 1);
    return ok;
}

/* Above log2 of the sum of the coefficients' sizes. */
static double length_bits(const fmpz_poly_t f) {
    return (double)(FLINT_ABS(fmpz_poly_max_bits(f)) + (slong)FLINT_BIT_COUNT((ulong)f->length));
}

static double height_bound(const FieldQuotient *x) {
    const double degree = (double)FLINT_MAX(x->numerator->length, x->denominator->length) - 1;
    return fmin(x->height, fmax(length_bits(x->numerator), length_bits(x->denominator)) +
                               degree * length_bits(x->modulus) / (double)fmpz_poly_degree(x->modulus));
}

/* Whether f(x) = 0: a number that is not 0 is no multiple of primes whose bits pass its height. */
static bool annuls(const fmpz_poly_t f, const FieldQuotient *x) {
    bool vanishes = true;
    ulong prime = PRIME_START;
    for (double bits = length_bits(f) + (double)fmpz_poly_degree(f) * height_bound(x) + 1;
         vanishes && bits >= 0;) {
        prime = n_nextprime(prime, 1);
        Reduced reduced CLEARED_BY(reduced_clear) = reduced_new(x, prime);
        if (!reduced.exists) continue;
        nmod_poly_t image, value;
        nmod_poly_init(image, prime);
        nmod_poly_init(value, prime);
        fmpz_poly_get_nmod_poly(image, f);
        /* FLINT composes quickly only below the degree of the modulus. */
        nmod_poly_shift_right(value, image, 1);
        nmod_poly_compose_mod(value, value, reduced.value, reduced.modulus);
        nmod_poly_mulmod(value, value, reduced.value, reduced.modulus);
        nmod_poly_truncate(image, 1);
        nmod_poly_add(value, value, image);
        vanishes = !value->length;
        bits -= (double)FLINT_BIT_COUNT(prime) - 1;
        nmod_poly_clear(image);
        nmod_poly_clear(value);
    }
    return vanishes;
}

void quotient_minimal_polynomial(fmpz_poly_t minimal, const FieldQuotient *x) {
    Lifting lifting CLEARED_BY(lifting_clear) = {0};
    ulong last_prime = PRIMES_TOP;
    do {
        for (slong batches = 1 + lifting.count / BATCH / 4; batches; batches--) {
            const Primes primes = primes_next(&last_prime);
            for (int l = 0; l < BATCH; l++) add_image(&lifting, x, primes.p[l]);
        }
    } while (!guess_polynomial(minimal, &lifting) || !annuls(minimal, x));
}

bool quotient_guess_relation(fmpz_poly_t relation, const FieldQuotient *x, slong most_degree) {
    Lifting lifting CLEARED_BY(lifting_clear) = {0};
    ulong last_prime = PRIMES_TOP;
    const Primes primes = primes_next(&last_prime);
    for (int l = 0; l < BATCH; l++) {
        add_image(&lifting, x, primes.p[l]);
        if (lifting.length > most_degree + 1) return false;
    }
    return guess_polynomial(relation, &lifting);
}
