#include "draw/rays.h"

#include <math.h>

#include "draw/surd.h"

/* For |u|, |v| <= 1 and |t| <= 3 the terms of a scaled form sum to at most 9 in absolute value, and each
 * takes under 20 roundings: a computed value errs by less than VALUE_ERROR / 2. */
static const double VALUE_ERROR = 1e-13;
/* Doubles treat the depths in [-REACH, REACH], and enclose each root to within ROOT_ERROR. */
static const double REACH = 2, ROOT_ERROR = 1e-8;

static void round_form(Cutter *cutter, slong form) {
    double *rounded = cutter->forms + form * RAY_ENTRIES;
    arb_ptr entries = _arb_vec_init(RAY_ENTRIES + 2), total = entries + RAY_ENTRIES, size = total + 1;
    fmpz_poly_t entry;
    fmpz_poly_init(entry);
    for (slong a = 0; a < RAY_ENTRIES; a++) {
        coefficient_of_form(entry, cutter->system, form, a / RAY_COORDINATES, a % RAY_COORDINATES);
        coefficient_get_ball(entries + a, entry, &cutter->generator);
        arb_abs(size, entries + a);
        arb_add(total, total, size, FLINT_BITS);
    }
    for (slong a = 0; a < RAY_ENTRIES && !arb_is_zero(total); a++) {
        arb_div(size, entries + a, total, FLINT_BITS);
        rounded[a] = arf_get_d(arb_midref(size), ARF_RND_NEAR);
    }
    fmpz_poly_clear(entry);
    _arb_vec_clear(entries, RAY_ENTRIES + 2);
}

Cutter cutter_new(const System *system) {
    Cutter cutter = {.system = system,
                     .forms = NEW(double, (system->count * RAY_ENTRIES)),
                     .signs = NEW(int, system->count),
                     .crossings = NEW(RayCrossing, 2 * system->count)};
    algebraic_init(&cutter.generator);
    if (parameter_number(system->parameter))
        algebraic_set(&cutter.generator, parameter_number(system->parameter));
    for (slong i = 0; i < system->count; i++) round_form(&cutter, i);
    return cutter;
}

void cutter_clear(Cutter *cutter) {
    algebraic_clear(&cutter->generator);
    flint_free(cutter->forms);
    flint_free(cutter->signs);
    flint_free(cutter->crossings);
}

/* a t^2 + 2 b t + c */
typedef struct {
    double a, b, c;
} RayQuadratic;

/* 0 where rounding leaves the sign open. */
static int proved_sign(RayQuadratic f, double t) {
    const double value = (f.a * t + 2 * f.b) * t + f.c;
    return (value > VALUE_ERROR) - (value < -VALUE_ERROR);
}

static bool add_rounded_roots(Cutter *cutter, slong form, double u, double v) {
    const double *m = cutter->forms + form * RAY_ENTRIES;
    const RayQuadratic f = {.a = m[15],
                            .b = m[3] + m[7] * u + m[11] * v,
                            .c =
                                m[0] + (2 * m[1] + m[5] * u + 2 * m[6] * v) * u + (2 * m[2] + m[10] * v) * v};
    const int first = proved_sign(f, -REACH), last = proved_sign(f, REACH);
    if (!first || !last) return false;
    cutter->signs[form] = sign_bit(first);
    /* A quadratic is extreme at the ends of an interval, or at its vertex. */
    if (first == last && (fabs(f.b) >= REACH * fabs(f.a) || proved_sign(f, -f.b / f.a) == first)) return true;
    const double q = -(f.b + copysign(sqrt(f.b * f.b - f.a * f.c), f.b)), roots[2] = {q / f.a, f.c / q};
    int found = 0;
    for (int r = 0; r < 2; r++) {
        if (!(fabs(roots[r]) < REACH - ROOT_ERROR)) continue;
        const int after = proved_sign(f, roots[r] + ROOT_ERROR);
        if (after * proved_sign(f, roots[r] - ROOT_ERROR) >= 0) return false;
        cutter->crossings[cutter->count++] = (RayCrossing){
            .depth = roots[r], .form = form, .branch = after > 0, .sign_after = sign_bit(after)};
        found++;
    }
    return found == (first == last ? 2 : 1);
}

/* False if doubles cannot prove the order. */
static bool cut_by_doubles(Cutter *cutter, Ray ray) {
    const double u = (double)ray.across / (double)ray.scale, v = (double)ray.up / (double)ray.scale;
    RayCrossing *list = cutter->crossings;
    cutter->count = 0;
    for (slong i = 0; i < cutter->system->count; i++)
        if (!add_rounded_roots(cutter, i, u, v)) return false;
    for (slong i = 1; i < cutter->count; i++) {
        const RayCrossing moving = list[i];
        slong j = i;
        for (; j > 0 && list[j - 1].depth > moving.depth; j--) list[j] = list[j - 1];
        list[j] = moving;
    }
    for (slong i = 1; i < cutter->count; i++)
        if (list[i].depth - list[i - 1].depth < 3 * ROOT_ERROR) return false;
    return true;
}

/* The form on the ray, times scale^2, is f[2] t^2 + 2 f[1] t + f[0]. */
static void restrict_to_ray(fmpz_poly_struct *f, const System *system, slong form, Ray ray) {
    const slong point[RAY_COORDINATES] = {ray.scale, ray.across, ray.up, ray.scale}, t = RAY_COORDINATES - 1;
    fmpz_poly_t entry;
    fmpz_poly_init(entry);
    for (slong i = 0; i <= t; i++) {
        for (slong j = 0; j <= (i == t ? t : t - 1); j++) {
            coefficient_of_form(entry, system, form, i, j);
            fmpz_poly_scalar_mul_si(entry, entry, point[i] * point[j]);
            fmpz_poly_struct *sum = f + (i == t) + (j == t);
            fmpz_poly_add(sum, sum, entry);
        }
    }
    fmpz_poly_clear(entry);
}

/* Takes a copy of the root, and keeps `roots` in step with the crossings. */
static void insert_root(Cutter *cutter, Surd *roots, const Surd *root, slong form, int sign_after) {
    slong at = cutter->count++;
    int order = 1;
    for (; at > 0 && (order = surd_compare(root, roots + at - 1, &cutter->generator)) < 0; at--) {
        roots[at] = roots[at - 1];
        cutter->crossings[at] = cutter->crossings[at - 1];
    }
    surd_init(roots + at);
    fmpz_poly_set(roots[at].offset, root->offset);
    fmpz_poly_set(roots[at].radicand, root->radicand);
    fmpz_poly_set(roots[at].divisor, root->divisor);
    roots[at].side = root->side;
    cutter->crossings[at] = (RayCrossing){.depth = surd_approximate(root, &cutter->generator),
                                          .form = form,
                                          .branch = sign_after > 0,
                                          .sign_after = sign_bit(sign_after),
                                          .tied = order == 0};
}

static void add_exact_roots(Cutter *cutter, Surd *roots, slong form, Ray ray) {
    fmpz_poly_struct f[3];
    Surd root;
    for (int i = 0; i < 3; i++) fmpz_poly_init(f + i);
    surd_init(&root);
    restrict_to_ray(f, cutter->system, form, ray);
    const int leading = field_poly_sign(f + 2, &cutter->generator),
              slope = field_poly_sign(f + 1, &cutter->generator);
    cutter->signs[form] = sign_bit(leading ? leading
                                   : slope ? -slope
                                           : field_poly_sign(f, &cutter->generator));
    if (leading) {
        fmpz_poly_mul(root.offset, f, f + 2);
        fmpz_poly_sqr(root.radicand, f + 1);
        fmpz_poly_sub(root.radicand, root.radicand, root.offset);
        fmpz_poly_scalar_mul_si(root.offset, f + 1, -leading);
        fmpz_poly_scalar_mul_si(root.divisor, f + 2, leading);
        const int count = 1 + field_poly_sign(root.radicand, &cutter->generator);
        for (int r = 0; r < count; r++) {
            root.side = r == count - 1 ? 1 : -1;
            insert_root(cutter, roots, &root, form, root.side * leading);
        }
    } else if (slope) {
        fmpz_poly_scalar_mul_si(root.offset, f, -slope);
        fmpz_poly_scalar_mul_si(root.divisor, f + 1, 2 * (slong)slope);
        insert_root(cutter, roots, &root, form, slope);
    }
    surd_clear(&root);
    for (int i = 0; i < 3; i++) fmpz_poly_clear(f + i);
}

void cutter_cut(Cutter *cutter, Ray ray) {
    if (cut_by_doubles(cutter, ray)) return;
    Surd *roots = NEW(Surd, 2 * cutter->system->count);
    cutter->count = 0;
    for (slong i = 0; i < cutter->system->count; i++) add_exact_roots(cutter, roots, i, ray);
    for (slong i = 0; i < cutter->count; i++) surd_clear(roots + i);
    flint_free(roots);
}
