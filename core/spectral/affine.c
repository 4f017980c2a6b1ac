#include "spectral/affine.h"

#include "floating/verified_inertia.h"
#include "pencil/weight_path.h"
#include "spectral/affine_path.h"
#include "spectral/wedges.h"

static void add_classes(BettiBounds *b, slong degree, slong count) {
    if (!count) return;
    b->low[degree] += count;
    b->high[degree] += count;
}

/* Adds the unit sphere of R^dimension. */
static void add_sphere(BettiBounds *b, slong dimension) {
    if (!dimension) return;
    add_classes(b, 0, 1);
    add_classes(b, dimension - 1, 1);
}

/* The normal form is Q + x, whose sign conditions are contractible, or Q + c. Those of Q + c are star-shaped
 * if they hold at 0, and otherwise retract to the sphere of the part of Q that has the sign to reach them. */
static void add_interval_of_signs(BettiBounds *b, int signs, Inertia whole, Inertia top) {
    const bool is_graph = whole.positive > top.positive && whole.negative > top.negative;
    const int constant = (whole.positive > top.positive) - (whole.negative > top.negative);
    if (is_graph || (signs & sign_bit(constant))) add_classes(b, 0, 1);
    else add_sphere(b, signs > sign_bit(constant) ? top.positive : top.negative);
}

static void add_quadric(BettiBounds *b, const fmpz_mat_t form, int signs) {
    fmpz_mat_t quadratic_part;
    fmpz_mat_init(quadratic_part, 0, 0);
    matrix_drop_first(quadratic_part, form, 1);
    const Inertia whole = matrix_inertia(form), top = matrix_inertia(quadratic_part);
    fmpz_mat_clear(quadratic_part);
    if (signs == SIGNS_NE) {
        add_interval_of_signs(b, SIGN_NEGATIVE, whole, top);
        add_interval_of_signs(b, SIGN_POSITIVE, whole, top);
    } else if (signs) {
        add_interval_of_signs(b, signs, whole, top);
    }
}

void one_quadric_betti(BettiBounds *b, const System *s) {
    int signs = 0;
    for (int sign = SIGN_NEGATIVE; sign <= SIGN_POSITIVE; sign *= 2)
        if (formula_truth(&s->formula, &sign) == 1) signs |= sign;
    add_quadric(b, s->forms, signs);
}

/* Weight w stands for q_w <= 0 or q_w < 0, and the wedge is where all of those hold. */
static AffinePathSenses senses_of(const Wedge *wedge) {
    return (AffinePathSenses){.first = wedge->sides[0].included ? SENSE_CLOSED : SENSE_STRICT,
                              .between = wedge->has_apex ? SENSE_CLOSED : SENSE_STRICT,
                              .last = wedge->sides[1].included ? SENSE_CLOSED : SENSE_STRICT};
}

static AffinePathSense other_sense(AffinePathSense sense) {
    return sense == SENSE_STRICT ? SENSE_CLOSED : SENSE_STRICT;
}

/* The complement of a wedge is where one of the opposite inequalities holds, so it negates the forms. */
static void trace_wedge(AffinePath *path, const Wedge *wedge) {
    const WedgeSide *sides = wedge->sides;
    const slong sign = wedge->complemented ? -1 : 1;
    AffinePathSenses s = senses_of(wedge);
    if (wedge->complemented)
        s = (AffinePathSenses){other_sense(s.first), other_sense(s.between), other_sense(s.last)};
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

/* Level j of the horizon has classes in the reduced degrees `first` - j and one less. Degree -1 says "empty".
 * Returns the reduced Betti numbers, from that degree on. */
static slong *reduced_betti(const AffinePath *path, slong n, slong first) {
    slong *reduced = NEW(slong, n + 2);
    for (slong j = 1; j <= n; j++) {
        slong dimensions[2];
        page_path_cohomology(dimensions, &path->whole, j, &path->top, j);
        for (slong p = 0; p < 2; p++)
            if (dimensions[p]) reduced[first - j - p + 1] += dimensions[p];
    }
    return reduced;
}

static void add_reduced(BettiBounds *b, const slong *reduced) {
    for (slong i = 0; !reduced[0] && i < b->count; i++) add_classes(b, i, reduced[i + 1] + (i == 0));
}

static void add_intersection(BettiBounds *b, const Wedge *wedge) {
    AffinePath path = affine_path_new(wedge->kind == WEDGE_APEX ? PATH_CIRCLE : PATH_ARC);
    trace_wedge(&path, wedge);
    slong *reduced = reduced_betti(&path, b->count, b->count - 1);
    add_reduced(b, reduced);
    flint_free(reduced);
    affine_path_clear(&path);
}

/* The rest of the plane is a union of half planes over an arc of weights, whose ends count as anchors. */
static void add_union(BettiBounds *b, const Wedge *wedge) {
    AffinePath path = affine_path_new(PATH_ARC);
    affine_path_add_base_point(&path, b->count);
    trace_wedge(&path, wedge);
    affine_path_add_base_point(&path, b->count);
    slong *reduced = reduced_betti(&path, b->count, b->count);
    add_reduced(b, reduced);
    flint_free(reduced);
    affine_path_clear(&path);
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
    const WeightPath weights = {WEIGHT_HALF_CIRCLE, a, b};
    WeightPathInertia along = weight_path_inertia(&weights);
    bool shared = rank == 3 && !along.regular_size;
    for (slong i = 0; i < along.count; i++) shared |= rank == 2 && along.pieces[i].order == 2;
    weight_path_inertia_clear(&along);
    return shared;
}

/* Where two quadrics do not both vanish. The circle of weights adds a class in degree 1, unless a
 * differential cancels it against one in degree 0. The components tell: only a common factor parts the space.
 */
static void add_complement_of_zeros(BettiBounds *b, const Wedge *wedge) {
    const slong n = b->count;
    AffinePath path = affine_path_new(PATH_CIRCLE);
    trace_wedge(&path, wedge);
    slong *reduced = reduced_betti(&path, n, n);
    const WedgeSide *side = wedge->sides;
    const bool both_linear = form_is_linear(side->form) && form_is_linear(side->inward);
    const bool parted = !both_linear && share_a_factor(side->form, side->inward);
    if (reduced[1] == parted) reduced[2]++;
    reduced[1] = parted;
    add_reduced(b, reduced);
    flint_free(reduced);
    affine_path_clear(&path);
}

static void add_wedge(BettiBounds *b, const Wedge *wedge) {
    if (wedge->kind == WEDGE_HALF_PLANE)
        add_quadric(b, wedge->sides->form, wedge->complemented ? SIGN_POSITIVE : SIGNS_LE);
    else if (!wedge->complemented) add_intersection(b, wedge);
    else if (wedge->kind == WEDGE_APEX) add_complement_of_zeros(b, wedge);
    else add_union(b, wedge);
}

/* The complements of the pieces cover the space two by two, so by Mayer-Vietoris their reduced homology adds
 * up. */
static void add_complement_of_pieces(BettiBounds *b, Wedges *wedges) {
    add_classes(b, 0, 1);
    for (Wedge *wedge = wedges->pieces; wedge < wedges->pieces + wedges->count; wedge++) {
        wedge->complemented = !wedge->complemented;
        add_wedge(b, wedge);
        add_classes(b, 0, -1);
    }
}

bool two_quadrics_betti(BettiBounds *b, const System *s, Error *why) {
    Wedges wedges = wedges_of(s);
    bool known = true;
    for (const Wedge *wedge = wedges.pieces; wedge < wedges.pieces + wedges.count; wedge++)
        known &= !wedge->has_apex || (wedge->sides[0].included && wedge->sides[1].included);
    if (known && wedges.complemented) add_complement_of_pieces(b, &wedges);
    for (slong i = 0; known && !wedges.complemented && i < wedges.count; i++) add_wedge(b, wedges.pieces + i);
    wedges_clear(&wedges);
    return known ||
           fail(why,
                "the set is unbounded, and its formula is no conjunction or disjunction of two quadrics");
}
