#include "sweep/eigen_crossing.h"

#include <math.h>

#include "floating/rounding.h"
#include "sweep/exclusion.h"
#include "sweep/krawczyk.h"
#include "sweep/newton.h"

/* Beyond LARGEST_RHO the remainders hide what the operator would gain. */
static const double LARGEST_RHO = 0.1;
enum { DEEPEST = 6, MOST_STEPS = 100 };

/* The directions e_lead + t e_other, for t from low to high. */
typedef struct {
    int lead;
    double low, high;
} ArcEnds;

/* The equations are the two rows of S u, and one tight form for each axis but one. */
typedef struct {
    const Frame *frame;
    const Box *box;
    TaylorPart part;
    Taylor schur, forms[MAX_SWEEP_FORMS];
    Box hull;                  /* of the solutions so far; low is above high while there are none */
    ArcEnds spans[MOST_STEPS]; /* together they hold the directions of those solutions */
    int span_count, steps;
} Narrowing;

typedef double EntryFactors[2][2];

/* Equation i is the sum of factors[r][s] times the entries of a Taylor model. Its error is as after S20. */
static void set_equation(LinearSystem *system, slong i, const Taylor *taylor, EntryFactors factors,
                         EntryFactors changes) {
    const slong axes = system->size - 1;
    system->values[i] = system->errors[i] = 0;
    for (slong k = 0; k < axes; k++) system->slopes[i][k] = 0;
    for (int r = 0; r < 2; r++)
        for (int s = 0; s < 2; s++) {
            const double factor = factors[r][s], size = fabs(taylor->value[r + s]) + taylor->range[r + s];
            system->values[i] += factor * taylor->value[r + s];
            system->errors[i] +=
                fabs(factor) * taylor->error[r + s] + changes[r][s] * taylor->range[r + s] + SUM_SLACK * size;
            for (slong k = 0; k < axes; k++) system->slopes[i][k] += factor * taylor->slope[k][r + s];
        }
}

/* The last unknown is t less the arc's middle. `changes` bound how the factors move with it. */
static void linearise(LinearSystem *system, const Narrowing *narrowing, CoreArc arc) {
    const slong axes = narrowing->frame->axis_count;
    const int lead = arc.lead, other = 1 - lead;
    const double t = arc.middle, h = arc.half;
    system->size = axes + 1;
    memcpy(system->radii, narrowing->part.radius, (size_t)axes * sizeof(double));
    system->radii[axes] = h;
    for (int row = 0; row < 2; row++) {
        EntryFactors factors = {{0}}, changes = {{0}};
        factors[row][lead] = 1;
        factors[row][other] = t;
        changes[row][other] = h;
        set_equation(system, row, &narrowing->schur, factors, changes);
        system->slopes[row][axes] = narrowing->schur.value[row + other];
    }
    EntryFactors factors = {{1, t}, {t, 1}}, changes = {{0, h}, {h, 0}};
    factors[other][other] = t * t;
    changes[other][other] = h * (2 * fabs(t) + h);
    for (slong i = 2; i <= axes; i++) {
        const Taylor *form = narrowing->forms + i - 2;
        set_equation(system, i, form, factors, changes);
        system->slopes[i][axes] = 2 * (form->value[1] + t * form->value[2 * other]);
        system->errors[i] += h * h * fabs(form->value[2 * other]);
    }
}

static CoreArc arc_of(ArcEnds span) {
    return (CoreArc){.lead = span.lead,
                     .middle = (span.low + span.high) / 2,
                     .half = (span.high - span.low) / 2 + 8 * ROUNDOFF};
}

/* Encloses the solutions in the box whose direction is in the span. */
typedef struct {
    LinearImage image;
    Box box;
    ArcEnds span;
    bool finite, empty, inside;
} Enclosure;

static void enclose(Enclosure *found, const Narrowing *narrowing, ArcEnds span) {
    const Frame *frame = narrowing->frame;
    const Box *box = narrowing->box;
    const CoreArc arc = arc_of(span);
    LinearSystem system;
    linearise(&system, narrowing, arc);
    krawczyk_image(&found->image, &system);
    found->box = *box;
    found->span = span;
    found->finite = found->inside = true;
    found->empty = false;
    for (slong k = 0; k <= frame->axis_count; k++) {
        const bool is_axis = k < frame->axis_count;
        double *low = is_axis ? found->box.low + frame->axes[k] : &found->span.low;
        double *high = is_axis ? found->box.high + frame->axes[k] : &found->span.high;
        const double least = *low, most = *high;
        krawczyk_place(low, high, (least + most) / 2, &found->image, k);
        found->finite &= isfinite(*high - *low);
        found->empty |= *high < least || *low > most;
        found->inside &= least < *low && *high < most;
    }
}

/* Adds the solutions on a span to the hull. Returns false once narrowing is hopeless. */
static bool gather(Narrowing *narrowing, ArcEnds span, int depth) {
    const Frame *frame = narrowing->frame;
    if (++narrowing->steps > MOST_STEPS) return false;
    Enclosure found;
    enclose(&found, narrowing, span);
    if (!found.finite || found.empty) return found.finite;
    const ArcEnds rest = {span.lead, fmax(span.low, found.span.low), fmin(span.high, found.span.high)};
    const double middle = (rest.low + rest.high) / 2;
    double shrinkage = 0;
    for (slong k = 0; k < frame->axis_count; k++)
        shrinkage = fmax(shrinkage, found.image.radius[k] / frame->radius[frame->axes[k]]);
    if (depth < DEEPEST && shrinkage > 1.0 / 64 && rest.high - rest.low < (span.high - span.low) / 2)
        return gather(narrowing, rest, depth + 1);
    if (depth < DEEPEST && shrinkage > 0.5)
        return gather(narrowing, (ArcEnds){span.lead, rest.low, middle}, depth + 1) &&
               gather(narrowing, (ArcEnds){span.lead, middle, rest.high}, depth + 1);
    narrowing->spans[narrowing->span_count++] = rest;
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        narrowing->hull.low[i] = fmin(narrowing->hull.low[i], found.box.low[i]);
        narrowing->hull.high[i] = fmax(narrowing->hull.high[i], found.box.high[i]);
    }
    return true;
}

/* Whether two spans may share a direction. Across the two leads, t stands for 1 / t. */
static bool spans_meet(ArcEnds a, ArcEnds b) {
    if (a.lead == b.lead) return a.low <= b.high && b.low <= a.high;
    const double products[4] = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
    bool below = false, above = false;
    for (int i = 0; i < 4; i++) {
        below |= products[i] < ROUND_UP;
        above |= products[i] * ROUND_UP > 1;
    }
    return below && above;
}

/* Widens a span to hold another. Fails if it would pass |t| = 2. */
static bool join_spans(ArcEnds *span, ArcEnds other) {
    if (other.lead != span->lead) {
        if (!(other.low > 0.5 || other.high < -0.5)) return false;
        other = (ArcEnds){span->lead, 1 / other.high - 8 * ROUNDOFF, 1 / other.low + 8 * ROUNDOFF};
    }
    span->low = fmin(span->low, other.low);
    span->high = fmax(span->high, other.high);
    return span->low > -2 && span->high < 2;
}

/* Widens the spans, so that a solution is well inside, and joins them until they are disjoint. */
static bool separate_spans(Narrowing *narrowing) {
    ArcEnds *spans = narrowing->spans;
    for (ArcEnds *span = spans; span < spans + narrowing->span_count; span++) {
        const double margin = span->high - span->low + 1e-6;
        span->low -= margin;
        span->high += margin;
    }
    for (int i = 0; i < narrowing->span_count; i++)
        for (int j = 0; j < i; j++) {
            if (!spans_meet(spans[i], spans[j])) continue;
            if (!join_spans(spans + j, spans[i])) return false;
            spans[i] = spans[--narrowing->span_count];
            i = 0; /* the wider span may meet any other */
        }
    return true;
}

/* The sign of the degree is that of S20. The spans are made disjoint, so that no point counts twice. */
static bool count_spans(slong *count, Narrowing *narrowing, const Model *model) {
    bool ok = separate_spans(narrowing);
    for (int i = 0; ok && i < narrowing->span_count; i++) {
        Enclosure found;
        TaylorPart part;
        enclose(&found, narrowing, narrowing->spans[i]);
        ok = found.finite && found.inside && model_restrict(&part, model, &found.box);
        if (!ok) break;
        const int degree =
            krawczyk_degree(&found.image) * parity_sign(model->frame->query->tight + found.span.lead);
        ok = newton_count(count, degree, model, &part, arc_of(found.span));
    }
    return ok;
}

bool crossing_step(slong *count, Box *box, const Model *model) {
    const Frame *frame = model->frame;
    Narrowing narrowing;
    if (!(model->norms.change < LARGEST_RHO) || !model_restrict(&narrowing.part, model, box)) return false;
    narrowing.frame = frame;
    narrowing.box = box;
    narrowing.span_count = narrowing.steps = 0;
    model_schur(&narrowing.schur, model, &narrowing.part);
    for (slong k = 0; k < frame->axis_count; k++) {
        if (k) model_form(narrowing.forms + k - 1, model, &narrowing.part, k - 1);
        narrowing.hull.low[frame->axes[k]] = INFINITY;
        narrowing.hull.high[frame->axes[k]] = -INFINITY;
    }
    CoreArc arcs[MOST_ARCS];
    for (const CoreArc *arc = arcs, *end = arcs + IN_USE(model_open_arcs)(arcs, model, box); arc < end; arc++)
        if (!gather(&narrowing, (ArcEnds){arc->lead, arc->middle - arc->half, arc->middle + arc->half}, 0))
            return false;
    *count = 0;
    if (!narrowing.span_count) return true;
    if (!query_seeks_singular(frame->query) && count_spans(count, &narrowing, model)) return true;
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        const double low = narrowing.hull.low[i], high = narrowing.hull.high[i];
        box_narrow(box, i, low, high, (high - low) / 16 + frame->radius[i] / 64);
    }
    return false;
}
