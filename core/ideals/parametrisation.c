#include "ideals/parametrisation.h"

#include "base/runtime.h"
#include "ideals/modular/lifting.h"
#include "ideals/modular/wiedemann.h"

/* The residues that are kept take up to 256 MB. A round adds a fifth to the batches, so that few
 * are wasted. */
enum { MOST_RESIDUES = 1 << 26, ROUND_DIVISOR = 5 };

void parametrisation_init(Parametrisation *p, slong variables) {
    p->variables = variables;
    p->numerators = NEW(fmpz_poly_struct, variables - 1);
    for (slong v = 0; v < variables - 1; v++) fmpz_poly_init(p->numerators + v);
    fmpz_poly_init(p->eliminant);
    fmpz_poly_init(p->derivative);
    fmpz_poly_one(p->eliminant);
}

void parametrisation_clear(Parametrisation *p) {
    for (slong v = 0; v < p->variables - 1; v++) fmpz_poly_clear(p->numerators + v);
    flint_free(p->numerators);
    fmpz_poly_clear(p->eliminant);
    fmpz_poly_clear(p->derivative);
}

typedef struct {
    const Parametrisation *p;
    const fmpz *coefficients; /* of the terms, in decreasing lexicographic order */
    ulong *exponents;
    fmpz_poly_struct *powers; /* of q' */
} Horner;

static slong exponent_at(const Horner *h, slong term, slong variable) {
    return (slong)h->exponents[term * h->p->variables + variable];
}

/* The terms from `first` to before `end`, in the variables from v on, made homogeneous of that degree
 * by q'. */
static void evaluate_terms(fmpz_poly_t value, const Horner *h, slong first, slong end, slong v,
                           slong degree) {
    fmpz_poly_zero(value);
    if (v == h->p->variables - 1) {
        for (slong t = first; t < end; t++)
            fmpz_poly_set_coeff_fmpz(value, exponent_at(h, t, v), h->coefficients + t);
        fmpz_poly_mul(value, value, h->powers + degree);
        return;
    }
    fmpz_poly_t part;
    fmpz_poly_init(part);
    for (slong e = exponent_at(h, first, v); e >= 0; e--) {
        slong next = first;
        while (next < end && exponent_at(h, next, v) == e) next++;
        fmpz_poly_mul(value, value, h->p->numerators + v);
        if (next == first) continue;
        evaluate_terms(part, h, first, next, v + 1, degree - e);
        fmpz_poly_add(value, value, part);
        first = next;
    }
    fmpz_poly_clear(part);
}

slong parametrisation_evaluate(fmpz_poly_t value, const Parametrisation *p, const Mpoly *f,
                               const Ring *ring) {
    fmpz_poly_zero(value);
    if (!f->length) return 0;
    Ring lex;
    ring_init(&lex, p->variables);
    Mpoly *sorted = mpolys_new(1, &lex);
    mpoly_transfer(sorted, f, ring, &lex);
    Horner h = {.p = p, .coefficients = sorted->coeffs, .exponents = NEW(ulong, f->length * p->variables)};
    slong degree = 0;
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(h.exponents + t * p->variables, sorted, t, &lex);
        slong sum = 0;
        for (slong v = 0; v < p->variables - 1; v++) sum += exponent_at(&h, t, v);
        degree = FLINT_MAX(degree, sum);
    }
    h.powers = NEW(fmpz_poly_struct, degree + 1);
    for (slong e = 0; e <= degree; e++) {
        fmpz_poly_init(h.powers + e);
        if (e) fmpz_poly_mul(h.powers + e, h.powers + e - 1, p->derivative);
        else fmpz_poly_one(h.powers);
    }
    evaluate_terms(value, &h, 0, f->length, 0, degree);
    for (slong e = 0; e <= degree; e++) fmpz_poly_clear(h.powers + e);
    flint_free(h.powers);
    flint_free(h.exponents);
    mpolys_free(sorted, 1, &lex);
    fmpz_mpoly_ctx_clear(&lex);
    return degree;
}

typedef struct {
    const Parametrisation *p;
    const Ideal *ideal;
    const Ring *ring;
    ulong prime; /* or 0, to work over Q */
    atomic_bool failed;
} Substitution;

static bool divides_modulo(const fmpz_poly_t q, const fmpz_poly_t f, ulong prime) {
    nmod_poly_t divisor, rest;
    nmod_poly_init(divisor, prime);
    nmod_poly_init(rest, prime);
    fmpz_poly_get_nmod_poly(divisor, q);
    fmpz_poly_get_nmod_poly(rest, f);
    nmod_poly_rem(rest, rest, divisor);
    const bool divides = !rest->length;
    nmod_poly_clear(divisor);
    nmod_poly_clear(rest);
    return divides;
}

static void substitute(void *context, slong index) {
    Substitution *s = context;
    if (s->failed) return;
    fmpz_poly_t value, divisor, quotient;
    fmpz_poly_init(value);
    fmpz_poly_init(divisor);
    fmpz_poly_init(quotient);
    parametrisation_evaluate(value, s->p, s->ideal->polys + index, s->ring);
    fmpz_poly_primitive_part(divisor, s->p->eliminant);
    if (!(s->prime ? divides_modulo(divisor, value, s->prime) : fmpz_poly_divides(quotient, value, divisor)))
        s->failed = true;
    fmpz_poly_clear(value);
    fmpz_poly_clear(divisor);
    fmpz_poly_clear(quotient);
}

static bool solves(const Parametrisation *p, const Ideal *ideal, const Ring *ring, ulong prime) {
    Substitution s = {.p = p, .ideal = ideal, .ring = ring, .prime = prime};
    parallel_for(ideal->count, substitute, &s, SHARE_IF_SLOW);
    return !s.failed;
}

/* The coefficients are laid out as those of a ModularImage. */
static void set_coefficients(Parametrisation *p, const fmpz *coefficients, const fmpz_t leading,
                             slong degree) {
    for (slong i = 0; i < p->variables; i++) {
        fmpz_poly_struct *f = i ? p->numerators + i - 1 : p->eliminant;
        fmpz_poly_zero(f);
        for (slong k = degree - 1; k >= 0; k--) fmpz_poly_set_coeff_fmpz(f, k, coefficients++);
    }
    fmpz_poly_set_coeff_fmpz(p->eliminant, degree, leading);
    fmpz_poly_derivative(p->derivative, p->eliminant);
}

static void set_image(Parametrisation *p, const ModularImage *image) {
    const slong length = p->variables * image->degree;
    fmpz *coefficients = _fmpz_vec_init(length);
    for (slong i = 0; i < length; i++) fmpz_set_ui(coefficients + i, image->coefficients[i]);
    set_coefficients(p, coefficients, &(const fmpz){1}, image->degree);
    _fmpz_vec_clear(coefficients, length);
}

static bool set_guess(Parametrisation *p, const Lifting *lifting) {
    fmpz *coefficients = _fmpz_vec_init(lifting->length + 1), *leading = coefficients + lifting->length;
    const bool ok = lifting_guess(coefficients, leading, lifting);
    if (ok) set_coefficients(p, coefficients, leading, lifting->length / p->variables);
    _fmpz_vec_clear(coefficients, lifting->length + 1);
    return ok;
}

typedef struct {
    const F4Trace *trace;
    Primes *batches;
    ModularImage *images;
    slong count; /* of the images */
} Round;

static void run_batch(void *context, slong index) {
    const Round *round = context;
    modular_images(round->images + index * BATCH, round->trace, round->batches[index]);
    progress_step();
}

static Round round_run(const F4Trace *trace, slong batches, ulong *last_prime) {
    Round round = {.trace = trace, .batches = NEW(Primes, batches), .count = batches * BATCH};
    round.images = NEW(ModularImage, round.count);
    for (slong i = 0; i < batches; i++) round.batches[i] = primes_next(last_prime);
    parallel_for(batches, run_batch, &round,
                 batches > 1 && trace->work > 1e5 ? SHARE_AT_ONCE : SHARE_IF_SLOW);
    return round;
}

static void round_clear(Round *round) {
    for (slong i = 0; i < round->count; i++) flint_free(round->images[i].coefficients);
    flint_free(round->images);
    flint_free(round->batches);
}

/* An unlucky prime can only lower the order, or at the same order the degree. */
static const ModularImage *best_image(const Round *round) {
    const ModularImage *best = round->images;
    for (const ModularImage *image = best; image < round->images + round->count; image++)
        if (image->order > best->order || (image->order == best->order && image->degree > best->degree))
            best = image;
    return best;
}

LiftOutcome parametrisation_lift(Parametrisation *p, const F4Trace *trace, slong fewest, const Ideal *ideal,
                                 const Ring *ring, ulong *last_prime) {
    Lifting lifting CLEARED_BY(lifting_clear) = {0};
    ModularImage model = {0};
    do {
        if (lifting.count * lifting.length > MOST_RESIDUES) return LIFT_TOO_LARGE;
        const slong batches = lifting.count ? 2 * (1 + lifting.count / BATCH / ROUND_DIVISOR / 2) : 1;
        Round round CLEARED_BY(round_clear) = round_run(trace, batches, last_prime);
        const ModularImage *best = best_image(&round);
        if (!lifting.count) {
            model = *best;
            if (model.degree < fewest) return LIFT_FAILED;
            lifting.length = p->variables * model.degree;
            set_image(p, best);
            if (!solves(p, ideal, ring, best->prime)) return LIFT_FAILED;
        }
        if (best->order != model.order || best->degree != model.degree) return LIFT_FAILED;
        for (ModularImage *image = round.images; image < round.images + round.count; image++) {
            if (image->order != model.order || image->degree != model.degree) continue;
            lifting_add(&lifting, image->prime, image->coefficients);
            image->coefficients = NULL;
        }
    } while (!set_guess(p, &lifting));
    return fmpz_poly_is_squarefree(p->eliminant) && solves(p, ideal, ring, 0) ? LIFT_SOLVED : LIFT_FAILED;
}
