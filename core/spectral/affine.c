#include "spectral/affine.h"

#include "floating/verified_inertia.h"
#include "pencil/weight_path.h"
#include "spectral/affine_path.h"
#include "spectral/wedges.h"

static void add_classes(BettiBounds *b, slong degree, slong count) {
    if (!count) return; /* then the degree may be out of range */
    b->low[degree] += count;
    b->high[degree] += count;
}

/* Adds the unit sphere of R^dimension. */
static void add_sphere(BettiBounds *b, slong dimension) {
    if (!dimension) return;
    add_classes(b, 0, 1);
    add_classes(b, dimension - 1, 1);
}

/* U1: the normal form is Q + x, whose sign conditions are contractible, or Q + c. Those of Q + c are
 * star-shaped if they hold at 0, and otherwise retract to the sphere of the part of Q that has the sign to
 * reach them. */
static void add_interval_of_signs(BettiBounds *b, int signs, Inertia whole, Inertia top) {
    const bool is_graph = whole.positive > top.positive && whole.negative > top.negative;
    const int constant = (whole.positive > top.positive) - (whole.negative > top.negative);
    if (is_graph || (signs & sign_bit(constant))) add_classes(b, 0, 1);
    else add_sphere(b, signs > sign_bit(constant) ? top.positive : top.negative);
}

static void add_quadric(BettiBounds *b, const fmpz_mat_t form, int signs) {
    fmpz_mat_struct *quadratic_part = matrices_new(1, 0);
    matrix_drop_first(quadratic_part, form, 1);
    const Inertia whole = matrix_inertia(form), top = matrix_inertia(quadratic_part);
    matrices_free(quadratic_part, 1);
    if (signs == SIGNS_NE) {
        add_interval_of_signs(b, SIGN_NEGATIVE, whole, top);
        add_interval_of_signs(b, SIGN_POSITIVE, whole, top);
    } else if (signs) {
        add_interval_of_signs(b, signs, whole, top);
    }
}

BettiBounds one_quadric_betti(const System *s) {
    BettiBounds b = betti_bounds_new(s->n);
    int signs = 0;
    for (int sign = SIGN_NEGATIVE; sign <= SIGN_POSITIVE; sign *= 2)
        if (formula_truth(&s->formula, &sign) == 1) signs |= sign;
    add_quadric(&b, s->forms, signs);
    return b;
}

/* A weight of a convex wedge is closed if the wedge has the points where it is 0. The complement is the union
 * of the opposite inequalities. */
static AffinePathSense sense_of(const Wedge *wedge, bool has_zeros) {
    return has_zeros != wedge->complemented ? SENSE_CLOSED : SENSE_STRICT;
}

static void trace_wedge(AffinePath *path, const Wedge *wedge) {
    const WedgeSide *sides = wedge->sides;
    const slong sign = wedge->complemented ? -1 : 1;
    const AffinePathSenses s = {.first = sense_of(wedge, sides[0].included),
                                .between = sense_of(wedge, wedge->has_apex),
                                .last = sense_of(wedge, sides[1].included)};
    fmpz_mat_struct *corners = matrices_new(3, sides->form->r);
    fmpz_mat_scalar_mul_si(corners, sides[0].form, sign);
    fmpz_mat_scalar_mul_si(corners + 1, sides[0].inward, sign);
    fmpz_mat_scalar_mul_si(corners + 2, sides[1].form, sign);
    if (wedge->kind == WEDGE_SECTOR) {
        affine_path_extend(path, corners, corners + 2, s);
    } else {
        affine_path_extend(path, corners, corners + 1, (AffinePathSenses){s.first, s.between, s.between});
        affine_path_extend(path, corners + 1, corners + 2, (AffinePathSenses){s.between, s.between, s.last});
    }
    if (wedge->kind == WEDGE_APEX) {
        fmpz_mat_neg(corners + 1, corners + 1);
        affine_path_extend(path, corners + 2, corners + 1, s);
        affine_path_extend(path, corners + 1, corners, s);
    }
    matrices_free(corners, 3);
}

/* The sums of U8 for a wedge, and of U11 or U12 for its complement. Entry i + 1 is that of the reduced degree
 * i, so entry 0 says "empty". */
static slong *sum_over_path(const Wedge *wedge, slong n) {
    const PagePathKind kind = wedge->kind == WEDGE_APEX ? PATH_CIRCLE : PATH_ARC;
    const bool is_relative = wedge->complemented && kind == PATH_ARC;
    AffinePath path CLEARED_BY(affine_path_clear) = {.whole.kind = kind, .top.kind = kind};
    if (is_relative) affine_path_add_base_point(&path, n);
    trace_wedge(&path, wedge);
    if (is_relative) affine_path_add_base_point(&path, n);
    slong *reduced = NEW(slong, n + 2);
    for (slong j = 1; j <= n; j++) {
        slong dimensions[2];
        page_path_cohomology(dimensions, &path.whole, j, &path.top, j);
        for (slong p = 0; p < 2; p++)
            if (dimensions[p]) reduced[n + wedge->complemented - j - p] += dimensions[p];
    }
    return reduced;
}

/* Whether two independent forms have a linear factor in common. They then depend on at most three
 * coordinates. On three, that factor makes every combination singular; on two, it makes a double root of the
 * determinant. */
static bool share_a_factor(const fmpz_mat_t a, const fmpz_mat_t b) {
    const fmpz_mat_struct borrowed[2] = {*a, *b};
    slong *indices = NEW(slong, a->r);
    const slong rank = matrices_essential(indices, borrowed, 2, a->r);
    flint_free(indices);
    if (rank > 3) return false;
    WeightPathInertia along CLEARED_BY(weight_path_inertia_clear) =
        weight_path_inertia(&(WeightPath){WEIGHT_HALF_CIRCLE, a, b});
    bool shared = rank == 3 && !along.regular_size;
    for (slong i = 0; i < along.count; i++) shared |= rank == 2 && along.pieces[i].order == 2;
    return shared;
}

/* U12: where two quadrics do not both vanish, the circle of weights adds a class in degree 1, unless it
 * cancels one in degree 0. The components tell: only a common factor parts the space. */
static void add_class_of_circle(slong *reduced, const WedgeSide *side) {
    const bool both_linear = form_is_linear(side->form) && form_is_linear(side->inward);
    const bool parted = !both_linear && share_a_factor(side->form, side->inward);
    if (reduced[1] == parted) reduced[2]++;
    reduced[1] = parted;
}

static void add_wedge(BettiBounds *b, const Wedge *wedge) {
    if (wedge->kind == WEDGE_HALF_PLANE) {
        add_quadric(b, wedge->sides->form, wedge->complemented ? SIGN_POSITIVE : SIGNS_LE);
        return;
    }
    slong *reduced = sum_over_path(wedge, b->count);
    if (wedge->complemented && wedge->kind == WEDGE_APEX) add_class_of_circle(reduced, wedge->sides);
    for (slong i = 0; !reduced[0] && i < b->count; i++) add_classes(b, i, reduced[i + 1] + (i == 0));
    flint_free(reduced);
}

/* U13: the homology of the pieces adds up, and so does the reduced homology of their complements. */
BettiBounds two_quadrics_betti(const System *s, Error *why) {
    Wedges wedges CLEARED_BY(wedges_clear) = wedges_of(s);
    BettiBounds b = betti_bounds_new(s->n);
    add_classes(&b, 0, wedges.complemented ? 1 - wedges.count : 0);
    for (Wedge *wedge = wedges.pieces; b.count && wedge < wedges.pieces + wedges.count; wedge++) {
        wedge->complemented ^= wedges.complemented;
        if (!wedge->has_apex || (wedge->sides[0].included && wedge->sides[1].included)) {
            add_wedge(&b, wedge);
        } else {
            fail(why,
                 "the set is unbounded, and its formula is no conjunction or disjunction of two quadrics");
            betti_bounds_clear(&b);
        }
    }
    return b;
}
