#include "spectral/affine_path.h"

#include "pencil/segment.h"

typedef struct {
    slong whole, top;
} IndexPair;

void affine_path_clear(AffinePath *path) {
    flint_free(path->whole.indices);
    flint_free(path->top.indices);
}

static void push(AffinePath *path, IndexPair indices) {
    *PUSH(path->whole.indices, path->whole.count) = indices.whole;
    *PUSH(path->top.indices, path->top.count) = indices.top;
}

void affine_path_add_base_point(AffinePath *path, slong n) { push(path, (IndexPair){n, n}); }

/* U4: the inertia of the form that takes a vector of polynomials v(u) to the coefficient of u^(k-1) in
 * v . (a + (t + u) b) v, without the first `dropped` coordinates. An eigenvalue of a + (t + u) b that is
 * c u^m + ... with m < k adds k - m to its rank, and the sign of c to its signature if k - m is odd. */
static Inertia jet_inertia(const fmpz_mat_t a, const fmpz_mat_t b, const Algebraic *t, slong dropped,
                           slong k) {
    const slong n = a->r - dropped;
    fmpz_mat_struct *pair = matrices_new(2, k * n);
    for (slong block = 0; block < k; block++)
        for (slong i = 0; i < n; i++) {
            const slong row = block * n + i, column = (k - 1 - block) * n;
            _fmpz_vec_set(AT(pair, row, column), AT(a, dropped + i, dropped), n);
            _fmpz_vec_set(AT(pair + 1, row, column), AT(b, dropped + i, dropped), n);
            if (column) _fmpz_vec_set(AT(pair, row, column - n), AT(b, dropped + i, dropped), n);
        }
    const Inertia inertia = pair_inertia_at(pair, t, 0);
    matrices_free(pair, 2);
    return inertia;
}

/* The eigenvalues that vanish at t to order at most m: how many, and how many are negative on either side. */
typedef struct {
    slong count, negative_before, negative_after;
} LowOrders;

/* From the jets of lengths m and m + 1. */
static LowOrders low_orders(Inertia shorter, Inertia longer, slong m) {
    const slong count = longer.positive + longer.negative - shorter.positive - shorter.negative;
    const slong like_m = longer.positive - longer.negative, unlike_m = shorter.positive - shorter.negative;
    return (LowOrders){.count = count,
                       .negative_before = (count - parity_sign(m) * (like_m - unlike_m)) / 2,
                       .negative_after = (count - like_m - unlike_m) / 2};
}

/* The segments of M and of Q, aligned. */
typedef struct {
    const fmpz_mat_struct *a, *b;
    Segment whole, top;
} Segments;

static bool has_singular_point(const Segments *s, slong piece) {
    return s->whole.pieces[piece].inertia.zero > s->top.pieces[piece].inertia.zero;
}

static IndexPair piece_indices(const Segments *s, slong piece, AffinePathSense sense) {
    const Inertia whole = s->whole.pieces[piece].inertia, top = s->top.pieces[piece].inertia;
    if (sense == SENSE_CLOSED && has_singular_point(s, piece))
        return (IndexPair){whole.positive, top.positive};
    return (IndexPair){whole.positive + whole.zero, top.positive + top.zero};
}

/* Whether every eigenvalue that vanishes does so to the first order. */
static bool is_semisimple(const Segment *segment, slong piece) {
    const SegmentPiece *here = segment->pieces + piece;
    return !segment->pieces[1].inertia.zero && here->order == here->inertia.zero;
}

/* The indices of the one-sided limits of a singular quadric. By U4 they count every eigenvalue of an order
 * above the depth as positive, and the depth is the first order at which M has more eigenvalues than Q. */
typedef struct {
    slong depth; /* 0 if it is infinite, and then there are no limits */
    IndexPair before, after;
} SideLimits;

/* The last part of U4: no eigenvalue has an order above the depth, unless M is always singular. */
static SideLimits semisimple_limits(const Segments *s, slong piece) {
    if (s->whole.pieces[1].inertia.zero) return (SideLimits){0};
    const slong last = segment_pieces(&s->whole) - 1;
    return (SideLimits){.depth = s->whole.pieces[piece].order - s->top.pieces[piece].order,
                        .before = piece_indices(s, FLINT_MAX(piece - 1, 0), SENSE_STRICT),
                        .after = piece_indices(s, FLINT_MIN(piece + 1, last), SENSE_STRICT)};
}

/* Among strict neighbours the limit is taken at order 1, whatever the depth (U6). */
static SideLimits find_limits(const Segments *s, slong piece, AffinePathSense neighbours) {
    if (is_semisimple(&s->top, piece) && (neighbours == SENSE_CLOSED || is_semisimple(&s->whole, piece)))
        return semisimple_limits(s, piece);
    const slong n = s->a->r, generic_rank = n - s->whole.pieces[1].inertia.zero;
    const bool is_last = piece == segment_pieces(&s->whole) - 1;
    const fmpz_mat_struct *a = is_last ? s->b : s->a, *b = is_last ? s->a : s->b;
    Algebraic t;
    algebraic_init(&t);
    if (piece && !is_last) algebraic_set(&t, s->whole.roots.items + piece / 2 - 1);
    Inertia jets[2] = {s->whole.pieces[piece].inertia, s->top.pieces[piece].inertia};
    LowOrders low[2] = {{.count = n - jets[0].zero}};
    SideLimits limits = {0};
    for (slong m = 1; !limits.depth && (neighbours == SENSE_STRICT || low[0].count < generic_rank); m++) {
        for (slong dropped = 0; dropped < 2; dropped++) {
            const Inertia longer = jet_inertia(a, b, &t, dropped, m + 1);
            low[dropped] = low_orders(jets[dropped], longer, m);
            jets[dropped] = longer;
        }
        if (neighbours == SENSE_STRICT || low[0].count > low[1].count) limits.depth = m;
    }
    algebraic_clear(&t);
    limits.after = (IndexPair){n - low[0].negative_after, n - 1 - low[1].negative_after};
    limits.before = (IndexPair){n - low[0].negative_before, n - 1 - low[1].negative_before};
    if (is_last) limits.before = limits.after;
    return limits;
}

/* At the strict end of a union of closed sets, a weight of depth 1 is left out (U9), and any other counts as
 * closed (U10). */
static void add_singular_weight(AffinePath *path, const Segments *s, slong piece, AffinePathSense own,
                                AffinePathSense neighbours) {
    const SideLimits limits = find_limits(s, piece, neighbours);
    if (own == SENSE_STRICT && limits.depth == 1) return;
    if (limits.depth && piece > 0) push(path, limits.before);
    push(path, piece_indices(s, piece, SENSE_CLOSED));
    if (limits.depth && piece < segment_pieces(&s->whole) - 1) push(path, limits.after);
}

void affine_path_extend(AffinePath *path, const fmpz_mat_t a, const fmpz_mat_t b, AffinePathSenses senses) {
    Segments s = {a, b, segment_new(a, b, 0), segment_new(a, b, 1)};
    segments_align(&s.whole, &s.top);
    const slong last = segment_pieces(&s.whole) - 1;
    for (slong piece = 0; piece <= last; piece++) {
        const AffinePathSense own = !piece ? senses.first : piece == last ? senses.last : senses.between;
        const bool all_strict = own == SENSE_STRICT && senses.between == SENSE_STRICT;
        if (piece % 2 || all_strict || !has_singular_point(&s, piece))
            push(path, piece_indices(&s, piece, own));
        else add_singular_weight(path, &s, piece, own, senses.between);
    }
    segment_clear(&s.whole);
    segment_clear(&s.top);
}
