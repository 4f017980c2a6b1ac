/* Lifting: the sections of all the factors of a level over one sample point. */
#include "algebra/rational.h"
#include "cad/cell.h"

/* Whether f vanishes identically once the first `fixed` coordinates are substituted. */
static bool vanishes_after(const Mpoly *f, Point *point, slong fixed) {
    const Ring *ring = point->ring;
    const slong level = mpoly_level(f, ring);
    if (level < fixed) return point_sign(f, point) == 0;
    bool vanishes = true;
    fmpz_mpoly_t coefficient;
    fmpz_mpoly_init(coefficient, ring);
    for (slong e = fmpz_mpoly_degree_si(f, level, ring); vanishes && e >= 0; e--) {
        mpoly_coefficient(coefficient, f, level, e, ring);
        vanishes = vanishes_after(coefficient, point, fixed);
    }
    fmpz_mpoly_clear(coefficient, ring);
    return vanishes;
}

/* Drops the leading coefficients that vanish at the point. Returns the sign of the first that does not. */
static int trim(Slice *slice, Point *point) {
    const Ring *ring = point->ring;
    const slong level = point->count;
    Mpoly *work = mpolys_new(2, ring);
    int sign = 0;
    while (!sign && slice->poly->length) {
        const slong degree = fmpz_mpoly_degree_si(slice->poly, level, ring);
        mpoly_coefficient(work, slice->poly, level, degree, ring);
        sign = point_sign(work, point);
        if (sign) break;
        fmpz_mpoly_gen(work + 1, level, ring);
        fmpz_mpoly_pow_ui(work + 1, work + 1, (ulong)degree, ring);
        fmpz_mpoly_mul(work, work, work + 1, ring);
        fmpz_mpoly_sub(slice->poly, slice->poly, work, ring);
    }
    mpolys_free(work, 2, ring);
    return sign;
}

/* Lazard's evaluation: before each coordinate is substituted, differentiate by its variable for as long
 * as the result would vanish identically. Returns the number of derivatives. */
static int lazard_evaluate(Slice *slice, const Mpoly *f, Point *point) {
    int order = 0;
    fmpz_mpoly_set(slice->poly, f, point->ring);
    for (slong v = 0; v < point->count; v++)
        for (; vanishes_after(slice->poly, point, v + 1); order++)
            fmpz_mpoly_derivative(slice->poly, slice->poly, v, point->ring);
    point_specialise(slice->poly, slice->poly, point);
    trim(slice, point);
    return order;
}

static Valuation cut_slice(Slice *slice, const Factor *factor, Cell *base) {
    Point *point = &base->point;
    Valuation above = {0};
    fmpz_mpoly_init(slice->poly, point->ring);
    point_specialise(slice->poly, factor->poly, point);
    above.sign = base->depth ? cell_sign(base, &factor->leading) : 1;
    slice->intact = above.sign != 0;
    if (!above.sign) above.sign = trim(slice, point);
    above.nullified = !above.sign;
    if (above.nullified) above.order = lazard_evaluate(slice, factor->poly, point);
    slice->degree = fmpz_mpoly_degree_si(slice->poly, base->depth, point->ring);
    slice->bound = point_poly_bound(point, slice->poly);
    return above;
}

static Section joined(Section *a, Section *b, const Ring *ring) {
    /* Keep the description that makes later proofs of zero cheaper. */
    const bool prefer_b = a->at.absolute != b->at.absolute ? b->at.absolute : b->at.size < a->at.size;
    Section *kept = prefer_b ? b : a, *dropped = prefer_b ? a : b;
    for (slong i = 0; i < dropped->hit_count; i++) *PUSH(kept->hits, kept->hit_count) = dropped->hits[i];
    section_clear(dropped, ring);
    return *kept;
}

/* Merges increasing lists, which it takes over. */
static Sections merge(Sections *lists, slong count, Cell *base) {
    if (count < 2) return count ? *lists : (Sections){0};
    Sections a = merge(lists, count / 2, base), b = merge(lists + count / 2, count - count / 2, base),
             both = {0};
    for (slong i = 0, j = 0; i < a.count || j < b.count;) {
        const int order = i == a.count   ? 1
                          : j == b.count ? -1
                                         : section_compare(a.items + i, b.items + j, base);
        *PUSH(both.items, both.count) = order < 0   ? a.items[i]
                                        : order > 0 ? b.items[j]
                                                    : joined(a.items + i, b.items + j, base->point.ring);
        i += order <= 0;
        j += order >= 0;
    }
    flint_free(a.items);
    flint_free(b.items);
    return both;
}

/* The roots of a slice with integer coefficients, each with its minimal polynomial. */
static Sections absolute_roots(const Slice *slice, Cell *base) {
    const Ring *ring = base->point.ring;
    fmpz_poly_t dense;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(dense);
    fmpz_poly_factor_init(factors);
    fmpz_mpoly_get_fmpz_poly(dense, slice->poly, base->depth, ring);
    if (base->depth) poly_irreducible_factors(factors, dense);
    else fmpz_poly_factor_insert(factors, dense, 1);
    Sections *lists = NEW(Sections, factors->num);
    for (slong i = 0; i < factors->num; i++) {
        Algebraics roots = {0};
        algebraics_add_conjugates(&roots, factors->p + i,
                                  cad_is_nonnegative(base->cad, base->depth) ? ROOTS_NONNEGATIVE : ROOTS_ALL);
        for (slong j = 0; j < roots.count; j++)
            coordinate_set_number(&sections_add(lists + i, slice, factors->exp[i], ring)->at,
                                  roots.items + j);
        algebraics_clear(&roots);
    }
    const Sections sections = merge(lists, factors->num, base);
    flint_free(lists);
    fmpz_poly_clear(dense);
    fmpz_poly_factor_clear(factors);
    return sections;
}

void fibre_init_some(Fibre *fibre, Cell *base, const slong *factors, slong count) {
    const Level *level = base->cad->levels + base->depth;
    const bool last = base->depth == base->cad->depth - 1;
    Sections *lists = NEW(Sections, count);
    fibre->slices = NEW(Slice, count);
    fibre->slice_count = count;
    fibre->above = NEW(Valuation, count);
    for (slong i = 0; i < count; i++) {
        const Factor *factor = level->factors + factors[i];
        Slice *slice = fibre->slices + i;
        slice->factor = factors[i];
        fibre->above[i] = cut_slice(slice, factor, base);
        if (slice->degree < 1) continue;
        /* Factoring pays when the roots become samples for further lifting, or are multiple. */
        const bool plain = last && base->depth && slice->degree > 3 && slice->intact &&
                           cell_sign(base, &factor->discriminant);
        if (!plain && mpoly_sole_variable(slice->poly, base->point.ring) >= 0)
            lists[i] = absolute_roots(slice, base);
        else slice_roots(lists + i, slice, base);
    }
    fibre->sections = merge(lists, count, base);
    flint_free(lists);
}

void fibre_init(Fibre *fibre, Cell *base) {
    const slong count = base->cad->levels[base->depth].count;
    slong *all = NEW(slong, count);
    for (slong i = 0; i < count; i++) all[i] = i;
    fibre_init_some(fibre, base, all, count);
    flint_free(all);
}

void fibre_clear(Fibre *fibre, const Cell *base) {
    sections_clear(&fibre->sections, base->point.ring);
    for (slong i = 0; i < fibre->slice_count; i++) fmpz_mpoly_clear(fibre->slices[i].poly, base->point.ring);
    flint_free(fibre->slices);
    flint_free(fibre->above);
}

/* Sets `ends` to the middle three quarters of an interval between two coordinates. If one is missing, the
 * interval is 2 longer than the other is large. */
static void find_gap(arf_struct *ends, Coordinate *below, Coordinate *above, Cell *base) {
    for (slong bits = 8;; bits *= 2) {
        if (below) {
            coordinate_narrow(below, &base->point, base->depth, bits);
            arf_set(ends, &below->number.bracket.high);
        }
        if (above) {
            coordinate_narrow(above, &base->point, base->depth, bits);
            arf_set(ends + 1, &above->number.bracket.low);
        }
        if (!below || !above || arf_cmp(ends, ends + 1) < 0) break;
    }
    arf_t margin;
    arf_init(margin);
    if (!below || !above) {
        arf_abs(margin, ends + !below);
        arf_add_ui(margin, margin, 2, 30, ARF_RND_UP);
        if (!below) arf_sub(ends, ends + 1, margin, 30, ARF_RND_FLOOR);
        if (!above) arf_add(ends + 1, ends + !below, margin, 30, ARF_RND_CEIL);
    }
    arf_sub(margin, ends + 1, ends, 30, ARF_RND_DOWN);
    arf_mul_2exp_si(margin, margin, -3);
    arf_add(ends, ends, margin, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_sub(ends + 1, ends + 1, margin, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_clear(margin);
}

/* Among the simplest, the nearest to 0. */
void sample_between(Algebraic *sample, Coordinate *below, Coordinate *above, Cell *base) {
    arf_struct ends[2];
    fmpq_t value;
    arf_init(ends);
    arf_init(ends + 1);
    fmpq_init(value);
    find_gap(ends, below, above, base);
    const bool negative = arf_sgn(ends + 1) < 0;
    for (int i = 0; negative && i < 2; i++) arf_neg(ends + i, ends + i);
    if (arf_sgn(ends + negative) > 0) rational_simplest(value, ends + negative, ends + !negative);
    if (negative) fmpq_neg(value, value);
    algebraic_set_rational(sample, value);
    fmpq_clear(value);
    arf_clear(ends);
    arf_clear(ends + 1);
}

void fibre_sample(Algebraics *samples, Fibre *fibre, Cell *base, slong index) {
    Section *sections = fibre->sections.items;
    sample_between(algebraics_push_zero(samples), index ? &sections[index - 1].at : NULL,
                   index < fibre->sections.count ? &sections[index].at : NULL, base);
}
