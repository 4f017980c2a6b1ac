/* Trager's norms, with the shift left as a variable u so that no gcd over the field is needed: N6 in
 * docs/theory/algebraic.md. */
#include "numbers/field_factor.h"

enum { GENERATOR = 0, TRIAL_LINES = 2, LINE_BOUND = 20 };

typedef struct {
    const Algebraic *generator;
    const Ring *ring;
    slong variables; /* of the ring, the generator among them */
    uint64_t seed;
    Error *error;
} Field;

bool mpoly_take_norm(Mpoly *f, slong variable, const Algebraic *number, const Ring *ring, Error *error) {
    Mpoly *work = mpolys_new(2, ring), *minimal = work, *next = work + 1;
    fmpz_mpoly_set_fmpz_poly(minimal, number->minimal, variable, ring);
    while (fmpz_mpoly_divides(next, f, minimal, ring)) fmpz_mpoly_swap(f, next, ring);
    const bool occurs = fmpz_mpoly_degree_si(f, variable, ring) > 0;
    const bool ok = !occurs || mpoly_resultant(next, f, minimal, variable, ring, error);
    if (occurs) fmpz_mpoly_swap(f, next, ring);
    mpolys_free(work, 2, ring);
    return ok;
}

/* A positive multiple of the remainder of f by the minimal polynomial. The output may be f. */
static void mpoly_reduce_in_field(Mpoly *remainder, const Mpoly *f, const Algebraic *generator,
                                  const Ring *ring) {
    Mpoly *work = mpolys_new(3, ring), *minimal = work, *quotient = work + 1, *rest = work + 2;
    fmpz_t scale;
    fmpz_init(scale);
    fmpz_mpoly_set_fmpz_poly(minimal, generator->minimal, GENERATOR, ring);
    fmpz_mpoly_quasidivrem(scale, quotient, rest, f, minimal, ring);
    fmpz_mpoly_scalar_mul_si(remainder, rest, fmpz_sgn(scale), ring);
    fmpz_clear(scale);
    mpolys_free(work, 3, ring);
}

static void append_part(fmpz_mpoly_factor_t parts, const Mpoly *f, slong exponent, const Ring *ring) {
    fmpz_mpoly_factor_fit_length(parts, parts->num + 1, ring);
    fmpz_mpoly_set(parts->poly + parts->num, f, ring);
    fmpz_set_si(parts->exp + parts->num++, exponent);
}

/* The coefficient of the lexicographically first monomial in the true variables. */
static void leading_element(Mpoly *leading, const Mpoly *f, const Field *field) {
    fmpz_mpoly_set(leading, f, field->ring);
    for (slong v = 1; v < field->variables; v++) mpoly_leading(leading, leading, v, field->ring);
}

/* The primitive multiple of a reduced f whose leading element is a positive integer. */
static void make_canonical(Mpoly *f, const Field *field) {
    const Ring *ring = field->ring;
    fmpz_mpoly_t factor;
    fmpz_poly_t dense;
    fmpq_poly_t inverse;
    fmpz_mpoly_init(factor, ring);
    fmpz_poly_init(dense);
    fmpq_poly_init(inverse);
    leading_element(factor, f, field);
    fmpz_mpoly_get_fmpz_poly(dense, factor, GENERATOR, ring);
    fmpq_poly_set_fmpz_poly(inverse, dense);
    element_invert(inverse, inverse, field->generator);
    fmpq_poly_get_numerator(dense, inverse);
    fmpz_mpoly_set_fmpz_poly(factor, dense, GENERATOR, ring);
    fmpz_mpoly_mul(f, f, factor, ring);
    mpoly_reduce_in_field(f, f, field->generator, ring);
    mpoly_remove_content(f, ring);
    fmpz_mpoly_clear(factor, ring);
    fmpz_poly_clear(dense);
    fmpq_poly_clear(inverse);
}

/* The generator does not count. */
static slong true_degree(const Mpoly *f, const Field *field) {
    ulong exponents[MAX_LEVELS];
    ulong most = 0;
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, field->ring);
        ulong degree = 0;
        for (slong v = 1; v < field->variables; v++) degree += exponents[v];
        most = FLINT_MAX(most, degree);
    }
    return (slong)most;
}

/* Replaces a reduced f != 0 by a multiple of its norm, or by a power of that. */
static bool take_norm(Mpoly *f, const Field *field, const Ring *ring) {
    if (fmpz_mpoly_degree_si(f, GENERATOR, ring) == 0) {
        fmpz_mpoly_pow_ui(f, f, (ulong)field_degree(field->generator), ring);
        return true;
    }
    return mpoly_take_norm(f, GENERATOR, field->generator, ring, field->error);
}

/* Restricts f to a line a + (s + c t) direction, where s is variable 1. Returns whether its degree stays. The
 * first lines are the axes, which keep the shifted polynomials sparse. */
static bool restrict_to_line(Mpoly *restricted, slong *direction, const Mpoly *f, slong attempt,
                             Field *field) {
    const Ring *ring = field->ring;
    Mpoly *images = mpolys_new(field->variables + 1, ring), *along = images + field->variables;
    fmpz_mpoly_gen(images, GENERATOR, ring);
    fmpz_mpoly_scalar_mul_si(images + 1, images, 1 + attempt, ring);
    fmpz_mpoly_gen(along, 1, ring);
    fmpz_mpoly_add(along, along, images + 1, ring);
    const slong axis = field->variables - 1 - attempt;
    for (slong v = 1; v < field->variables; v++) {
        direction[v] = axis > 0 ? v == axis : random_signed(&field->seed, 1 - axis / 4);
        if (fmpz_mpoly_degree_si(f, v, ring) == 0) direction[v] = 0;
        fmpz_mpoly_scalar_mul_si(images + v, along, direction[v], ring);
        if (v != axis)
            fmpz_mpoly_add_si(images + v, images + v, random_signed(&field->seed, LINE_BOUND), ring);
    }
    mpoly_compose(restricted, f, images, ring, ring);
    mpoly_reduce_in_field(restricted, restricted, field->generator, ring);
    mpolys_free(images, field->variables + 1, ring);
    return fmpz_mpoly_degree_si(restricted, 1, ring) == true_degree(f, field);
}

/* A factorisation of f would show in the norm on any line that keeps its degree. Whatever the verdict, stores
 * the direction of such a line. */
static bool proved_irreducible(slong *direction, const Mpoly *f, Field *field) {
    const Ring *ring = field->ring;
    slong tried[MAX_LEVELS] = {0};
    fmpz_mpoly_t norm;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_init(norm, ring);
    fmpz_mpoly_factor_init(factors, ring);
    bool irreducible = true_degree(f, field) == 1;
    for (slong attempt = 0, lines = 0; !irreducible && lines < TRIAL_LINES; attempt++) {
        if (!restrict_to_line(norm, tried, f, attempt, field)) continue;
        if (!lines++) memcpy(direction, tried, sizeof tried);
        irreducible = take_norm(norm, field, ring) &&
                      mpoly_irreducible_factors(factors, norm, ring, field->error) && factors->num == 1 &&
                      fmpz_is_one(factors->exp);
    }
    fmpz_mpoly_clear(norm, ring);
    fmpz_mpoly_factor_clear(factors, ring);
    return irreducible;
}

/* f(x + sign u t direction), reduced, in the ring `wide` whose last variable is u. f lies in `ring`, which is
 * that one or the field's. */
static void shift(Mpoly *shifted, const Mpoly *f, const Ring *ring, const slong *direction, slong sign,
                  const Field *field, const Ring *wide) {
    const slong u = field->variables;
    Mpoly *images = mpolys_new(u + 2, wide), *step = images + u + 1;
    for (slong v = 0; v <= u; v++) fmpz_mpoly_gen(images + v, v, wide);
    for (slong v = 1; v < u; v++) {
        fmpz_mpoly_mul(step, images + u, images + GENERATOR, wide);
        fmpz_mpoly_scalar_mul_si(step, step, sign * direction[v], wide);
        fmpz_mpoly_add(images + v, images + v, step, wide);
    }
    mpoly_compose(shifted, f, images, ring, wide);
    mpoly_reduce_in_field(shifted, shifted, field->generator, wide);
    mpolys_free(images, u + 2, wide);
}

static bool split_by_norm(fmpz_mpoly_factor_t parts, const Mpoly *f, slong exponent, const slong *direction,
                          const Field *field) {
    const slong u = field->variables;
    Ring wide;
    ring_init(&wide, u + 1);
    Mpoly *work = mpolys_new(2, &wide), *leading = work + 1;
    Mpoly *images = mpolys_new(u + 2, field->ring), *factor = images + u + 1;
    for (slong v = 0; v < u; v++) fmpz_mpoly_gen(images + v, v, field->ring);
    fmpz_mpoly_factor_t norms;
    fmpz_mpoly_factor_init(norms, &wide);
    shift(work, f, field->ring, direction, 1, field, &wide);
    const bool ok =
        take_norm(work, field, &wide) && mpoly_irreducible_factors(norms, work, &wide, field->error);
    for (slong i = 0; ok && i < norms->num; i++) {
        shift(work, norms->poly + i, &wide, direction, -1, field, &wide);
        mpoly_leading(leading, work, u, &wide);
        mpoly_compose(factor, leading, images, &wide, field->ring);
        make_canonical(factor, field);
        append_part(parts, factor, exponent * fmpz_get_si(norms->exp + i), field->ring);
    }
    fmpz_mpoly_factor_clear(norms, &wide);
    mpolys_free(images, u + 2, field->ring);
    mpolys_free(work, 2, &wide);
    fmpz_mpoly_ctx_clear(&wide);
    return ok;
}

/* Appends the factors of a reduced f, which it may change. */
static bool split(fmpz_mpoly_factor_t parts, Mpoly *f, slong exponent, Field *field) {
    if (mpoly_level(f, field->ring) <= GENERATOR) return true;
    slong direction[MAX_LEVELS] = {0};
    make_canonical(f, field);
    if (!proved_irreducible(direction, f, field)) return split_by_norm(parts, f, exponent, direction, field);
    append_part(parts, f, exponent, field->ring);
    return true;
}

/* Pieces that are coprime over Q may share a factor over the field. */
static void merge_equal_parts(fmpz_mpoly_factor_t parts, const Ring *ring) {
    slong kept = 0;
    for (slong i = 0; i < parts->num; i++) {
        slong j = 0;
        while (j < kept && !fmpz_mpoly_equal(parts->poly + j, parts->poly + i, ring)) j++;
        if (j < kept) {
            fmpz_add(parts->exp + j, parts->exp + j, parts->exp + i);
            continue;
        }
        fmpz_mpoly_swap(parts->poly + kept, parts->poly + i, ring);
        fmpz_swap(parts->exp + kept++, parts->exp + i);
    }
    parts->num = kept;
}

bool mpoly_factor_in_field(fmpz_mpoly_factor_t parts, const Mpoly *f, const Algebraic *generator,
                           const Ring *ring, Error *error) {
    Field field = {.generator = generator,
                   .ring = ring,
                   .variables = fmpz_mpoly_ctx_nvars(ring),
                   .seed = 1,
                   .error = error};
    Mpoly *work = mpolys_new(3, ring), *minimal = work, *rest = work + 1, *next = work + 2;
    fmpz_mpoly_set_fmpz_poly(minimal, generator->minimal, GENERATOR, ring);
    fmpz_mpoly_set(rest, f, ring);
    fmpz_one(parts->constant);
    parts->num = 0;
    slong order = 0;
    for (; fmpz_mpoly_divides(next, rest, minimal, ring); order++) fmpz_mpoly_swap(rest, next, ring);
    if (order) append_part(parts, minimal, order, ring);

    /* What factors over Q, before the remainder hides it, is far cheaper to split. */
    fmpz_mpoly_factor_t pieces;
    fmpz_mpoly_factor_init(pieces, ring);
    bool ok = mpoly_level(rest, ring) <= GENERATOR || mpoly_irreducible_factors(pieces, rest, ring, error);
    for (slong i = 0; ok && i < pieces->num; i++) {
        mpoly_reduce_in_field(next, pieces->poly + i, generator, ring);
        ok = split(parts, next, fmpz_get_si(pieces->exp + i), &field);
    }
    merge_equal_parts(parts, ring);
    mpoly_reduce_in_field(rest, rest, generator, ring);
    leading_element(next, rest, &field);
    append_part(parts, next, 1, ring);
    fmpz_mpoly_factor_clear(pieces, ring);
    mpolys_free(work, 3, ring);
    return ok;
}
