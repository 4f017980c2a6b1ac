/* Edges as polylines, bisected until they fit. */
#include <math.h>

#include "draw/arc.h"
#include "draw/drawing.h"

enum { FIRST_PIECES = 12, DEEPEST_BISECTION = 40 };

/* A point of an edge, which runs from share 0 to share 1. */
typedef struct {
    double share, at[3];
} EdgePoint;

typedef struct {
    const Drawing *drawing;
    DrawnCell *edge;
    bool on_sphere, straight;
    EdgePoint ends[2];
    EdgeArc arc;      /* unless it is straight */
    double low, high; /* the part of the arc's parameter that is drawn; on the sphere, the arctangents */
} EdgeTrace;

static double dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/* The parameter slows down at both ends, where a curve may turn like a square root. */
static bool locate(EdgePoint *point, const EdgeTrace *trace, double share) {
    point->share = share;
    if (trace->straight) {
        for (int i = 0; i < 3; i++)
            point->at[i] = (1 - share) * trace->ends[0].at[i] + share * trace->ends[1].at[i];
        const double length = sqrt(dot(point->at, point->at));
        for (int i = 0; i < 3; i++) point->at[i] /= length;
        return length > 0;
    }
    const double eased = share * share * (3 - 2 * share),
                 value = (1 - eased) * trace->low + eased * trace->high;
    return arc_position(point->at, &trace->arc, trace->on_sphere ? tan(value) : value);
}

static double distance_to_chord(const EdgePoint *point, const EdgePoint *from, const EdgePoint *to) {
    double chord[3], offset[3];
    for (int i = 0; i < 3; i++) {
        chord[i] = to->at[i] - from->at[i];
        offset[i] = point->at[i] - from->at[i];
    }
    const double along = fmin(fmax(dot(offset, chord) / dot(chord, chord), 0), 1);
    for (int i = 0; i < 3; i++) offset[i] -= along * chord[i];
    return sqrt(dot(offset, offset));
}

/* A piece fits if it is nearly flat, or far from the window. Its middle tells how flat it is only if that is
 * not next to an end, so a lopsided piece counts as bent by a part of its length. */
static bool fits(const EdgeTrace *trace, const EdgePoint *from, const EdgePoint *middle,
                 const EdgePoint *to) {
    const Window *window = &trace->drawing->window;
    const double before = distance_to_chord(middle, from, from), after = distance_to_chord(middle, to, to);
    const double lopsided = fmax(before, after) > 8 * fmin(before, after) ? fmax(before, after) / 4 : 0;
    const double bend = 2 * fmax(distance_to_chord(middle, from, to), lopsided);
    for (int i = 0; !trace->on_sphere && i < trace->drawing->cellulation.position.dimension; i++)
        if (fmin(from->at[i], to->at[i]) - 2 * bend > window->high[i] ||
            fmax(from->at[i], to->at[i]) + 2 * bend < window->low[i])
            return true;
    /* Below the spacing of doubles, bisection finds only noise. */
    return !(bend > fmax(window->tolerance, 1e-14 * sqrt(dot(middle->at, middle->at))));
}

static void append(DrawnCell *cell, const double *at) {
    slong count = 3 * cell->point_count++;
    for (int i = 0; i < 3; i++) *PUSH(cell->points, count) = at[i];
}

/* Appends the points after `from`, up to `to`. */
static void bisect(const EdgeTrace *trace, const EdgePoint *from, const EdgePoint *to, int depth) {
    EdgePoint middle;
    if (trace->drawing->window.tolerance > 0 && depth < DEEPEST_BISECTION &&
        locate(&middle, trace, (from->share + to->share) / 2) && !fits(trace, from, &middle, to)) {
        bisect(trace, from, &middle, depth + 1);
        bisect(trace, &middle, to, depth + 1);
    } else {
        append(trace->edge, to->at);
    }
}

/* A bound on x, y and z in the window. The frame is a shear, whose inverse has entries of the same sizes. */
static double window_reach(const Drawing *d) {
    const fmpz_mat_struct *frame = d->cellulation.position.frame;
    double size = 0;
    for (int i = 0; i < 3; i++) size = fmax(size, fmax(fabs(d->window.low[i]), fabs(d->window.high[i])));
    return ldexp(size, (int)FLINT_ABS(fmpz_mat_max_bits(frame)));
}

static void choose_range(EdgeTrace *trace) {
    const EdgeArc *arc = &trace->arc;
    const double reach = 1 + window_reach(trace->drawing);
    if (trace->on_sphere) {
        trace->low = atan(arc->low);
        trace->high = atan(arc->high);
    } else {
        trace->low = isinf(arc->low) ? fmin(-reach, 2 * arc->high - reach) : arc->low;
        trace->high = isinf(arc->high) ? fmax(reach, 2 * arc->low + reach) : arc->high;
    }
}

static void trace_edge(Drawing *d, DrawnCell *edge) {
    EdgeTrace trace = {.drawing = d, .edge = edge, .on_sphere = d->set.space != SPACE_AFFINE};
    const bool bounded = edge->boundary[0] != NO_VERTEX && edge->boundary[1] != NO_VERTEX;
    trace.straight = bounded && edge_is_straight(&d->cellulation, edge->source);
    if (!trace.straight) {
        slong sources[2];
        for (int end = 0; end < 2; end++)
            sources[end] =
                edge->boundary[end] == NO_VERTEX ? NO_VERTEX : d->cells[edge->boundary[end]].source;
        trace.arc = arc_of(&d->cellulation, edge->source, sources);
        choose_range(&trace);
    }
    EdgePoint points[FIRST_PIECES + 1];
    slong count = 0;
    for (int end = 0; end < 2; end++) {
        if (edge->boundary[end] == NO_VERTEX) continue;
        drawing_trace(d, edge->boundary[end]);
        trace.ends[end].share = end;
        memcpy(trace.ends[end].at, d->cells[edge->boundary[end]].points, sizeof trace.ends[end].at);
    }
    const bool segment = trace.straight && !trace.on_sphere;
    for (int i = 0; i <= FIRST_PIECES; i += segment ? FIRST_PIECES : 1) {
        const int end = i / FIRST_PIECES;
        if (i % FIRST_PIECES == 0 && edge->boundary[end] != NO_VERTEX) points[count++] = trace.ends[end];
        else count += locate(points + count, &trace, (double)i / FIRST_PIECES);
    }
    for (slong i = 0; i < count; i++) {
        if (!i || segment) append(edge, points[i].at);
        else bisect(&trace, points + i - 1, points + i, 0);
    }
}

void drawing_trace(Drawing *d, slong cell) {
    DrawnCell *drawn = d->cells + cell;
    if (drawn->point_count || drawn->dimension > 1) return;
    if (drawn->dimension) {
        trace_edge(d, drawn);
        return;
    }
    double position[3];
    vertex_position(position, &d->cellulation, drawn->source);
    append(drawn, position);
}
