#include "cad/subresultants.h"

/* a = (lead(b)^(deg a - deg b + 1) a mod b) / divisor, which is exact. */
static void reduce_rows(Bivariate *a, const Bivariate *b, const fmpz_poly_t divisor) {
    const slong n = b->length - 1;
    fmpz_poly_t product;
    fmpz_poly_init(product);
    for (; a->length > n; a->length--) {
        const slong top = a->length - 1;
        for (slong i = 0; i < top; i++) fmpz_poly_mul(a->rows + i, a->rows + i, b->rows + n);
        for (slong i = 0; i < n; i++) {
            fmpz_poly_mul(product, a->rows + top, b->rows + i);
            fmpz_poly_sub(a->rows + top - n + i, a->rows + top - n + i, product);
        }
    }
    while (a->length && fmpz_poly_is_zero(a->rows + a->length - 1)) a->length--;
    for (slong i = 0; i < a->length; i++) fmpz_poly_div(a->rows + i, a->rows + i, divisor);
    fmpz_poly_clear(product);
}

/* The subresultant algorithm, whose scale is the principal coefficient of each degree that a remainder has.
 * The other degrees have zero. */
static void compute(Subresultants *chain, slong x, const Ring *ring) {
    const slong y = mpoly_level(chain->f, ring);
    Bivariate a = bivariate_of(chain->f, x, y, ring), b = bivariate_of(chain->g, x, y, ring);
    chain->principal = bivariate_new(b.length - 1);
    fmpz_poly_t scale, divisor, power;
    fmpz_poly_init(scale);
    fmpz_poly_init(divisor);
    fmpz_poly_init(power);
    fmpz_poly_one(divisor);
    fmpz_poly_pow(scale, b.rows + b.length - 1, (ulong)(a.length - b.length));
    while (b.length > 1) {
        reduce_rows(&a, &b, divisor);
        if (!a.length) break;
        const ulong gap = (ulong)(b.length - a.length);
        fmpz_poly_pow(power, scale, gap - 1);
        fmpz_poly_mul(divisor, power, scale);
        fmpz_poly_mul(divisor, divisor, b.rows + b.length - 1);
        fmpz_poly_pow(scale, a.rows + a.length - 1, gap);
        fmpz_poly_div(scale, scale, power);
        fmpz_poly_set(chain->principal.rows + a.length - 1, scale);
        const Bivariate remainder = a;
        a = b;
        b = remainder;
    }
    fmpz_poly_clear(scale);
    fmpz_poly_clear(divisor);
    fmpz_poly_clear(power);
    bivariate_clear(&a);
    bivariate_clear(&b);
}

const fmpz_poly_struct *principal_subresultant(SubresultantCache *cache, const Mpoly *f, const Mpoly *g,
                                               slong x, slong degree, const Ring *ring) {
    for (slong i = 0; i < cache->count; i++)
        if (fmpz_mpoly_equal(cache->items[i].f, f, ring) && fmpz_mpoly_equal(cache->items[i].g, g, ring))
            return cache->items[i].principal.rows + degree;
    Subresultants *chain = PUSH(cache->items, cache->count);
    fmpz_mpoly_init(chain->f, ring);
    fmpz_mpoly_init(chain->g, ring);
    fmpz_mpoly_set(chain->f, f, ring);
    fmpz_mpoly_set(chain->g, g, ring);
    compute(chain, x, ring);
    return chain->principal.rows + degree;
}

void subresultant_cache_clear(SubresultantCache *cache, const Ring *ring) {
    for (slong i = 0; i < cache->count; i++) {
        fmpz_mpoly_clear(cache->items[i].f, ring);
        fmpz_mpoly_clear(cache->items[i].g, ring);
        bivariate_clear(&cache->items[i].principal);
    }
    flint_free(cache->items);
    *cache = (SubresultantCache){0};
}
