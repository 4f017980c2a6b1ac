#include "numbers/point.h"

#include <math.h>

void coordinate_init(Coordinate *c, const Ring *ring) {
    c->absolute = true;
    c->degree = 1;
    c->size = 0;
    algebraic_init(&c->number);
    fmpz_mpoly_init(c->poly, ring);
}

void coordinate_clear(Coordinate *c, const Ring *ring) {
    algebraic_clear(&c->number);
    fmpz_mpoly_clear(c->poly, ring);
}

void coordinate_set(Coordinate *copy, const Coordinate *c, const Ring *ring) {
    algebraic_set(&copy->number, &c->number);
    fmpz_mpoly_set(copy->poly, c->poly, ring);
    copy->absolute = c->absolute;
    copy->degree = c->degree;
    copy->size = c->size;
}

void coordinate_set_number(Coordinate *c, const Algebraic *number) {
    c->absolute = true;
    algebraic_set(&c->number, number);
    c->degree = (double)fmpz_poly_degree(number->minimal);
}

void coordinate_narrow(Coordinate *c, Point *point, slong level, slong bits) {
    RootBracket *bracket = &c->number.bracket;
    if (coordinate_is_rational(c)) {
        const fmpz *coefficients = c->number.minimal->coeffs;
        arf_fmpz_div_fmpz(&bracket->low, coefficients, coefficients + 1, bits, ARF_RND_CEIL);
        arf_fmpz_div_fmpz(&bracket->high, coefficients, coefficients + 1, bits, ARF_RND_FLOOR);
        arf_neg(&bracket->low, &bracket->low);
        arf_neg(&bracket->high, &bracket->high);
    } else if (bracket_accuracy(bracket) >= bits) {
        return;
    } else if (c->absolute) {
        bracket_refine_exact(bracket, c->number.minimal, bits);
    } else {
        arb_poly_t slice;
        arb_poly_init(slice);
        for (slong guard = 48 + bits / 16;; guard *= 2) {
            point_slice(slice, c->poly, point, level, bits + guard);
            if (bracket_refine(bracket, slice, bits, -bits, bits + guard)) break;
        }
        arb_poly_clear(slice);
    }
}

bool coordinate_exceeds(Coordinate *c, Point *point, slong level, const fmpq_t value) {
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    if (!c->absolute || !algebraic_get_rational(low, &c->number))
        for (slong bits = 8;; bits *= 2) {
            coordinate_narrow(c, point, level, bits);
            arf_get_fmpq(low, &c->number.bracket.low);
            arf_get_fmpq(high, &c->number.bracket.high);
            if (fmpq_cmp(low, value) > 0 || fmpq_cmp(high, value) < 0) break;
        }
    const bool exceeds = fmpq_cmp(low, value) > 0;
    fmpq_clear(low);
    fmpq_clear(high);
    return exceeds;
}

void point_init(Point *point, const Ring *ring) {
    *point = (Point){.ring = ring, .axes = NEW(Axis, fmpz_mpoly_ctx_nvars(ring))};
}

void point_clear(Point *point) {
    while (point->count) point_pop(point);
    flint_free(point->axes);
}

void point_init_copy(Point *copy, const Point *point) {
    point_init(copy, point->ring);
    for (slong i = 0; i < point->count; i++) point_push(copy, &point->axes[i].at);
}

void point_push(Point *point, const Coordinate *c) {
    const double below = point->count ? point->axes[point->count - 1].field_degree : 1;
    Axis *axis = &point->axes[point->count++];
    *axis = (Axis){.field_degree = below * c->degree, .size = c->size};
    coordinate_init(&axis->at, point->ring);
    coordinate_set(&axis->at, c, point->ring);
    if (c->absolute) {
        /* The height is the logarithm of the Mahler measure over the degree. */
        const fmpz_poly_struct *minimal = c->number.minimal;
        const double measure =
            (double)FLINT_ABS(fmpz_poly_max_bits(minimal)) + log2((double)minimal->length) / 2;
        axis->size = axis->field_degree * measure / (double)(minimal->length - 1);
    }
}

void point_push_number(Point *point, const Algebraic *number) {
    Coordinate c;
    coordinate_init(&c, point->ring);
    coordinate_set_number(&c, number);
    point_push(point, &c);
    coordinate_clear(&c, point->ring);
}

void point_pop(Point *point) {
    Axis *axis = &point->axes[--point->count];
    coordinate_clear(&axis->at, point->ring);
    if (axis->powers) _arb_vec_clear(axis->powers, axis->power_count);
}

bool point_is_rational(const Point *point) {
    for (slong i = 0; i < point->count; i++)
        if (!coordinate_is_rational(&point->axes[i].at)) return false;
    return true;
}

/* table[e] = p^e q^(degree - e), where the coordinate is p / q. */
static fmpz *homogeneous_powers(const Coordinate *c, slong degree) {
    const fmpz *coefficients = c->number.minimal->coeffs;
    fmpz *table = _fmpz_vec_init(degree + 1);
    fmpz_pow_ui(table, coefficients + 1, (ulong)degree);
    for (slong e = 1; e <= degree; e++) {
        fmpz_divexact(table + e, table + e - 1, coefficients + 1);
        fmpz_mul(table + e, table + e, coefficients);
        fmpz_neg(table + e, table + e);
    }
    return table;
}

void point_specialise(Mpoly *result, const Mpoly *f, const Point *point) {
    const Ring *ring = point->ring;
    slong degrees[MAX_LEVELS];
    ulong exponents[MAX_LEVELS];
    fmpz *tables[MAX_LEVELS] = {0};
    bool any = false;
    fmpz_mpoly_degrees_si(degrees, f, ring);
    for (slong v = 0; v < point->count; v++)
        if (degrees[v] > 0 && coordinate_is_rational(&point->axes[v].at)) {
            tables[v] = homogeneous_powers(&point->axes[v].at, degrees[v]);
            any = true;
        }
    if (!any) {
        fmpz_mpoly_set(result, f, ring);
        return;
    }
    fmpz_mpoly_t sum;
    fmpz_t value;
    fmpz_mpoly_init(sum, ring);
    fmpz_init(value);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        fmpz_set(value, f->coeffs + t);
        for (slong v = 0; v < point->count; v++)
            if (tables[v]) {
                fmpz_mul(value, value, tables[v] + exponents[v]);
                exponents[v] = 0;
            }
        fmpz_mpoly_push_term_fmpz_ui(sum, value, exponents, ring);
    }
    mpoly_collect(sum, ring);
    mpoly_remove_content(sum, ring);
    fmpz_mpoly_swap(result, sum, ring);
    fmpz_mpoly_clear(sum, ring);
    fmpz_clear(value);
    for (slong v = 0; v < point->count; v++)
        if (tables[v]) _fmpz_vec_clear(tables[v], degrees[v] + 1);
}

static void prepare_powers(Point *point, slong level, slong degree, slong precision) {
    Axis *axis = &point->axes[level];
    if (degree < axis->power_count && precision <= axis->precision && 4 * precision > axis->precision) return;
    coordinate_narrow(&axis->at, point, level, precision);
    if (axis->powers) _arb_vec_clear(axis->powers, axis->power_count);
    axis->power_count = FLINT_MAX(degree + 1, FLINT_MAX(axis->power_count, 2));
    axis->precision = precision;
    axis->powers = _arb_vec_init(axis->power_count);
    arb_one(axis->powers);
    bracket_get_ball(axis->powers + 1, &axis->at.number.bracket, precision + 8);
    for (slong e = 2; e < axis->power_count; e++)
        arb_mul(axis->powers + e, axis->powers + e - 1, axis->powers + 1, precision + 8);
}

void point_slice(arb_poly_t slice, const Mpoly *f, Point *point, slong level, slong precision) {
    const Ring *ring = point->ring;
    slong degrees[MAX_LEVELS + 1] = {0};
    ulong exponents[MAX_LEVELS + 1] = {0};
    fmpz_mpoly_degrees_si(degrees, f, ring);
    /* Later coordinates first: narrowing them disturbs the caches of earlier ones. */
    for (slong v = level - 1; v >= 0; v--)
        if (degrees[v] > 0) prepare_powers(point, v, degrees[v], precision);
    _arb_poly_set_length(slice, 0); /* arb_poly_zero would leave the old coefficients in place */
    arb_poly_fit_length(slice, degrees[level] + 1);
    _arb_poly_set_length(slice, degrees[level] + 1);
    arb_t term;
    arb_init(term);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, ring);
        arb_set_round_fmpz(term, f->coeffs + t, precision);
        for (slong v = 0; v < level; v++)
            if (exponents[v]) arb_mul(term, term, point->axes[v].powers + exponents[v], precision);
        arb_add(slice->coeffs + exponents[level], slice->coeffs + exponents[level], term, precision);
    }
    arb_clear(term);
}

void point_evaluate(arb_t value, const Mpoly *f, Point *point, slong precision) {
    arb_poly_t constant;
    arb_poly_init(constant);
    point_slice(constant, f, point, point->count, precision);
    arb_poly_get_coeff_arb(value, constant, 0);
    arb_poly_clear(constant);
}

double point_bound(const Point *point, const slong *degrees, double log_length) {
    const double field_degree = point->count ? point->axes[point->count - 1].field_degree : 1;
    double bound = field_degree * log_length;
    for (slong v = 0; v < point->count; v++)
        if (degrees[v] > 0)
            bound += (double)degrees[v] * point->axes[v].size * field_degree / point->axes[v].field_degree;
    return bound * 1.001 + 1; /* covers the rounding of these doubles */
}

double point_poly_bound(const Point *point, const Mpoly *f) {
    slong degrees[MAX_LEVELS];
    fmpz_mpoly_degrees_si(degrees, f, point->ring);
    return point_bound(point, degrees, mpoly_log_length(f));
}

/* A bound below 1e17 fits in a word. */
bool ball_proves_zero(const arb_t ball, double bound) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, ball);
    const bool zero = mag_is_zero(size) || (bound < 1e17 && mag_cmp_2exp_si(size, -(slong)bound - 2) < 0);
    mag_clear(size);
    return zero;
}

static bool minimal_divides(const Mpoly *f, const Point *point, slong variable) {
    fmpz_poly_t dense;
    fmpz_poly_init(dense);
    fmpz_mpoly_get_fmpz_poly(dense, f, variable, point->ring);
    const bool divides = algebraic_is_root(&point->axes[variable].at.number, dense);
    fmpz_poly_clear(dense);
    return divides;
}

int point_sign(const Mpoly *f, Point *point) {
    fmpz_mpoly_t g;
    arb_t value;
    fmpz_mpoly_init(g, point->ring);
    arb_init(value);
    point_specialise(g, f, point);
    const slong variable = mpoly_sole_variable(g, point->ring);
    const double bound = point_poly_bound(point, g);
    for (slong precision = 64;; precision *= 2) {
        point_evaluate(value, g, point, precision);
        if (!arb_contains_zero(value) || ball_proves_zero(value, bound)) break;
        if (precision == 64 && variable >= 0 && point->axes[variable].at.absolute &&
            minimal_divides(g, point, variable))
            break;
    }
    const int sign = ball_sign(value);
    fmpz_mpoly_clear(g, point->ring);
    arb_clear(value);
    return sign;
}
