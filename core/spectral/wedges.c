#include "spectral/wedges.h"

/* Form i is a positive multiple of rows[i][0] * basis[0] + rows[i][1] * basis[1]. */
typedef struct {
    const System *system;
    const fmpz_mat_struct *basis[2]; /* NULL stands for the zero form */
    fmpz *rows;
    slong span;
} ValuePlane;

static const fmpz *entry(const fmpz_mat_t m, slong place) { return AT(m, place / m->r, place % m->r); }

static int cross_sign(const fmpz *u, const fmpz *v) {
    fmpz_t cross;
    fmpz_init(cross);
    fmpz_fmms(cross, u, v + 1, u + 1, v);
    const int sign = fmpz_sgn(cross);
    fmpz_clear(cross);
    return sign;
}

/* result = x * basis[0] + y * basis[1] */
static void combine(fmpz_mat_t result, const ValuePlane *plane, const fmpz_t x, const fmpz_t y) {
    fmpz_mat_zero(result);
    if (plane->basis[0] && !fmpz_is_zero(x)) fmpz_mat_scalar_mul_fmpz(result, plane->basis[0], x);
    if (plane->basis[1] && !fmpz_is_zero(y)) fmpz_mat_scalar_addmul_fmpz(result, plane->basis[1], y);
}

/* Cramer's rule on the entries at the pivots gives the only row that can serve; then it is checked. */
static ValuePlane plane_of(const System *s) {
    ValuePlane plane = {.system = s, .rows = _fmpz_vec_init(2 * s->count)};
    fmpz_mat_struct *rest = matrices_new(2, s->n), *multiple = rest + 1;
    slong pivots[2] = {0, 0};
    fmpz_t scale;
    fmpz_init_set_ui(scale, 1);
    for (slong i = 0; i < s->count && plane.span <= 2; i++) {
        const fmpz_mat_struct *form = s->forms + i, *a = plane.basis[0], *b = plane.basis[1];
        fmpz *row = plane.rows + 2 * i;
        if (plane.span == 1) {
            fmpz_set(scale, entry(a, pivots[0]));
            fmpz_set(row, entry(form, pivots[0]));
        } else if (plane.span == 2) {
            const slong p = pivots[0], q = pivots[1];
            fmpz_fmms(scale, entry(a, p), entry(b, q), entry(a, q), entry(b, p));
            fmpz_fmms(row, entry(form, p), entry(b, q), entry(form, q), entry(b, p));
            fmpz_fmms(row + 1, entry(a, p), entry(form, q), entry(a, q), entry(form, p));
        }
        combine(multiple, &plane, row, row + 1);
        fmpz_mat_scalar_mul_fmpz(rest, form, scale);
        slong place = 0;
        while (place < s->n * s->n && fmpz_equal(entry(rest, place), entry(multiple, place))) place++;
        if (place == s->n * s->n) {
            _fmpz_vec_scalar_mul_si(row, row, 2, fmpz_sgn(scale));
        } else if (++plane.span <= 2) {
            plane.basis[plane.span - 1] = form;
            pivots[plane.span - 1] = place;
            _fmpz_vec_zero(row, 2);
            fmpz_one(row + plane.span - 1);
        }
    }
    fmpz_clear(scale);
    matrices_free(rest, 2);
    return plane;
}

slong system_span(const System *s) {
    const ValuePlane plane = plane_of(s);
    _fmpz_vec_clear(plane.rows, 2 * s->count);
    return plane.span;
}

static bool holds_at(const ValuePlane *plane, const fmpz *point) {
    const System *s = plane->system;
    int *signs = NEW(int, s->count);
    fmpz_t value;
    fmpz_init(value);
    for (slong i = 0; i < s->count; i++) {
        fmpz_fmma(value, plane->rows + 2 * i, point, plane->rows + 2 * i + 1, point + 1);
        signs[i] = sign_bit(fmpz_sgn(value));
    }
    const bool holds = formula_truth(&s->formula, signs) == 1;
    fmpz_clear(value);
    flint_free(signs);
    return holds;
}

static bool is_below_axis(const fmpz *u) {
    return fmpz_is_zero(u + 1) ? fmpz_sgn(u) < 0 : fmpz_sgn(u + 1) < 0;
}

static int compare_angles(const void *first, const void *second) {
    const fmpz *u = first, *v = second;
    return is_below_axis(u) != is_below_axis(v) ? is_below_axis(u) - is_below_axis(v) : cross_sign(v, u);
}

/* The axes and the rays on which a form vanishes, anticlockwise, as pairs. Returns how many there are. */
static slong list_rays(fmpz *rays, const ValuePlane *plane) {
    slong count = 4, distinct = 1;
    for (slong i = 0; i < count; i++) fmpz_set_si(rays + 2 * i + i % 2, i < 2 ? 1 : -1);
    for (slong i = 0; i < plane->system->count; i++) {
        const fmpz *row = plane->rows + 2 * i;
        if (_fmpz_vec_is_zero(row, 2)) continue;
        fmpz_neg(rays + 2 * count, row + 1);
        fmpz_set(rays + 2 * count + 1, row);
        _fmpz_vec_neg(rays + 2 * count + 2, rays + 2 * count, 2);
        count += 2;
    }
    qsort(rays, (size_t)count, 2 * sizeof(fmpz), compare_angles);
    for (slong i = 1; i < count; i++) {
        if (!compare_angles(rays + 2 * distinct - 2, rays + 2 * i)) continue;
        _fmpz_vec_set(rays + 2 * distinct, rays + 2 * i, 2);
        distinct++;
    }
    return distinct;
}

/* The wedge lies anticlockwise of the ray if `turn` is 1, and clockwise if it is -1. */
static WedgeSide side_on(const ValuePlane *plane, const fmpz *ray, slong turn) {
    WedgeSide side = {.form = matrices_new(1, plane->system->n), .inward = matrices_new(1, plane->system->n)};
    fmpz *u = _fmpz_vec_init(2);
    fmpz_mul_si(u, ray + 1, turn);
    fmpz_mul_si(u + 1, ray, -turn);
    combine(side.form, plane, u, u + 1);
    _fmpz_vec_neg(u, ray, 2);
    combine(side.inward, plane, u, u + 1);
    _fmpz_vec_clear(u, 2);
    return side;
}

/* Direction 2 i is ray i, and direction 2 i + 1 the sector after it. The piece has the directions from
 * `first` to `last`, and not the apex. From half a turn on, it is its complement that is convex. */
static Wedge piece_between(const ValuePlane *plane, const fmpz *rays, slong count, slong first, slong last) {
    const fmpz *from = rays + 2 * (first / 2), *to = rays + 2 * ((last + 1) / 2 % count);
    const bool is_ray = first == last && first % 2 == 0;
    const bool convex = is_ray || cross_sign(from, to) > 0;
    const bool has_from = first % 2 == 0, has_to = last % 2 == 0;
    Wedge wedge = {.has_apex = !convex, .complemented = !convex};
    wedge.kind = from == to ? WEDGE_RAY : cross_sign(from, to) ? WEDGE_SECTOR : WEDGE_HALF_PLANE;
    wedge.sides[0] = side_on(plane, convex ? from : to, 1);
    wedge.sides[1] = side_on(plane, convex ? to : from, -1);
    wedge.sides[0].included = convex ? has_from : !has_to;
    wedge.sides[1].included = convex ? has_to : !has_from;
    return wedge;
}

static Wedge punctured_plane(const ValuePlane *plane, const fmpz *ray) {
    Wedge wedge = {.kind = WEDGE_APEX, .has_apex = true, .complemented = true};
    for (slong k = 0; k < 2; k++) {
        wedge.sides[k] = side_on(plane, ray, parity_sign(k));
        wedge.sides[k].included = true;
    }
    return wedge;
}

Wedges wedges_of(const System *s) {
    const ValuePlane plane = plane_of(s);
    const slong room = 2 * (4 + 2 * s->count);
    fmpz *rays = _fmpz_vec_init(room), *point = _fmpz_vec_init(2);
    const slong count = list_rays(rays, &plane), directions = 2 * count;
    Wedges wedges = {.complemented = holds_at(&plane, point)};
    bool *inside = NEW(bool, directions);
    for (slong d = 0; d < directions; d++) {
        _fmpz_vec_add(point, rays + 2 * (d / 2), rays + 2 * ((d + 1) / 2 % count), 2);
        inside[d] = holds_at(&plane, point) != wedges.complemented;
    }
    if (!memchr(inside, false, (size_t)directions))
        *PUSH(wedges.pieces, wedges.count) = punctured_plane(&plane, rays);
    for (slong first = 0; first < directions; first++) {
        if (!inside[first] || inside[(first + directions - 1) % directions]) continue;
        slong last = first;
        while (inside[(last + 1) % directions]) last = (last + 1) % directions;
        *PUSH(wedges.pieces, wedges.count) = piece_between(&plane, rays, count, first, last);
    }
    if (wedges.complemented && wedges.count == 1) {
        wedges.complemented = false;
        wedges.pieces->complemented = !wedges.pieces->complemented;
    }
    flint_free(inside);
    _fmpz_vec_clear(point, 2);
    _fmpz_vec_clear(rays, room);
    _fmpz_vec_clear(plane.rows, 2 * s->count);
    return wedges;
}

void wedges_clear(Wedges *wedges) {
    for (slong i = 0; i < wedges->count; i++)
        for (slong k = 0; k < 2; k++) {
            matrices_free(wedges->pieces[i].sides[k].form, 1);
            matrices_free(wedges->pieces[i].sides[k].inward, 1);
        }
    flint_free(wedges->pieces);
}
