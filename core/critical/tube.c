#include "critical/tube.h"

enum { NEWTON_STEPS = 14, TEMPERINGS = 4 };

void tube_frame_init(TubeFrame *frame, const Manifold *m) {
    *frame = (TubeFrame){.manifold = m, .centre = _arb_vec_init(m->n), .units = _arb_vec_init(m->n)};
    mag_init(frame->reach);
    arb_mat_init(frame->rows, m->rows->r, m->rows->c);
    arb_mat_init(frame->axes, m->n, m->n);
}

void tube_frame_clear(TubeFrame *frame) {
    mag_clear(frame->reach);
    _arb_vec_clear(frame->centre, frame->manifold->n);
    _arb_vec_clear(frame->units, frame->manifold->n);
    arb_mat_clear(frame->rows);
    arb_mat_clear(frame->axes);
}

/* A bound on what the polynomial of a slack does over the reach. */
static void change_over_reach(mag_t change, const TubeFrame *frame, slong slack) {
    const Manifold *m = frame->manifold;
    mag_ptr term = _mag_vec_init(2), power = term + 1;
    mag_zero(change);
    for (slong i = 1; i < m->jets.count; i++) {
        if (m->jets.items[i].exponents[slack]) continue;
        arb_get_mag(term, arb_mat_entry(frame->rows, slack - m->k, i));
        mag_pow_ui(power, frame->reach, (ulong)m->jets.items[i].degree);
        mag_addmul(change, term, power);
    }
    _mag_vec_clear(term, 2);
}

/* The unit of a slack goes with that change, so no step depends on the scale of x or of a polynomial. A
 * wall's is at most half of the slack itself. */
static void choose_units(TubeFrame *frame) {
    const Manifold *m = frame->manifold;
    mag_ptr unit = _mag_vec_init(2), half = unit + 1;
    for (slong v = 0; v < m->n; v++) {
        if (v < m->k) mag_set(unit, frame->reach);
        else change_over_reach(unit, frame, v);
        if (v >= m->first_wall) {
            arb_get_mag(half, frame->centre + v);
            mag_mul_2exp_si(half, half, -1);
            mag_mul_2exp_si(unit, unit, 1);
            mag_min(unit, unit, half);
        } else if (v >= m->k) {
            mag_sqrt(unit, unit);
            mag_mul_2exp_si(unit, unit, -2);
        }
        arf_set_mag(arb_midref(frame->units + v), unit);
    }
    _mag_vec_clear(unit, 2);
}

static void keep_midpoints(arb_ptr x, slong length) {
    for (slong v = 0; v < length; v++) mag_zero(arb_radref(x + v));
}

/* Gram and Schmidt: takes from a row the earlier equations, so that it has no slope along their normals. */
static void reduce_row(TubeFrame *frame, slong row) {
    const Manifold *m = frame->manifold;
    arb_ptr f = arb_mat_entry(frame->rows, row, 0);
    arb_t factor;
    arb_init(factor);
    for (slong i = 0; i < row; i++) {
        arb_approx_dot(factor, NULL, 1, f + 1, 1, arb_mat_entry(frame->axes, i, 0), 1, m->n, m->precision);
        arb_srcptr earlier = arb_mat_entry(frame->rows, i, 0);
        for (slong j = 0; j < frame->rows->c; j++)
            if (!arb_is_zero(earlier + j)) arb_addmul(f + j, earlier + j, factor, m->precision);
    }
    arb_clear(factor);
}

/* Scales an equation to a gradient of length 1, and makes that its normal. */
static bool normalise_row(TubeFrame *frame, slong row) {
    const Manifold *m = frame->manifold;
    arb_ptr f = arb_mat_entry(frame->rows, row, 0), normal = arb_mat_entry(frame->axes, row, 0);
    arb_t factor;
    arb_init(factor);
    for (slong v = 0; v < m->n; v++) {
        arb_mul(normal + v, f + 1 + v, frame->units + v, m->precision);
        arb_mul(normal + v, normal + v, frame->units + v, m->precision);
    }
    arb_dot(factor, NULL, 0, normal, 1, f + 1, 1, m->n, m->precision);
    arb_rsqrt(factor, factor, m->precision);
    const bool ok = arb_is_positive(factor);
    keep_midpoints(factor, 1);
    _arb_vec_scalar_mul(f, f, frame->rows->c, factor, m->precision);
    _arb_vec_scalar_mul(normal, normal, m->n, factor, m->precision);
    keep_midpoints(normal, m->n);
    arb_clear(factor);
    return ok;
}

/* Where a side meets the others at a narrow angle, the square of its slack is large in the orthonormal rows.
 * The manifold would then turn sharply at every reach. Returns whether a unit was shortened for that. */
static bool temper_units(TubeFrame *frame) {
    const Manifold *m = frame->manifold;
    mag_ptr unit = _mag_vec_init(2), most = unit + 1;
    bool shortened = false;
    for (slong v = m->k; v < m->first_wall; v++)
        for (slong row = 0; row < m->equations; row++) {
            arb_get_mag(most, arb_mat_entry(frame->rows, row, m->squares[v - m->k]));
            mag_rsqrt(most, most);
            mag_mul_2exp_si(most, most, -1);
            arb_get_mag(unit, frame->units + v);
            if (mag_cmp(unit, most) <= 0) continue;
            mag_mul_2exp_si(most, most, -1);
            arf_set_mag(arb_midref(frame->units + v), most);
            shortened = true;
        }
    _mag_vec_clear(unit, 2);
    return shortened;
}

bool tube_frame_place(TubeFrame *frame, arb_srcptr point) {
    const Manifold *m = frame->manifold;
    _arb_vec_set(frame->centre, point, m->n);
    keep_midpoints(frame->centre, m->n);
    manifold_expand(frame->rows, m, frame->centre);
    choose_units(frame);
    for (int round = 0; round < TEMPERINGS && (!round || temper_units(frame)); round++)
        for (slong row = 0; row < m->equations; row++) {
            reduce_row(frame, row);
            if (!normalise_row(frame, row)) return false;
        }
    reduce_row(frame, m->equations);
    return arb_is_finite(tube_frame_height(frame));
}

/* Gram and Schmidt again, on random vectors. */
void tube_frame_find_tangents(TubeFrame *frame) {
    const Manifold *m = frame->manifold;
    const slong n = m->n, precision = m->precision;
    arb_ptr scaled = _arb_vec_init(n * n + 1), factor = scaled + n * n;
    uint64_t seed = 0;
    for (slong i = 0; i < n; i++) {
        arb_ptr row = scaled + i * n, axis = arb_mat_entry(frame->axes, i, 0);
        if (i < m->equations) {
            for (slong v = 0; v < n; v++) arb_div(row + v, axis + v, frame->units + v, precision);
            continue;
        }
        for (slong v = 0; v < n; v++) arb_set_si(row + v, random_signed(&seed, 1 << 20));
        for (arb_srcptr other = scaled; other < row; other += n) {
            arb_approx_dot(factor, NULL, 1, row, 1, other, 1, n, precision);
            _arb_vec_scalar_addmul(row, other, n, factor, precision);
        }
        arb_approx_dot(factor, NULL, 0, row, 1, row, 1, n, precision);
        arb_rsqrt(factor, factor, precision);
        _arb_vec_scalar_mul(row, row, n, factor, precision);
        keep_midpoints(row, n);
        keep_midpoints(factor, 1);
        for (slong v = 0; v < n; v++) arb_mul(axis + v, row + v, frame->units + v, precision);
        keep_midpoints(axis, n);
    }
    _arb_vec_clear(scaled, n * n + 1);
}

/* The points centre + start + t slope + N y, for |t| <= 1 and all |y_i| <= radius. */
typedef struct {
    const TubeFrame *frame;
    arb_ptr start, slope;
    mag_t radius;
    arb_mat_t powers; /* the monomials there, by powers of t */
} Tube;

static void tube_clear(Tube *tube) {
    _arb_vec_clear(tube->start, 2 * tube->frame->manifold->n);
    mag_clear(tube->radius);
    arb_mat_clear(tube->powers);
}

/* The segment between two points, with the frame at its middle. It is to be cleared either way. */
static bool tube_init(Tube *tube, TubeFrame *frame, arb_srcptr from, arb_srcptr to) {
    const Manifold *m = frame->manifold;
    *tube = (Tube){.frame = frame, .start = _arb_vec_init(2 * m->n)};
    tube->slope = tube->start + m->n;
    mag_init(tube->radius);
    arb_mat_init(tube->powers, m->jets.count, m->jets.degree + 1);
    _arb_vec_add(tube->start, to, from, m->n, m->precision);
    _arb_vec_sub(tube->slope, to, from, m->n, m->precision);
    _arb_vec_scalar_mul_2exp_si(tube->start, tube->start, 2 * m->n, -1);
    const bool ok = tube_frame_place(frame, tube->start);
    _arb_vec_sub(tube->start, tube->start, frame->centre, m->n, m->precision);
    return ok;
}

/* Adds N y to some balls, for all y of the tube. */
static void widen(arb_ptr x, const Tube *tube) {
    const Manifold *m = tube->frame->manifold;
    mag_t size;
    mag_init(size);
    for (slong i = 0; i < m->equations; i++)
        for (slong v = 0; v < m->n; v++) {
            arb_get_mag(size, arb_mat_entry(tube->frame->axes, i, v));
            mag_addmul(arb_radref(x + v), size, tube->radius);
        }
    mag_clear(size);
}

/* Encloses a polynomial about the centre, on all of the tube. */
static void enclose(arb_t range, const Tube *tube, arb_srcptr f) {
    const slong count = tube->powers->r, precision = tube->frame->manifold->precision;
    arb_ptr coefficient = _arb_vec_init(1);
    for (slong e = 0; e < tube->powers->c; e++) {
        arb_dot(e ? coefficient : range, NULL, 0, f, 1, arb_mat_entry(tube->powers, 0, e), tube->powers->c,
                count, precision);
        if (e) arb_add_error(range, coefficient);
    }
    _arb_vec_clear(coefficient, 1);
}

/* Whether the absolute values in a row of I - G' N add up to less than 1/2 on the tube. */
static bool row_contracts(const Tube *tube, slong row) {
    const TubeFrame *frame = tube->frame;
    const Manifold *m = frame->manifold;
    const slong count = m->jets.count;
    arb_ptr derivative = _arb_vec_init(count + 2), entry = derivative + count, sum = entry + 1;
    for (slong i = 0; i < m->equations; i++) {
        jets_differentiate(derivative, &m->jets, arb_mat_entry(frame->rows, row, 0),
                           arb_mat_entry(frame->axes, i, 0), m->precision);
        enclose(entry, tube, derivative);
        arb_sub_ui(entry, entry, i == row, m->precision);
        arb_add_error(sum, entry);
    }
    const bool contracts = mag_cmp_2exp_si(arb_radref(sum), -1) < 0;
    _arb_vec_clear(derivative, count + 2);
    return contracts;
}

/* A bound on the relative change of a wall's slack over the tube. */
static void wall_change(mag_t change, const Tube *tube, slong v) {
    arb_ptr ratio = _arb_vec_init(1);
    arb_set(ratio, tube->start + v);
    arb_add_error(ratio, tube->slope + v);
    arb_div(ratio, ratio, tube->frame->centre + v, MAG_BITS);
    arb_get_mag(change, ratio);
    _arb_vec_clear(ratio, 1);
}

/* M3. The tube gets its radius, and `start` is widened by it. */
static bool tube_prove(Tube *tube) {
    const Manifold *m = tube->frame->manifold;
    arb_ptr residual = _arb_vec_init(1);
    mag_ptr size = _mag_vec_init(1);
    jets_on_line(tube->powers, &m->jets, tube->start, tube->slope, m->precision);
    for (slong row = 0; row < m->equations; row++) {
        enclose(residual, tube, arb_mat_entry(tube->frame->rows, row, 0));
        arb_get_mag(size, residual);
        mag_mul_2exp_si(size, size, 1);
        mag_max(tube->radius, tube->radius, size);
    }
    widen(tube->start, tube);
    jets_on_line(tube->powers, &m->jets, tube->start, tube->slope, m->precision);
    bool ok = mag_is_finite(tube->radius);
    for (slong v = m->first_wall; ok && v < m->n; v++) {
        wall_change(size, tube, v);
        ok = mag_cmp_2exp_si(size, -1) < 0;
    }
    for (slong row = 0; ok && row < m->equations; row++) ok = row_contracts(tube, row);
    _arb_vec_clear(residual, 1);
    _mag_vec_clear(size, 1);
    return ok;
}

/* One step of Newton's method. Returns whether it was below 2^-bits. */
static bool correct(arb_ptr point, const TubeFrame *frame, slong bits) {
    const Manifold *m = frame->manifold;
    bool small = true;
    for (slong i = 0; i < m->equations; i++) {
        arb_srcptr residual = arb_mat_entry(frame->rows, i, 0);
        small &= arf_cmpabs_2exp_si(arb_midref(residual), -bits) < 0;
        for (slong v = 0; v < m->n; v++)
            arb_submul(point + v, arb_mat_entry(frame->axes, i, v), residual, m->precision);
    }
    keep_midpoints(point, m->n);
    return small;
}

bool tube_find_point(arb_ptr point, TubeFrame *frame) {
    const Manifold *m = frame->manifold;
    bool converged = false;
    for (int step = 0; !converged; step++) {
        if (step == NEWTON_STEPS || !tube_frame_place(frame, point)) return false;
        converged = correct(point, frame, m->precision / 8);
    }
    Tube tube CLEARED_BY(tube_clear);
    if (!tube_init(&tube, frame, point, point) || !tube_prove(&tube)) return false;
    widen(point, &tube);
    return true;
}

/* For |u| <= 1/2, log(1 + u) is within |u|^3 of u - u^2 / 2. */
static bool stays_below(const Tube *tube, const arb_t ceiling) {
    const Manifold *m = tube->frame->manifold;
    arb_ptr height = _arb_vec_init(1);
    mag_ptr change = _mag_vec_init(1);
    enclose(height, tube, tube_frame_height(tube->frame));
    for (slong v = m->first_wall; v < m->n; v++) {
        wall_change(change, tube, v);
        mag_pow_ui(change, change, 3);
        arb_add_error_mag(height, change);
    }
    const bool below = arb_lt(height, ceiling);
    _arb_vec_clear(height, 1);
    _mag_vec_clear(change, 1);
    return below;
}

bool tube_joins(TubeFrame *frame, arb_srcptr from, arb_srcptr to, const arb_t ceiling) {
    Tube tube CLEARED_BY(tube_clear);
    return tube_init(&tube, frame, from, to) && tube_prove(&tube) &&
           (!ceiling || stays_below(&tube, ceiling));
}

/* M4: the multipliers, and the slopes y / t, come from the gradients on a box that holds the tube. */
static bool is_concave(const TubeFrame *frame, arb_srcptr box, arb_srcptr step) {
    const Manifold *m = frame->manifold;
    const slong n = m->n, count = m->equations, precision = m->precision;
    arb_mat_t rows, square, slopes, weights, powers;
    arb_mat_init(rows, m->rows->r, m->rows->c);
    arb_mat_init(square, count, count);
    arb_mat_init(slopes, count, 1);
    arb_mat_init(weights, count, 1);
    arb_mat_init(powers, rows->c, m->jets.degree + 1);
    arb_ptr direction = _arb_vec_init(2 * n + 1), origin = direction + n, curvature = origin + n;
    arb_ptr lagrangian = arb_mat_entry(rows, count, 0);
    manifold_expand(rows, m, box);
    for (slong i = 0; i < count; i++) {
        arb_srcptr gradient = arb_mat_entry(rows, i, 1), normal = arb_mat_entry(frame->axes, i, 0);
        arb_dot(arb_mat_entry(slopes, i, 0), NULL, 1, gradient, 1, step, 1, n, precision);
        arb_dot(arb_mat_entry(weights, i, 0), NULL, 1, lagrangian + 1, 1, normal, 1, n, precision);
        for (slong j = 0; j < count; j++)
            arb_dot(arb_mat_entry(square, j, i), NULL, 0, arb_mat_entry(rows, j, 1), 1, normal, 1, n,
                    precision);
    }
    bool ok = arb_mat_solve(slopes, square, slopes, precision);
    arb_mat_transpose(square, square);
    ok = ok && arb_mat_solve(weights, square, weights, precision);
    _arb_vec_set(direction, step, n);
    for (slong i = 0; ok && i < count; i++) {
        _arb_vec_scalar_addmul(direction, arb_mat_entry(frame->axes, i, 0), n, arb_mat_entry(slopes, i, 0),
                               precision);
        _arb_vec_scalar_addmul(lagrangian, arb_mat_entry(rows, i, 0), rows->c, arb_mat_entry(weights, i, 0),
                               precision);
    }
    jets_on_line(powers, &m->jets, origin, direction, precision);
    arb_dot(curvature, NULL, 0, lagrangian, 1, arb_mat_entry(powers, 0, 2), powers->c, rows->c, precision);
    ok = ok && arb_is_negative(curvature);
    _arb_vec_clear(direction, 2 * n + 1);
    arb_mat_clear(rows);
    arb_mat_clear(square);
    arb_mat_clear(slopes);
    arb_mat_clear(weights);
    arb_mat_clear(powers);
    return ok;
}

bool tube_crosses_saddle(arb_ptr ends, TubeFrame *frame, arb_srcptr saddle, arb_srcptr step) {
    const Manifold *m = frame->manifold;
    const slong n = m->n;
    _arb_vec_sub(ends, saddle, step, n, m->precision);
    _arb_vec_add(ends + n, saddle, step, n, m->precision);
    Tube tube CLEARED_BY(tube_clear);
    if (!tube_init(&tube, frame, ends, ends + n) || !tube_prove(&tube)) return false;
    widen(ends, &tube);
    widen(ends + n, &tube);
    arb_ptr box = _arb_vec_init(n);
    for (slong v = 0; v < n; v++) arb_union(box + v, ends + v, ends + n + v, m->precision);
    const bool concave = is_concave(frame, box, step);
    _arb_vec_clear(box, n);
    return concave;
}
