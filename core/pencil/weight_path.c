#include "pencil/weight_path.h"

#include "algebra/matrix.h"
#include "floating/pair.h"
#include "floating/verified_inertia.h"

/* Takes over the segment. */
static void append(WeightPathInertia *along, Segment segment) {
    for (slong i = along->count > 0; i < segment_pieces(&segment); i++)
        *PUSH(along->pieces, along->count) = segment.pieces[i];
    along->regular_size = segment.regular_size;
    segment_clear(&segment);
}

void weight_path_inertia_clear(WeightPathInertia *along) {
    flint_free(along->pieces);
    *along = (WeightPathInertia){0};
}

static void add_piece(WeightPathInertia *along, Inertia inertia, slong order) {
    *PUSH(along->pieces, along->count) = (SegmentPiece){inertia, order};
}

/* The second half of a circle is the negative of the first. */
static void close_circle(WeightPathInertia *along) {
    for (slong i = 1, last = along->count - 1; i < last; i++) {
        const SegmentPiece seen = along->pieces[i];
        add_piece(along, (Inertia){seen.inertia.negative, seen.inertia.positive, seen.inertia.zero},
                  seen.order);
    }
}

/* Adds an open interval, and the simple root before it if the index has changed. */
static void add_interval(WeightPathInertia *along, slong positive) {
    const slong n = along->regular_size;
    const slong before = along->count ? along->pieces[along->count - 1].inertia.positive : positive;
    if (before != positive)
        add_piece(along, (Inertia){FLINT_MIN(before, positive), n - FLINT_MAX(before, positive), 1}, 1);
    add_piece(along, (Inertia){positive, n - positive, 0}, 0);
}

/* In verified floating point, if the two forms are invertible and the roots simple. */
static bool try_floating_point(WeightPathInertia *along, const WeightPath *path) {
    const slong n = path->from->r;
    if (n < PAIR_SIZE) return false;
    const fmpz_mat_struct borrowed[2] = {*path->from, *path->towards};
    slong *outward = NEW(slong, 2 * (n + 1)), *onward = outward + n + 1;
    FormPair pair;
    const slong first = pair_init(&pair, borrowed) ? pair_arc(outward, &pair, 1, 1) : 0;
    const slong second = first && path->kind != WEIGHT_ARC ? pair_arc(onward, &pair, -1, 1) : 0;
    const bool proved = first && (second || path->kind == WEIGHT_ARC);
    if (proved) {
        along->regular_size = n;
        add_interval(along, outward[0]);
        for (slong i = 0; i < first; i++) add_interval(along, outward[i]);
        for (slong i = second - 1; i >= 0; i--) add_interval(along, onward[i]);
        add_interval(along, second ? onward[0] : outward[first - 1]);
    }
    pair_clear(&pair);
    flint_free(outward);
    return proved;
}

/* Result k is that of the forms without their first k coordinates. */
static void extend_exactly(WeightPathInertia *const *results, slong count, const fmpz_mat_t a,
                           const fmpz_mat_t b) {
    Segment segments[2];
    for (slong k = 0; k < count; k++) segments[k] = segment_new(a, b, k);
    if (count == 2) segments_align(segments, segments + 1);
    for (slong k = 0; k < count; k++) append(results[k], segments[k]);
}

static void follow_exactly(WeightPathInertia *const *results, slong count, const WeightPath *path) {
    fmpz_mat_t form;
    fmpz_mat_init_set(form, path->from);
    if (path->kind == WEIGHT_POINT) {
        for (slong k = 0; k < count; k++) {
            matrix_drop_first(form, path->from, k);
            add_piece(results[k], matrix_inertia(form), 0);
        }
    } else {
        extend_exactly(results, count, path->from, path->towards);
        fmpz_mat_neg(form, form);
        if (path->kind != WEIGHT_ARC) extend_exactly(results, count, path->towards, form);
    }
    fmpz_mat_clear(form);
}

WeightPathInertia weight_path_inertia(const WeightPath *path) {
    WeightPathInertia along = {0};
    if (path->kind == WEIGHT_POINT || !try_floating_point(&along, path))
        follow_exactly((WeightPathInertia *[]){&along}, 1, path);
    if (path->kind == WEIGHT_CIRCLE) close_circle(&along);
    return along;
}

void weight_path_aligned(WeightPathInertia *whole, WeightPathInertia *top, const WeightPath *path) {
    *whole = *top = (WeightPathInertia){0};
    follow_exactly((WeightPathInertia *[]){whole, top}, 2, path);
    if (path->kind != WEIGHT_CIRCLE) return;
    close_circle(whole);
    close_circle(top);
}

/* P8: if the determinant vanishes to the order of the corank, every eigenvalue that vanishes has a slope. */
bool weight_path_is_transversal(const WeightPathInertia *along, WeightPathKind kind, slong piece) {
    const SegmentPiece *here = along->pieces + piece;
    if (!here->inertia.zero) return true;
    if (here->order != here->inertia.zero) return false;
    const slong risen = here->inertia.positive + here->inertia.zero;
    const bool has_before = kind == WEIGHT_CIRCLE || piece > 0;
    const bool has_after = kind == WEIGHT_CIRCLE || piece < along->count - 1;
    return (has_before &&
            along->pieces[(piece + along->count - 1) % along->count].inertia.positive == risen) ||
           (has_after && along->pieces[(piece + 1) % along->count].inertia.positive == risen);
}
