#include "adjacency/limits.h"

/* Where the degree does not drop, the roots are continuous, and a simple one receives one branch. So if at
 * most one real root is multiple, it receives all the other branches (A2). */
static bool limits_by_counting(slong *limits, slong count, const Fibre *fibre, const Slice *slice) {
    const Sections *sections = &fibre->sections;
    slong simple = 0, multiple = 0;
    for (slong i = 0; i < sections->count; i++) {
        const slong multiplicity = section_multiplicity(sections->items + i, slice->factor);
        simple += multiplicity == 1;
        multiple += multiplicity > 1;
    }
    if (!slice->intact || multiple > 1) return false;
    for (slong i = 0; i < sections->count; i++) {
        const slong multiplicity = section_multiplicity(sections->items + i, slice->factor);
        for (slong left = multiplicity > 1 ? count - simple : multiplicity; left > 0; left--) *limits++ = i;
    }
    return true;
}

/* Horizontal lines at rational heights, one in each sector of a fibre. */
typedef struct {
    fmpq *heights;
    Mpoly *crossings; /* for each, a polynomial in x that does not vanish at the critical value */
    slong count;
} Separators;

/* A curve that holds the vertical line m times is replaced by its m-th derivative in x: by Taylor's formula,
 * where that has no zero the curve has none but the critical value. */
static void separators_init(Separators *separators, Fibre *fibre, slong slice, Cell *base) {
    const Ring *ring = base->point.ring;
    const slong y = base->depth;
    separators->count = fibre->sections.count + 1;
    separators->heights = _fmpq_vec_init(separators->count);
    separators->crossings = mpolys_new(separators->count, ring);
    Mpoly *work = mpolys_new(2, ring), *curve = work, *row = work + 1;
    fmpz_mpoly_set(curve, base->cad->levels[y].factors[fibre->slices[slice].factor].poly, ring);
    for (int i = 0; i < fibre->above[slice].order; i++) fmpz_mpoly_derivative(curve, curve, y - 1, ring);
    Algebraics samples = {0};
    fmpz_t scale;
    fmpz_init(scale);
    for (slong i = 0; i < separators->count; i++) {
        Mpoly *crossing = separators->crossings + i;
        fibre_sample(&samples, fibre, base, i);
        algebraic_get_rational(separators->heights + i, samples.items + i);
        fmpz_one(scale);
        for (slong e = fmpz_mpoly_degree_si(curve, y, ring); e >= 0; e--) {
            mpoly_coefficient(row, curve, y, e, ring);
            fmpz_mpoly_scalar_mul_fmpz(row, row, scale, ring);
            fmpz_mpoly_scalar_mul_fmpz(crossing, crossing, fmpq_numref(separators->heights + i), ring);
            fmpz_mpoly_add(crossing, crossing, row, ring);
            fmpz_mul(scale, scale, fmpq_denref(separators->heights + i));
        }
    }
    algebraics_clear(&samples);
    fmpz_clear(scale);
    mpolys_free(work, 2, ring);
}

static bool separators_are_clear(const Separators *separators, const arb_t interval, Plane *plane,
                                 slong precision) {
    arb_poly_t crossing;
    arb_t value;
    arb_poly_init(crossing);
    arb_init(value);
    bool clear = true;
    for (slong i = 0; clear && i < separators->count; i++) {
        point_slice(crossing, separators->crossings + i, &plane->cursor.point, plane->level, precision);
        arb_poly_evaluate(value, crossing, interval, precision);
        clear = !arb_contains_zero(value);
    }
    arb_poly_clear(crossing);
    arb_clear(value);
    return clear;
}

/* A rational x in the column `side`, so near the critical value that the curve crosses no
 * separator between. */
static void approach(fmpq_t x, const Separators *separators, Plane *plane, slong column, slong side) {
    Coordinate *critical = &plane->columns.sections.items[column / 2].at;
    const int direction = side > column ? 1 : -1;
    fmpq_t sample;
    arb_t interval;
    arf_t end;
    fmpq_init(sample);
    arb_init(interval);
    arf_init(end);
    algebraic_get_rational(sample, plane->samples.items + side / 2);
    for (slong bits = 8;; bits *= 2) {
        const slong precision = 64 + 2 * bits;
        coordinate_narrow(critical, &plane->cursor.point, plane->level, bits);
        bracket_get_ball(interval, &critical->number.bracket, precision);
        arb_add_error_2exp_si(interval, -bits);
        arf_set_si_2exp_si(end, direction, -bits);
        arf_add(end, end, direction > 0 ? &critical->number.bracket.high : &critical->number.bracket.low,
                ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_get_fmpq(x, end);
        if (direction * fmpq_cmp(sample, x) >= 0 &&
            separators_are_clear(separators, interval, plane, precision))
            break;
    }
    fmpq_clear(sample);
    arb_clear(interval);
    arf_clear(end);
}

/* A branch stays between two separators, where the fibre has one section only (A3). */
static void limits_by_separators(slong *limits, Plane *plane, Fibre *fibre, slong slice, slong column,
                                 slong side) {
    Separators separators;
    separators_init(&separators, fibre, slice, plane_visit_column(plane, column));
    fmpq_t x;
    fmpq_init(x);
    approach(x, &separators, plane, column, side);
    Cell *base = plane_visit_abscissa(plane, side, x);
    Fibre near;
    fibre_init_some(&near, base, &fibre->slices[slice].factor, 1);
    for (slong i = 0, passed = 0; i < near.sections.count; i++) {
        while (passed < separators.count && coordinate_exceeds(&near.sections.items[i].at, &base->point,
                                                               base->depth, separators.heights + passed))
            passed++;
        limits[i] = passed - 1;
    }
    fibre_clear(&near, base);
    fmpq_clear(x);
    _fmpq_vec_clear(separators.heights, separators.count);
    mpolys_free(separators.crossings, separators.count, base->point.ring);
}

void branch_limits(slong *limits, slong count, Plane *plane, Fibre *fibre, slong slice, slong column,
                   slong side) {
    if (count && !limits_by_counting(limits, count, fibre, fibre->slices + slice))
        limits_by_separators(limits, plane, fibre, slice, column, side);
}
