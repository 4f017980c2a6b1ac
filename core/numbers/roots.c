#include "numbers/roots.h"

#include <math.h>

/* How narrow a bracket from the formula for a root is. */
enum { FORMULA_BITS = 40 };

void bracket_init(RootBracket *bracket) {
    arf_init(&bracket->low);
    arf_init(&bracket->high);
    bracket->low_sign = 0;
}

void bracket_clear(RootBracket *bracket) {
    arf_clear(&bracket->low);
    arf_clear(&bracket->high);
}

void bracket_set(RootBracket *copy, const RootBracket *bracket) {
    arf_set(&copy->low, &bracket->low);
    arf_set(&copy->high, &bracket->high);
    copy->low_sign = bracket->low_sign;
}

void bracket_get_ball(arb_t ball, const RootBracket *bracket, slong precision) {
    arb_set_interval_arf(ball, &bracket->low, &bracket->high, precision);
}

static slong exponent_of(const arf_t x) {
    return arf_is_zero(x) ? WORD_MIN / 4 : arf_abs_bound_lt_2exp_si(x);
}

static slong width_exponent(const RootBracket *bracket) {
    arf_t width;
    arf_init(width);
    arf_sub(width, &bracket->high, &bracket->low, 30, ARF_RND_UP);
    const slong exponent = exponent_of(width);
    arf_clear(width);
    return exponent;
}

slong bracket_accuracy(const RootBracket *bracket) {
    return FLINT_MAX(exponent_of(&bracket->low), exponent_of(&bracket->high)) - width_exponent(bracket);
}

void brackets_clear(RootBrackets *brackets) {
    for (slong i = 0; i < brackets->count; i++) bracket_clear(&brackets->items[i]);
    flint_free(brackets->items);
    *brackets = (RootBrackets){0};
}

static int evaluate(arb_t value, const arb_poly_t f, const arf_t x, slong precision) {
    arb_zero(value);
    for (slong i = f->length - 1; i >= 0; i--) {
        arb_mul_arf(value, value, x, precision);
        arb_add(value, value, f->coeffs + i, precision);
    }
    return ball_sign(value);
}

int ball_poly_sign(const arb_poly_t f, const arf_t x, slong precision) {
    arb_t value;
    arb_init(value);
    const int sign = evaluate(value, f, x, precision);
    arb_clear(value);
    return sign;
}

int poly_sign_on_ball(const fmpz_poly_t f, const arb_t x, slong precision) {
    arb_t value;
    arb_init(value);
    arb_fmpz_poly_evaluate_arb(value, f, x, precision);
    const int sign = ball_sign(value);
    arb_clear(value);
    return sign;
}

/* A piece of the line, as the image of t > 0 under x = (far[0] t + near[0]) / (far[1] t + near[1]).
 * `poly` is a positive multiple of f(x(t)); its first and last coefficients have certain signs. */
typedef struct {
    arb_ptr poly;
    fmpz near[2], far[2];
    slong depth;
} Piece;

typedef struct {
    const arb_poly_struct *f;
    slong length, precision, bound; /* every root is below 2^bound in size */
    Piece *stack;
    slong pending;
} Search;

static void piece_clear(Piece *piece, slong length) {
    _arb_vec_clear(piece->poly, length);
    for (int i = 0; i < 2; i++) {
        fmpz_clear(piece->near + i);
        fmpz_clear(piece->far + i);
    }
}

/* The most sign changes that the coefficients can have, where a ball around 0 may take any sign. */
static slong most_variations(arb_srcptr poly, slong length) {
    slong changes = 0, unknown = 0;
    int last = ball_sign(poly);
    for (slong i = 1; i < length; i++) {
        const int sign = ball_sign(poly + i);
        if (!sign) {
            unknown += !arb_is_zero(poly + i);
            continue;
        }
        changes += unknown + ((sign != last) != (unknown % 2 == 1));
        unknown = 0;
        last = sign;
    }
    return changes;
}

/* Where to cut, as t = 2^e. The geometric mean of the roots' sizes crosses scales quickly; every
 * third cut is near the middle in x, so that pieces shrink. */
static slong cut_exponent(const Piece *piece, slong length) {
    if (piece->depth % 3 == 2 && !fmpz_is_zero(piece->far + 1) && !fmpz_is_zero(piece->near + 1))
        return (slong)fmpz_bits(piece->near + 1) - (slong)fmpz_bits(piece->far + 1);
    slong first = -1, last = 0, previous = 0;
    for (slong i = 1; i < length; i++) {
        if (!ball_sign(piece->poly + i)) continue;
        if (ball_sign(piece->poly + i) != ball_sign(piece->poly + previous)) {
            if (first < 0) first = previous;
            last = i;
        }
        previous = i;
    }
    if (first < 0) return 0;
    const slong drop =
        exponent_of(arb_midref(piece->poly + first)) - exponent_of(arb_midref(piece->poly + last));
    return lround((double)drop / (double)(last - first));
}

typedef enum { LEFTWARDS, RIGHTWARDS } Heading;

/* Pushes the part of a piece that lies to one side of the point t = 2^e. */
static void push_half(Search *search, const Piece *piece, slong e, Heading heading) {
    const slong n = search->length - 1;
    Piece *half = PUSH(search->stack, search->pending);
    half->poly = _arb_vec_init(n + 1);
    half->depth = piece->depth + 1;
    arb_ptr q = half->poly;
    for (slong i = 0; i <= n; i++) arb_mul_2exp_si(q + i, piece->poly + i, e * i);
    for (slong round = 0; round < n; round++)
        for (slong i = n - 1; i >= round; i--) {
            if (heading == RIGHTWARDS) arb_add(q + i, q + i, q + i + 1, search->precision);
            else arb_add(q + n - i, q + n - i, q + n - i - 1, search->precision);
        }
    for (int i = 0; i < 2; i++) {
        fmpz_mul_2exp(half->near + i, piece->near + i, (ulong)FLINT_MAX(-e, 0));
        fmpz_mul_2exp(half->far + i, piece->far + i, (ulong)FLINT_MAX(e, 0));
        fmpz_add(heading == RIGHTWARDS ? half->near + i : half->far + i, half->near + i, half->far + i);
    }
}

static bool split(Search *search, const Piece *piece) {
    const slong start = cut_exponent(piece, search->length);
    const arb_poly_struct view = {.coeffs = piece->poly, .length = search->length, .alloc = search->length};
    bool found = false;
    slong e = start;
    arf_t t;
    arf_init(t);
    for (slong attempt = 0; !found && attempt < 2 + search->precision / 64; attempt++) {
        e = start + (attempt % 2 ? (attempt + 1) / 2 : -attempt / 2);
        arf_set_si_2exp_si(t, 1, e);
        found = ball_poly_sign(&view, t, search->precision) != 0;
    }
    arf_clear(t);
    if (!found || piece->depth > 4 * search->precision) return false;
    push_half(search, piece, e, RIGHTWARDS);
    push_half(search, piece, e, LEFTWARDS);
    return ball_sign(search->stack[search->pending - 2].poly) &&
           ball_sign(search->stack[search->pending - 1].poly + search->length - 1);
}

/* A dyadic number just inside the end point[0] / point[1], where f still has the given sign. */
static bool round_end(arf_t end, const fmpz *point, int sign, arf_rnd_t inward, slong bits,
                      const Search *search) {
    if (fmpz_is_zero(point + 1)) {
        arf_set_si_2exp_si(end, fmpz_sgn(point), search->bound);
        return true;
    }
    for (;; bits *= 2) {
        arf_fmpz_div_fmpz(end, point, point + 1, bits, inward);
        if (ball_poly_sign(search->f, end, search->precision) == sign) return true;
        if (bits > search->precision) return false;
    }
}

static bool record(RootBrackets *roots, const Piece *piece, const Search *search) {
    RootBracket *bracket = PUSH(roots->items, roots->count);
    bracket_init(bracket);
    bracket->low_sign = ball_sign(piece->poly);
    /* Rounding to this many bits moves an end by a small part of the piece's width. */
    slong bits = 8;
    for (int i = 0; i < 2; i++) bits += (slong)(fmpz_bits(piece->near + i) + fmpz_bits(piece->far + i));
    return round_end(&bracket->low, piece->near, bracket->low_sign, ARF_RND_CEIL, bits, search) &&
           round_end(&bracket->high, piece->far, -bracket->low_sign, ARF_RND_FLOOR, bits, search);
}

/* Fujiwara's bound: |root| <= 2 max |a_i / a_n|^(1 / (n - i)). */
static slong root_bound(const arb_poly_t f) {
    const slong n = f->length - 1;
    slong bound = WORD_MIN / 4;
    arf_t size;
    arf_init(size);
    arb_get_abs_lbound_arf(size, f->coeffs + n, 30);
    const slong leading = exponent_of(size) - 1;
    for (slong i = 0; i < n; i++) {
        arb_get_abs_ubound_arf(size, f->coeffs + i, 30);
        if (!arf_is_zero(size)) bound = FLINT_MAX(bound, (exponent_of(size) - leading) / (n - i) + 3);
    }
    arf_clear(size);
    return bound == WORD_MIN / 4 ? 0 : bound;
}

/* Starts with the half-line on one side of the integer `origin`. */
static void push_ray(Search *search, arb_srcptr shifted, slong origin, Heading heading) {
    const bool rightwards = heading == RIGHTWARDS;
    const slong n = search->length - 1;
    Piece *piece = PUSH(search->stack, search->pending);
    piece->poly = _arb_vec_init(n + 1);
    for (slong i = 0; i <= n; i++)
        arb_mul_si(piece->poly + (rightwards ? i : n - i), shifted + i, rightwards ? 1 : parity_sign(i),
                   search->precision);
    fmpz *finite = rightwards ? piece->near : piece->far;
    fmpz_set_si(finite, origin);
    fmpz_one(finite + 1);
    fmpz_set_si(rightwards ? piece->far : piece->near, rightwards ? 1 : -1);
}

static bool push_line(Search *search, RootSigns signs) {
    arb_poly_t shifted;
    arb_t offset;
    arb_poly_init(shifted);
    arb_init(offset);
    arb_poly_set(shifted, search->f);
    slong origin = 0;
    arb_one(offset);
    for (; signs == ROOTS_ALL && !ball_sign(shifted->coeffs) && origin < search->length; origin++)
        arb_vec_taylor_shift(shifted->coeffs, offset, search->length, search->precision);
    const bool started = ball_sign(shifted->coeffs) != 0;
    if (started) push_ray(search, shifted->coeffs, origin, RIGHTWARDS);
    if (started && signs == ROOTS_ALL) push_ray(search, shifted->coeffs, origin, LEFTWARDS);
    arb_poly_clear(shifted);
    arb_clear(offset);
    return started;
}

/* Brackets a root that a ball encloses, if the ball is narrow and keeps clear of 0 and of the root before. */
static bool bracket_ball(RootBrackets *roots, const arb_t ball, int low_sign, RootSigns signs) {
    if (arb_rel_accuracy_bits(ball) < FORMULA_BITS || arb_contains_zero(ball)) return false;
    if (signs == ROOTS_NONNEGATIVE && arb_is_negative(ball)) return true;
    arb_t wider;
    arb_init(wider);
    arb_set(wider, ball);
    arb_add_error_2exp_si(wider, exponent_of(arb_midref(ball)) - FORMULA_BITS);
    RootBracket *bracket = PUSH(roots->items, roots->count);
    bracket_init(bracket);
    arb_get_interval_arf(&bracket->low, &bracket->high, wider, FORMULA_BITS + 2);
    bracket->low_sign = low_sign;
    arb_clear(wider);
    return roots->count == 1 || arf_cmp(&bracket[-1].high, &bracket->low) < 0;
}

/* The roots of a x^2 + b x + c are q / a and c / q, where q = -(b + sign(b) sqrt(b^2 - 4 a c)) / 2. */
static bool solve_quadratic(RootBrackets *roots, const arb_poly_t f, RootSigns signs, slong precision) {
    const arb_srcptr a = f->coeffs + 2, b = f->coeffs + 1, c = f->coeffs;
    arb_t q, other;
    arb_init(q);
    arb_init(other);
    arb_mul(q, a, c, precision);
    arb_mul_si(q, q, -4, precision);
    arb_addmul(q, b, b, precision);
    bool ok = arb_is_negative(q);
    if (arb_is_positive(q)) {
        arb_sqrt(q, q, precision);
        if (arf_sgn(arb_midref(b)) < 0) arb_neg(q, q);
        arb_add(q, q, b, precision);
        arb_mul_2exp_si(q, q, -1);
        arb_neg(q, q);
        arb_div(other, c, q, precision);
        arb_div(q, q, a, precision);
        if (arb_gt(q, other)) arb_swap(q, other);
        ok = arb_lt(q, other) && bracket_ball(roots, q, ball_sign(a), signs) &&
             bracket_ball(roots, other, -ball_sign(a), signs);
    }
    arb_clear(q);
    arb_clear(other);
    return ok;
}

static bool solve_linear(RootBrackets *roots, const arb_poly_t f, RootSigns signs, slong precision) {
    arb_t root;
    arb_init(root);
    arb_div(root, f->coeffs, f->coeffs + 1, precision);
    arb_neg(root, root);
    const bool ok = bracket_ball(roots, root, -ball_sign(f->coeffs + 1), signs);
    arb_clear(root);
    return ok;
}

/* Descartes' rule of signs on ever smaller pieces. */
bool roots_isolate(RootBrackets *roots, const arb_poly_t f, RootSigns signs, slong precision) {
    brackets_clear(roots);
    if (!f->length || !ball_sign(f->coeffs + f->length - 1) || !_arb_vec_is_finite(f->coeffs, f->length))
        return false;
    if (f->length == 2 && solve_linear(roots, f, signs, precision)) return true;
    if (f->length == 3 && solve_quadratic(roots, f, signs, precision)) return true;
    brackets_clear(roots);
    Search search = {.f = f, .length = f->length, .precision = precision, .bound = root_bound(f)};
    bool ok = push_line(&search, signs);
    while (search.pending) {
        Piece piece = search.stack[--search.pending];
        const slong variations = ok ? most_variations(piece.poly, f->length) : 0;
        if (variations == 1) ok = record(roots, &piece, &search);
        else if (variations) ok = split(&search, &piece);
        piece_clear(&piece, f->length);
    }
    flint_free(search.stack);
    return ok;
}

typedef struct {
    RootBracket *bracket;
    const arb_poly_struct *f;
    slong precision;
    arb_t at_low, at_high, value;
} Refinement;

/* Moves one end of the bracket to x, if x is inside it and the sign there is certain. */
static bool probe(Refinement *r, const arf_t x) {
    RootBracket *bracket = r->bracket;
    if (arf_cmp(x, &bracket->low) <= 0 || arf_cmp(x, &bracket->high) >= 0) return false;
    const int sign = evaluate(r->value, r->f, x, r->precision);
    if (!sign) return false;
    arf_set(sign == bracket->low_sign ? &bracket->low : &bracket->high, x);
    arb_swap(sign == bracket->low_sign ? r->at_low : r->at_high, r->value);
    return true;
}

/* Cuts the bracket near its middle: on a logarithmic scale, if its ends differ widely in size. */
static bool bisect(Refinement *r, arf_t x) {
    const arf_struct *low = &r->bracket->low, *high = &r->bracket->high;
    const slong a = exponent_of(low), b = exponent_of(high);
    if (arf_sgn(low) == arf_sgn(high) && FLINT_ABS(a - b) > 8) {
        arf_set_si_2exp_si(x, arf_sgn(low), (a + b) / 2);
        if (probe(r, x)) return true;
    }
    for (slong eighths = 4; eighths <= 6; eighths++) {
        arf_mul_si(x, low, 8 - eighths, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_addmul_si(x, high, eighths, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_mul_2exp_si(x, x, -3);
        if (probe(r, x)) return true;
    }
    return false;
}

/* Tries to catch the root within 2^radius of the secant's zero. */
static void try_secant(Refinement *r, arf_t x, slong radius) {
    const slong size = FLINT_MAX(exponent_of(&r->bracket->low), exponent_of(&r->bracket->high));
    const slong bits = FLINT_MAX(size - radius, 0) + 6;
    arf_t share, step;
    arf_init(share);
    arf_init(step);
    arf_sub(share, arb_midref(r->at_low), arb_midref(r->at_high), bits, ARF_RND_DOWN);
    arf_div(share, arb_midref(r->at_low), share, bits, ARF_RND_DOWN);
    if (arf_is_finite(share)) {
        arf_sub(step, &r->bracket->high, &r->bracket->low, bits, ARF_RND_DOWN);
        arf_set(x, &r->bracket->low);
        arf_addmul(x, step, share, bits, ARF_RND_DOWN);
        arf_set_si_2exp_si(step, 1, radius);
        arf_sub(share, x, step, bits, ARF_RND_DOWN);
        arf_add(x, x, step, bits, ARF_RND_DOWN);
        probe(r, share);
        probe(r, x);
    }
    arf_clear(share);
    arf_clear(step);
}

/* Abbott's quadratic interval refinement: each success doubles the number of bits asked next. */
bool bracket_refine(RootBracket *bracket, const arb_poly_t f, slong bits, slong floor_exponent,
                    slong precision) {
    Refinement r = {.bracket = bracket, .f = f, .precision = precision};
    arf_t x;
    arb_init(r.at_low);
    arb_init(r.at_high);
    arb_init(r.value);
    arf_init(x);
    evaluate(r.at_low, f, &bracket->low, precision);
    evaluate(r.at_high, f, &bracket->high, precision);
    bool ok = true;
    for (slong gain = FLINT_MAX(4, bracket_accuracy(bracket) / 2); ok;) {
        const slong width = width_exponent(bracket);
        slong missing = bits - bracket_accuracy(bracket);
        if (floor_exponent > WORD_MIN) missing = FLINT_MIN(missing, width - floor_exponent);
        if (missing <= 0) break;
        gain = FLINT_MIN(gain, missing + 3);
        try_secant(&r, x, width - gain);
        if (width_exponent(bracket) <= width - gain + 2) {
            gain *= 2;
        } else {
            gain = FLINT_MAX(4, gain / 2);
            ok = bisect(&r, x);
        }
    }
    arb_clear(r.at_low);
    arb_clear(r.at_high);
    arb_clear(r.value);
    arf_clear(x);
    return ok;
}

void roots_isolate_exact(RootBrackets *roots, const fmpz_poly_t f, RootSigns signs) {
    arb_poly_t balls;
    arb_poly_init(balls);
    for (slong precision = 64 + f->length / 64 * 64;; precision *= 2) {
        arb_poly_set_fmpz_poly(balls, f, precision);
        if (roots_isolate(roots, balls, signs, precision)) break;
    }
    arb_poly_clear(balls);
}

void bracket_refine_exact(RootBracket *bracket, const fmpz_poly_t f, slong bits) {
    arb_poly_t balls;
    arb_poly_init(balls);
    for (slong guard = 32 + f->length; bracket_accuracy(bracket) < bits; guard *= 2) {
        arb_poly_set_fmpz_poly(balls, f, bits + guard);
        bracket_refine(bracket, balls, bits, WORD_MIN, bits + guard);
    }
    arb_poly_clear(balls);
}

/* Kioustelidis' bound on the reversed polynomial: only terms that oppose the lowest one matter. */
slong roots_positive_floor(const fmpz_poly_t f) {
    slong lowest = 0, exponent = 0;
    while (fmpz_is_zero(f->coeffs + lowest)) lowest++;
    const fmpz *base = f->coeffs + lowest;
    for (slong i = 1; lowest + i < f->length; i++)
        if (fmpz_sgn(base + i) == -fmpz_sgn(base))
            exponent = FLINT_MAX(exponent, ((slong)fmpz_bits(base + i) - (slong)fmpz_bits(base) + 1) / i + 3);
    return -exponent;
}
