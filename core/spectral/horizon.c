#include "spectral/horizon.h"

#include "pencil/segment.h"

typedef struct {
    slong whole, top;
} Heights;

Horizon horizon_new(PathKind kind) { return (Horizon){.whole.kind = kind, .top.kind = kind}; }

void horizon_clear(Horizon *horizon) {
    flint_free(horizon->whole.heights);
    flint_free(horizon->top.heights);
}

static void push(Horizon *horizon, Heights heights) {
    *PUSH(horizon->whole.heights, horizon->whole.count) = heights.whole;
    *PUSH(horizon->top.heights, horizon->top.count) = heights.top;
}

void horizon_anchor(Horizon *horizon, slong n) { push(horizon, (Heights){n, n}); }

/* The inertia of the form that takes a vector of polynomials v(u) to the coefficient of u^(k-1) in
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

static bool has_singular_point(const Segments *s, slong station) {
    return s->whole.stations[station].inertia.zero > s->top.stations[station].inertia.zero;
}

static Heights station_heights(const Segments *s, slong station, Sense sense) {
    const Inertia whole = s->whole.stations[station].inertia, top = s->top.stations[station].inertia;
    if (sense == SENSE_CLOSED && has_singular_point(s, station))
        return (Heights){whole.positive, top.positive};
    return (Heights){whole.positive + whole.zero, top.positive + top.zero};
}

/* Whether every eigenvalue that vanishes does so to the first order. */
static bool is_semisimple(const Segment *segment, slong station) {
    const Station *here = segment->stations + station;
    return !segment->stations[1].inertia.zero && here->order == here->inertia.zero;
}

/* Beside a singular quadric, the heights that count every eigenvalue of an order above its depth as positive.
 * The depth is the first order at which M has more eigenvalues than Q. */
typedef struct {
    slong depth; /* 0 if there is none, and then no heights */
    Heights before, after;
} Shoulders;

/* If Q is semisimple, no eigenvalue has an order above the depth. If M is always singular, there is no depth.
 */
static Shoulders plain_shoulders(const Segments *s, slong station) {
    if (s->whole.stations[1].inertia.zero) return (Shoulders){0};
    const slong last = segment_stations(&s->whole) - 1;
    return (Shoulders){.depth = s->whole.stations[station].order - s->top.stations[station].order,
                       .before = station_heights(s, FLINT_MAX(station - 1, 0), SENSE_STRICT),
                       .after = station_heights(s, FLINT_MIN(station + 1, last), SENSE_STRICT)};
}

/* Among strict neighbours the constant term moves to the first order, so the depth is 1. */
static Shoulders find_shoulders(const Segments *s, slong station, Sense neighbours) {
    if (is_semisimple(&s->top, station) && (neighbours == SENSE_CLOSED || is_semisimple(&s->whole, station)))
        return plain_shoulders(s, station);
    const slong n = s->a->r, generic_rank = n - s->whole.stations[1].inertia.zero;
    const bool is_last = station == segment_stations(&s->whole) - 1;
    const fmpz_mat_struct *a = is_last ? s->b : s->a, *b = is_last ? s->a : s->b;
    Algebraic t;
    algebraic_init(&t);
    if (station && !is_last) algebraic_set(&t, s->whole.roots.items + station / 2 - 1);
    Inertia jets[2] = {s->whole.stations[station].inertia, s->top.stations[station].inertia};
    LowOrders low[2] = {{.count = n - jets[0].zero}};
    Shoulders shoulders = {0};
    for (slong m = 1; !shoulders.depth && (neighbours == SENSE_STRICT || low[0].count < generic_rank); m++) {
        for (slong dropped = 0; dropped < 2; dropped++) {
            const Inertia longer = jet_inertia(a, b, &t, dropped, m + 1);
            low[dropped] = low_orders(jets[dropped], longer, m);
            jets[dropped] = longer;
        }
        if (neighbours == SENSE_STRICT || low[0].count > low[1].count) shoulders.depth = m;
    }
    algebraic_clear(&t);
    shoulders.after = (Heights){n - low[0].negative_after, n - 1 - low[1].negative_after};
    shoulders.before = (Heights){n - low[0].negative_before, n - 1 - low[1].negative_before};
    if (is_last) shoulders.before = shoulders.after;
    return shoulders;
}

/* A strict end among closed weights is parted from its shoulder by a dip, unless the depth is 1. */
static void add_singular_station(Horizon *horizon, const Segments *s, slong station, Sense own,
                                 Sense neighbours) {
    const Shoulders shoulders = find_shoulders(s, station, neighbours);
    const Heights dip = station_heights(s, station, SENSE_CLOSED);
    const bool has_dip = own == SENSE_STRICT && shoulders.depth != 1;
    if (station > 0) {
        if (shoulders.depth) push(horizon, shoulders.before);
        if (has_dip) push(horizon, dip);
    }
    push(horizon, station_heights(s, station, own));
    if (station < segment_stations(&s->whole) - 1) {
        if (has_dip) push(horizon, dip);
        if (shoulders.depth) push(horizon, shoulders.after);
    }
}

void horizon_extend(Horizon *horizon, const fmpz_mat_t a, const fmpz_mat_t b, Senses senses) {
    Segments s = {a, b, segment_new(a, b, 0), segment_new(a, b, 1)};
    segments_align(&s.whole, &s.top);
    const slong last = segment_stations(&s.whole) - 1;
    for (slong station = 0; station <= last; station++) {
        const Sense own = !station ? senses.first : station == last ? senses.last : senses.between;
        const bool all_strict = own == SENSE_STRICT && senses.between == SENSE_STRICT;
        if (station % 2 || all_strict || !has_singular_point(&s, station))
            push(horizon, station_heights(&s, station, own));
        else add_singular_station(horizon, &s, station, own, senses.between);
    }
    segment_clear(&s.whole);
    segment_clear(&s.top);
}
