/* Every comparison is written so that a NaN proves nothing. */
#include "sweep/exclusion.h"

#include "sweep/remainders.h"

/* The directions of a core of size 2 are cut into arcs u = e_lead + t e_other, with t within HALF of a
 * middle. They are tested side by side, a vector of them at a time. */
enum { ARCS = MOST_ARCS / 2, VECTORS = MOST_ARCS / LANES };
static const double HALF = 1.0 / ARCS;
static const double MIDDLES[ARCS] = {-0.9375, -0.8125, -0.6875, -0.5625, -0.4375, -0.3125, -0.1875, -0.0625,
                                     0.0625,  0.1875,  0.3125,  0.4375,  0.5625,  0.6875,  0.8125,  0.9375};

typedef long long Flags __attribute__((vector_size(sizeof(Lanes))));

typedef struct {
    Flags excluded[VECTORS];
    unsigned open; /* a bit for each vector that has an arc left */
} Arcs;

INLINED int lead_of(int vector) { return vector * LANES >= ARCS; }
INLINED Lanes middles_of(int vector) { return *(const Lanes *)(MIDDLES + (unsigned)vector * LANES % ARCS); }

INLINED void exclude(Arcs *arcs, int vector, Flags flags) {
    flags = arcs->excluded[vector] |= flags;
    long long all = 1;
#pragma GCC unroll 8
    for (int i = 0; i < LANES; i++) all &= flags[i];
    arcs->open &= ~((unsigned)all << vector);
}

/* Where a polynomial has a sign that is not allowed. */
INLINED Flags has_other_sign(const Taylor *p, const TaylorPart *part, slong axes, ArcPolynomial f, int vector,
                             int signs) {
    const double above = signs & SIGN_POSITIVE ? 0 : 1, below = signs & SIGN_NEGATIVE ? 0 : -1;
    Lanes value, range;
    enclose_on_arcs(&value, &range, p, part, axes, f, middles_of(vector), HALF);
    return (above * value > range) | (below * value > range);
}

/* S16a. Neither u nor -u is a point if one condition is positive there and another is negative. */
INLINED void test_sides(Arcs *arcs, const Model *model, const TaylorPart *part) {
    SideRow rows[MAX_SWEEP_LINEAR + 1];
    model_sides(rows, model, part);
    for (int vector = 0; vector < VECTORS; vector++) {
        const int lead = lead_of(vector), other = 1 - lead;
        const Lanes t = middles_of(vector);
        Flags above = {0}, below = {0};
        for (const SideRow *row = rows; row < rows + model->frame->query->side_count; row++) {
            const Lanes value = row->value[lead] + t * row->value[other];
            const Lanes range =
                row->range[lead] + (lanes_abs(t) + HALF) * row->range[other] + HALF * fabs(row->value[other]);
            above |= value > range * ROUND_UP;
            below |= -value > range * ROUND_UP;
        }
        exclude(arcs, vector, above & below);
    }
}

static void test_plane(Arcs *arcs, const Model *model, const Box *box) {
    const Query *query = model->frame->query;
    const slong axes = model->frame->axis_count;
    TaylorPart part;
    Taylor taylor;
    *arcs = (Arcs){.open = (1U << VECTORS) - 1};
    if (!restrict_to(&part, model, box)) return;
    schur_on(&taylor, model, &part);
#pragma GCC unroll 16
    for (int v = 0; v < VECTORS; v++)
        exclude(arcs, v,
                has_other_sign(&taylor, &part, axes, row_on_arcs(lead_of(v), 0), v, SIGN_ZERO) |
                    has_other_sign(&taylor, &part, axes, row_on_arcs(lead_of(v), 1), v, SIGN_ZERO));
    for (slong i = 0; arcs->open && i < query->count; i++) {
        const int signs = query->forms[i].signs;
        if (signs == SIGNS_ANY) continue;
        form_on(&taylor, model, &part, i);
        for (unsigned left = arcs->open; left; left &= left - 1) {
            const int v = __builtin_ctz(left);
            exclude(arcs, v, has_other_sign(&taylor, &part, axes, form_on_arcs(lead_of(v)), v, signs));
        }
    }
    if (arcs->open && query->side_count > 1) test_sides(arcs, model, &part);
}

static bool line_excludes(const Model *model, const Box *box) {
    const Query *query = model->frame->query;
    TaylorPart part;
    Taylor taylor;
    if (!restrict_to(&part, model, box)) return false;
    schur_on(&taylor, model, &part);
    if (!(possible_signs(taylor.value[0], taylor.range[0]) & SIGN_ZERO)) return true;
    for (slong i = 0; i < query->count; i++) {
        form_on(&taylor, model, &part, i);
        if (!(possible_signs(taylor.value[0], taylor.range[0]) & query->forms[i].signs)) return true;
    }
    return query->side_count > 1 && model_multiplicity(model, &part, (CoreArc){0}) == 0;
}

bool THIS_WIDTH(model_excludes)(const Model *model, const Box *box) {
    if (model->core == 1) return line_excludes(model, box);
    Arcs arcs;
    test_plane(&arcs, model, box);
    return !arcs.open;
}

slong THIS_WIDTH(model_open_arcs)(CoreArc *open, const Model *model, const Box *box) {
    Arcs arcs;
    test_plane(&arcs, model, box);
    slong count = 0;
    for (int a = 0; a < MOST_ARCS; a++)
        if (!arcs.excluded[a / LANES][a % LANES])
            open[count++] = (CoreArc){.lead = a / ARCS, .middle = MIDDLES[a % ARCS], .half = HALF};
    return count;
}
