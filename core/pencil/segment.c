#include "pencil/segment.h"

#include "algebra/charpoly.h"
#include "algebra/matrix.h"
#include "base/runtime.h"
#include "floating/verified_inertia.h"
#include "pencil/blocks.h"
#include "pencil/point_inertia.h"
#include "pencil/regular.h"

void segment_clear(Segment *segment) {
    algebraics_clear(&segment->roots);
    flint_free(segment->pieces);
}

static Inertia inertia_at_rational(const fmpz_mat_struct *pair, const fmpq_t t) {
    fmpz_mat_t m;
    fmpz_mat_init(m, pair->r, pair->r);
    fmpz_mat_scalar_mul_fmpz(m, pair, fmpq_denref(t));
    fmpz_mat_scalar_addmul_fmpz(m, pair + 1, fmpq_numref(t));
    const Inertia inertia = matrix_inertia(m);
    fmpz_mat_clear(m);
    return inertia;
}

Inertia pair_inertia_at(const fmpz_mat_struct *pair, const Algebraic *root, slong least_corank) {
    Inertia inertia;
    fmpq_t t;
    fmpq_init(t);
    if (algebraic_get_rational(t, root)) {
        inertia = inertia_at_rational(pair, t);
    } else {
        Ring ring;
        Point point;
        ring_init(&ring, 1);
        point_init(&point, &ring);
        point_push_number(&point, root);
        Mpoly *weights = mpolys_new(2, &ring);
        fmpz_mpoly_one(weights, &ring);
        fmpz_mpoly_gen(weights + 1, 0, &ring);
        inertia = point_inertia(&(MatrixSum){pair, weights, 2}, &point, least_corank);
        mpolys_free(weights, 2, &ring);
        point_clear(&point);
        fmpz_mpoly_ctx_clear(&ring);
    }
    fmpq_clear(t);
    return inertia;
}

/* A regular pencil a + t b, also as T (a + s b) + b with T = 1 / (t - s), where a + s b is invertible. */
typedef struct {
    const fmpz_mat_struct *pair;
    fmpz_mat_struct *turned; /* a + s b, and -b */
    slong s;
} Regular;

static Regular regular_new(const fmpz_mat_struct *pair) {
    const slong n = pair->r;
    Regular pencil = {.pair = pair, .turned = matrices_new(2, n)};
    fmpz_mat_set(pencil.turned, pair);
    fmpz_mat_neg(pencil.turned + 1, pair + 1);
    /* The prime of the quick test may divide the whole determinant. */
    for (; matrix_rank_lower_bound(pencil.turned) < n && (pencil.s < n || fmpz_mat_rank(pencil.turned) < n);
         pencil.s++)
        fmpz_mat_add(pencil.turned, pencil.turned, pair + 1);
    return pencil;
}

static void shift_variable(fmpz_poly_t result, const fmpz_poly_t f, slong by) {
    fmpz_t shift;
    fmpz_init_set_si(shift, by);
    fmpz_poly_taylor_shift(result, f, shift);
    fmpz_clear(shift);
}

static void determinant_in_t(fmpz_poly_t determinant, const Regular *pencil) {
    pair_determinant(determinant, pencil->turned, pencil->turned + 1);
    fmpz_poly_reverse(determinant, determinant, pencil->pair->r + 1);
    shift_variable(determinant, determinant, -pencil->s);
}

static bool proved_semisimple(const Regular *pencil, const fmpz_poly_t factor) {
    fmpz_poly_t turned;
    fmpz_poly_init(turned);
    shift_variable(turned, factor, pencil->s);
    fmpz_poly_reverse(turned, turned, factor->length);
    const bool proved = pair_proved_semisimple(pencil->turned, pencil->turned + 1, turned);
    fmpz_poly_clear(turned);
    return proved;
}

/* P7: fills in the roots of one irreducible factor, given the intervals. Conjugate roots have one corank,
 * which is at least the jump of i+ at any of them. If it equals their multiplicity, every eigenvalue that
 * vanishes crosses zero simply, and the neighbours tell how many go up and how many down. */
static void fill_conjugates(Segment *segment, const Regular *pencil, const fmpz_poly_t factor,
                            slong multiplicity) {
    const fmpz_mat_struct *pair = pencil->pair;
    slong corank = 0;
    for (slong i = 0; i < segment->roots.count; i++) {
        const SegmentPiece *root = segment->pieces + 2 * i + 2;
        const slong jump = FLINT_ABS(root[1].inertia.positive - root[-1].inertia.positive);
        if (fmpz_poly_equal(segment->roots.items[i].minimal, factor))
            corank = FLINT_MAX(corank, FLINT_MAX(jump, 1));
    }
    if (corank && corank < multiplicity && factor->length > 2 && proved_semisimple(pencil, factor))
        corank = multiplicity;
    for (slong i = 0; i < segment->roots.count; i++) {
        SegmentPiece *root = segment->pieces + 2 * i + 2;
        if (!fmpz_poly_equal(segment->roots.items[i].minimal, factor)) continue;
        const slong positive = (root[-1].inertia.positive + root[1].inertia.positive - corank) / 2;
        root->order = multiplicity;
        root->inertia = corank == multiplicity ? (Inertia){positive, pair->r - positive - corank, corank}
                                               : pair_inertia_at(pair, segment->roots.items + i, corank);
        corank = root->inertia.zero;
    }
}

static Segment regular_segment(const fmpz_mat_struct *pair) {
    Segment segment = {.regular_size = pair->r};
    fmpz_poly_t determinant;
    fmpz_poly_factor_t factors;
    fmpq_t t;
    fmpz_poly_init(determinant);
    fmpz_poly_factor_init(factors);
    fmpq_init(t);
    const Regular pencil = regular_new(pair);
    determinant_in_t(determinant, &pencil);
    const slong order_at_infinity = pair->r - fmpz_poly_degree(determinant);
    slong order_at_zero = 0;
    while (fmpz_is_zero(determinant->coeffs + order_at_zero)) order_at_zero++;
    fmpz_poly_shift_right(determinant, determinant, order_at_zero);
    poly_irreducible_factors(factors, determinant);
    algebraics_of_factors(&segment.roots, factors, ROOTS_NONNEGATIVE);

    const slong count = segment.roots.count;
    segment.pieces = NEW(SegmentPiece, segment_pieces(&segment));
    progress_begin("inertia between the roots", count + 1);
    for (slong i = 0; i <= count; i++) {
        /* Near the middle the eigenvalues are far from zero, so floating point can tell their signs. */
        algebraics_gap_rational(t, &segment.roots, i, ROOTS_NONNEGATIVE);
        segment.pieces[2 * i + 1].inertia = inertia_at_rational(pair, t);
        progress_step();
    }
    SegmentPiece *first = segment.pieces, *last = segment.pieces + 2 * count + 2;
    *first = order_at_zero ? (SegmentPiece){matrix_inertia(pair), order_at_zero} : first[1];
    *last = order_at_infinity ? (SegmentPiece){matrix_inertia(pair + 1), order_at_infinity} : last[-1];
    for (slong f = 0; f < factors->num; f++)
        fill_conjugates(&segment, &pencil, factors->p + f, factors->exp[f]);
    matrices_free(pencil.turned, 2);
    fmpq_clear(t);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(determinant);
    return segment;
}

void segments_align(Segment *x, Segment *y) {
    Segment *const old[2] = {x, y};
    Segment fine[2] = {{.regular_size = x->regular_size}, {.regular_size = y->regular_size}};
    slong passed[2] = {0, 0};
    for (int k = 0; k < 2; k++) {
        fine[k].pieces = NEW(SegmentPiece, segment_pieces(x) + segment_pieces(y));
        memcpy(fine[k].pieces, old[k]->pieces, 2 * sizeof(SegmentPiece));
    }
    while (passed[0] < x->roots.count || passed[1] < y->roots.count) {
        const int order = passed[0] == x->roots.count ? 1
                          : passed[1] == y->roots.count
                              ? -1
                              : algebraic_compare(x->roots.items + passed[0], y->roots.items + passed[1]);
        const Algebraic *root = order <= 0 ? x->roots.items + passed[0] : y->roots.items + passed[1];
        for (int k = 0; k < 2; k++) {
            const bool own = k ? order >= 0 : order <= 0;
            algebraics_push(&fine[k].roots, root);
            SegmentPiece *added = fine[k].pieces + 2 * fine[k].roots.count;
            added[0] = old[k]->pieces[2 * passed[k] + 1 + own];
            passed[k] += own;
            added[1] = old[k]->pieces[2 * passed[k] + 1];
        }
    }
    for (int k = 0; k < 2; k++) {
        fine[k].pieces[segment_pieces(fine + k) - 1] = old[k]->pieces[segment_pieces(old[k]) - 1];
        segment_clear(old[k]);
        *old[k] = fine[k];
    }
}

static void add_block(Segment *sum, const Block *block) {
    Segment part CLEARED_BY(segment_clear) = regular_segment(block->matrices);
    segments_align(sum, &part);
    for (slong i = 0; i < segment_pieces(sum); i++) {
        SegmentPiece *piece = sum->pieces + i;
        inertia_add_block(&piece->inertia, part.pieces[i].inertia, block);
        piece->order += block->multiplicity * part.pieces[i].order;
    }
    sum->regular_size += block->multiplicity * block->size;
}

Segment segment_new(const fmpz_mat_t a, const fmpz_mat_t b, slong dropped) {
    fmpz_mat_struct *pair = matrices_new(2, 0);
    matrix_drop_first(pair, a, dropped);
    matrix_drop_first(pair + 1, b, dropped);
    const Inertia singular_part = pair_keep_regular_part(pair);
    Segment sum = {.pieces = NEW(SegmentPiece, 3)};
    for (slong i = 0; i < 3; i++) sum.pieces[i].inertia = singular_part;
    Blocks blocks = pair->r ? blocks_split_visibly(pair, 2, pair->r) : (Blocks){0};
    for (slong i = 0; i < blocks.count; i++) add_block(&sum, blocks.items + i);
    blocks_clear(&blocks);
    matrices_free(pair, 2);
    return sum;
}
