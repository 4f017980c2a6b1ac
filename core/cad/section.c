/* Roots over an algebraic point: their multiplicities, and when two of them are equal. The projection
 * tells which discriminants and resultants vanish there, which settles the usual cases at low
 * precision. The others are settled by Liouville's bound on the subresultants. */
#include <math.h>

#include "cad/cell.h"

enum { START_PRECISION = 64, OPTIMISTIC_PRECISION = 256 };
/* Beyond this bound exact subresultants are cheaper than balls, and a ball this precise is worth the test. */
enum { DEAR_BOUND = 20000, SUSPICIOUS_PRECISION = 512 };

/* A polynomial over the point, with a non-zero leading coefficient and a bound for all of them. */
typedef struct {
    const Mpoly *poly;
    const arb_poly_struct *balls;
    double bound;
} Operand;

/* a = lead(b)^(deg a - deg b + 1) a mod b. The result keeps the length deg b. */
static void pseudo_remainder(arb_poly_t a, const arb_poly_t b, slong precision) {
    const slong n = b->length - 1;
    for (slong top = a->length - 1; top >= n; top--)
        for (slong i = 0; i < top; i++) {
            arb_mul(a->coeffs + i, a->coeffs + i, b->coeffs + n, precision);
            if (i >= top - n)
                arb_submul(a->coeffs + i, a->coeffs + top, b->coeffs + i - (top - n), precision);
        }
    _arb_poly_set_length(a, n);
}

/* What the projection tells of two polynomials over the point. */
typedef enum { COMMON_ROOT_UNKNOWN, COMMON_ROOT_EXISTS } Common;

/* deg f >= deg g. */
typedef struct {
    Operand f, g;
    Common common;
    Cell *base;
} OperandPair;

/* Whether the principal subresultant coefficient of a degree is proved zero by exact arithmetic. It is tried
 * where the only coordinate in the pair has a minimal polynomial (C5). */
static bool vanishes_exactly(const OperandPair *pair, slong degree) {
    const Point *point = &pair->base->point;
    slong x = 0, occurring = 0;
    for (slong v = 0; v < pair->base->depth; v++) {
        if (fmpz_mpoly_degree_si(pair->f.poly, v, point->ring) <= 0 &&
            fmpz_mpoly_degree_si(pair->g.poly, v, point->ring) <= 0)
            continue;
        x = v;
        occurring++;
    }
    if (occurring != 1 || !point->axes[x].at.absolute) return false;
    const fmpz_poly_struct *principal = principal_subresultant(&pair->base->subresultants, pair->f.poly,
                                                               pair->g.poly, x, degree, point->ring);
    return algebraic_is_root(&point->axes[x].at.number, principal);
}

/* Drops the leading coefficients that are proved zero from the remainder r by `divisor`. Its degree is the
 * next one whose principal coefficient is not zero; so with a common root it is no non-zero constant. */
static bool trim_remainder(arb_poly_t r, const arb_poly_t divisor, const OperandPair *pair, slong precision) {
    const slong index = divisor->length - 2;
    const double bound = (double)(pair->g.balls->length - 1 - index) * pair->f.bound +
                         (double)(pair->f.balls->length - 1 - index) * pair->g.bound;
    const bool suspicious = bound > DEAR_BOUND && precision >= SUSPICIOUS_PRECISION &&
                            arb_rel_accuracy_bits(divisor->coeffs + index + 1) > precision / 2;
    for (slong top = r->length - 1; top >= 0 && arb_contains_zero(r->coeffs + top); top--) {
        const bool zero = (pair->common == COMMON_ROOT_EXISTS && !top) ||
                          ball_proves_zero(r->coeffs + top, bound) ||
                          (suspicious && vanishes_exactly(pair, top));
        if (!zero) return false;
        _arb_poly_set_length(r, top);
    }
    return true;
}

/* The subresultant algorithm: each remainder is a subresultant, whose coefficients are minors of
 * Sylvester's matrix. It fails for want of precision. */
static bool ball_gcd(arb_poly_t gcd, Operand f, Operand g, Common common, Cell *base, slong precision) {
    if (f.balls->length < g.balls->length) return ball_gcd(gcd, g, f, common, base, precision);
    const OperandPair pair = {.f = f, .g = g, .common = common, .base = base};
    arb_poly_t a;
    arb_t lead, scale, divisor;
    arb_poly_init(a);
    arb_init(lead);
    arb_init(scale);
    arb_init(divisor);
    arb_poly_set(a, f.balls);
    arb_poly_set(gcd, g.balls);
    arb_one(lead);
    arb_one(scale);
    bool ok =
        !arb_contains_zero(a->coeffs + a->length - 1) && !arb_contains_zero(gcd->coeffs + gcd->length - 1);
    while (ok && gcd->length > 1) {
        const ulong gap = (ulong)(a->length - gcd->length);
        pseudo_remainder(a, gcd, precision);
        arb_pow_ui(divisor, scale, gap, precision);
        arb_mul(divisor, divisor, lead, precision);
        _arb_vec_scalar_div(a->coeffs, a->coeffs, a->length, divisor, precision);
        ok = trim_remainder(a, gcd, &pair, precision);
        if (!a->length) break;
        arb_set(lead, gcd->coeffs + gcd->length - 1);
        arb_div(divisor, lead, scale, precision);
        arb_pow_ui(divisor, divisor, gap, precision);
        arb_mul(scale, scale, divisor, precision);
        arb_poly_swap(a, gcd);
    }
    arb_poly_clear(a);
    arb_clear(lead);
    arb_clear(scale);
    arb_clear(divisor);
    return ok;
}

/* A slice f with gcd(f, f') taken out of f and of f'. */
typedef struct {
    const Slice *slice;
    Cell *base;
    arb_poly_t f, squarefree, cofactor;
} Split;

/* The residue of f'/f at the root, once the bracket is so narrow that the derivative of that order
 * has one sign on it. The bracket then serves for the derivative before. 0 asks for more precision. */
static slong multiplicity_in(RootBracket *bracket, const Split *split, slong precision) {
    slong multiplicity = 0;
    arb_t x, value, slope;
    arb_poly_t derivative;
    fmpz_t residue;
    arb_init(x);
    arb_init(value);
    arb_init(slope);
    arb_poly_init(derivative);
    fmpz_init(residue);
    for (slong bits = 12; !multiplicity && bits < precision &&
                          bracket_refine(bracket, split->squarefree, bits, -bits, precision);
         bits *= 2) {
        bracket_get_ball(x, bracket, precision);
        arb_poly_evaluate2(value, slope, split->squarefree, x, precision);
        arb_poly_evaluate(value, split->cofactor, x, precision);
        arb_div(value, value, slope, precision);
        if (!arb_get_unique_fmpz(residue, value)) continue;
        arb_poly_set(derivative, split->f);
        for (slong i = fmpz_get_si(residue); i > 0; i--)
            arb_poly_derivative(derivative, derivative, precision);
        arb_poly_evaluate(value, derivative, x, precision);
        if (arb_contains_zero(value)) continue;
        multiplicity = fmpz_get_si(residue);
        bracket->low_sign = -arf_sgn(arb_midref(value));
    }
    arb_clear(x);
    arb_clear(value);
    arb_clear(slope);
    arb_poly_clear(derivative);
    fmpz_clear(residue);
    return multiplicity;
}

static void add_root(Sections *roots, const Split *split, const RootBracket *bracket, slong multiplicity) {
    const Slice *slice = split->slice;
    const Ring *ring = split->base->point.ring;
    Coordinate *at = &sections_add(roots, slice, multiplicity, ring)->at;
    at->absolute = false;
    bracket_set(&at->number.bracket, bracket);
    fmpz_mpoly_set(at->poly, slice->poly, ring);
    for (slong i = 1; i < multiplicity; i++)
        fmpz_mpoly_derivative(at->poly, at->poly, split->base->depth, ring);
    /* Its conjugates over the point are roots of the same multiplicity (C4). */
    const slong distinct = split->squarefree->length - 1, repeats = slice->degree - distinct;
    const slong degree =
        multiplicity == 1 ? distinct - (repeats > 0) : FLINT_MIN(distinct, repeats / (multiplicity - 1));
    at->degree = (double)degree;
    at->size = slice->bound / (double)multiplicity;
}

static bool find_roots(Sections *roots, const Split *split, slong precision) {
    const bool positive = cad_is_nonnegative(split->base->cad, split->base->depth) &&
                          !arb_contains_zero(split->squarefree->coeffs);
    const bool simple = split->squarefree->length == split->f->length;
    RootBrackets brackets CLEARED_BY(brackets_clear) = {0};
    bool ok =
        roots_isolate(&brackets, split->squarefree, positive ? ROOTS_NONNEGATIVE : ROOTS_ALL, precision);
    for (slong i = 0; ok && i < brackets.count; i++) {
        const slong multiplicity = simple ? 1 : multiplicity_in(brackets.items + i, split, precision);
        ok = multiplicity > 0;
        if (ok) add_root(roots, split, brackets.items + i, multiplicity);
    }
    if (!ok) sections_clear(roots, split->base->point.ring);
    return ok;
}

/* An intact slice comes here only if its discriminant vanishes. */
static bool remove_repeats(Split *split, slong precision) {
    const Slice *slice = split->slice;
    const Ring *ring = split->base->point.ring;
    const slong none[MAX_LEVELS] = {0};
    const double bound = split->slice->bound,
                 growth = point_bound(&split->base->point, none, log2((double)split->slice->degree));
    arb_poly_t derivative, gcd, remainder;
    arb_poly_init(derivative);
    arb_poly_init(gcd);
    arb_poly_init(remainder);
    arb_poly_derivative(derivative, split->f, precision);
    fmpz_mpoly_t slope;
    fmpz_mpoly_init(slope, ring);
    fmpz_mpoly_derivative(slope, slice->poly, split->base->depth, ring);
    bool ok =
        ball_gcd(gcd, (Operand){slice->poly, split->f, bound}, (Operand){slope, derivative, bound + growth},
                 slice->intact ? COMMON_ROOT_EXISTS : COMMON_ROOT_UNKNOWN, split->base, precision);
    fmpz_mpoly_clear(slope, ring);
    if (ok && gcd->length > 1)
        ok = arb_poly_divrem(split->cofactor, remainder, derivative, gcd, precision) &&
             arb_poly_divrem(split->squarefree, remainder, split->f, gcd, precision);
    arb_poly_clear(derivative);
    arb_poly_clear(gcd);
    arb_poly_clear(remainder);
    return ok;
}

void slice_roots(Sections *roots, const Slice *slice, Cell *base) {
    const Factor *factor = base->cad->levels[base->depth].factors + slice->factor;
    const bool squarefree = slice->degree == 1 || (slice->intact && cell_sign(base, &factor->discriminant));
    Split split = {.slice = slice, .base = base};
    arb_poly_init(split.f);
    arb_poly_init(split.squarefree);
    arb_poly_init(split.cofactor);
    bool found = false;
    for (slong precision = START_PRECISION; !found; precision *= 2) {
        point_slice(split.f, slice->poly, &base->point, base->depth, precision);
        arb_poly_set(split.squarefree, split.f);
        if (!squarefree && remove_repeats(&split, precision)) {
            for (slong working = FLINT_MIN(precision, OPTIMISTIC_PRECISION); !found && working <= precision;
                 working *= 2)
                found = find_roots(roots, &split, working);
        } else if (squarefree || precision == OPTIMISTIC_PRECISION) {
            found = find_roots(roots, &split, precision); /* the repeated roots may all be complex */
        }
    }
    arb_poly_clear(split.f);
    arb_poly_clear(split.squarefree);
    arb_poly_clear(split.cofactor);
}

static bool lies_below(const Section *a, const Section *b) {
    return arf_cmp(&a->at.number.bracket.high, &b->at.number.bracket.low) < 0;
}

/* Whether an absolute number is the relative root `b`. */
static bool number_equals(Section *a, Section *b, Cell *base, Common common) {
    Point *point = &base->point;
    if (common == COMMON_ROOT_UNKNOWN || a->slice->degree > 1) {
        point_push(point, &a->at);
        const int sign = point_sign(b->slice->poly, point);
        point_pop(point);
        if (sign) return false;
    }
    /* It is a root of b's slice, so it is not an end of b's bracket. */
    const RootBracket *x = &a->at.number.bracket, *y = &b->at.number.bracket;
    for (slong bits = 64; !lies_below(a, b) && !lies_below(b, a); bits *= 2) {
        if (arf_cmp(&y->low, &x->low) <= 0 && arf_cmp(&x->high, &y->high) <= 0) return true;
        coordinate_narrow(&a->at, point, base->depth, bits);
    }
    return false;
}

/* Two relative roots are equal iff the gcd changes sign on their brackets' overlap, provided that a
 * common root would have odd multiplicity in it. Otherwise the defining derivatives are used. */
static bool roots_equal(Section *a, Section *b, Cell *base, Common common) {
    const bool odd = FLINT_MIN(a->hits->multiplicity, b->hits->multiplicity) % 2;
    const Mpoly *polys[2] = {odd ? a->slice->poly : a->at.poly, odd ? b->slice->poly : b->at.poly};
    const RootBracket *x = &a->at.number.bracket, *y = &b->at.number.bracket;
    const arf_struct *low = arf_cmp(&x->low, &y->low) > 0 ? &x->low : &y->low,
                     *high = arf_cmp(&x->high, &y->high) < 0 ? &x->high : &y->high;
    arb_poly_t f, g, gcd;
    arb_poly_init(f);
    arb_poly_init(g);
    arb_poly_init(gcd);
    int signs = 0;
    for (slong precision = WORD(2) * START_PRECISION; !signs; precision *= 2) {
        point_slice(f, polys[0], &base->point, base->depth, precision);
        point_slice(g, polys[1], &base->point, base->depth, precision);
        if (ball_gcd(gcd, (Operand){polys[0], f, point_poly_bound(&base->point, polys[0])},
                     (Operand){polys[1], g, point_poly_bound(&base->point, polys[1])},
                     odd ? common : COMMON_ROOT_UNKNOWN, base, precision))
            signs = ball_poly_sign(gcd, low, precision) * ball_poly_sign(gcd, high, precision);
    }
    if (signs < 0) a->at.degree = fmin(a->at.degree, (double)(gcd->length - 1));
    arb_poly_clear(f);
    arb_poly_clear(g);
    arb_poly_clear(gcd);
    return signs < 0;
}

static bool sections_equal(Section *a, Section *b, Cell *base) {
    if (a->at.absolute && b->at.absolute) return algebraic_compare(&a->at.number, &b->at.number) == 0;
    const slong i = FLINT_MAX(a->slice->factor, b->slice->factor),
                j = FLINT_MIN(a->slice->factor, b->slice->factor);
    const Common common = a->slice->intact && b->slice->intact ? COMMON_ROOT_EXISTS : COMMON_ROOT_UNKNOWN;
    /* A resultant that is not zero excludes a common root, whatever the degrees do. */
    const Factored *resultants = base->cad->levels[base->depth].factors[i].resultants;
    if (i == j || (resultants && cell_sign(base, resultants + j))) return false;
    if (a->at.absolute) return number_equals(a, b, base, common);
    return b->at.absolute ? number_equals(b, a, base, common) : roots_equal(a, b, base, common);
}

/* Brackets of 12, 24 and 48 bits part most sections. Only then is equality tested. */
int section_compare(Section *a, Section *b, Cell *base) {
    if (coordinate_is_rational(&a->at) && coordinate_is_rational(&b->at) &&
        fmpz_poly_equal(a->at.number.minimal, b->at.number.minimal))
        return 0;
    for (slong bits = 0;; bits = bits ? 2 * bits : 12) {
        if (bits || coordinate_is_rational(&a->at))
            coordinate_narrow(&a->at, &base->point, base->depth, bits ? bits : 30);
        if (bits || coordinate_is_rational(&b->at))
            coordinate_narrow(&b->at, &base->point, base->depth, bits ? bits : 30);
        if (lies_below(a, b)) return -1;
        if (lies_below(b, a)) return 1;
        if (bits == 48 && sections_equal(a, b, base)) break;
    }
    a->at.degree = b->at.degree = fmin(a->at.degree, b->at.degree);
    return 0;
}
