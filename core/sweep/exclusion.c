/* Every comparison is written so that a NaN proves nothing. */
#include "sweep/exclusion.h"

#include "sweep/remainders.h"

/* The directions of a core of size 2 are cut into arcs u = e_lead + t e_other, with t within HALF of a
 * middle. They are tested side by side: an arc is excluded once its margin is positive. */
enum { ARCS = MOST_ARCS / 2 };
static const double HALF = 1.0 / ARCS;
static const double MIDDLES[ARCS] = {-0.9375, -0.8125, -0.6875, -0.5625, -0.4375, -0.3125, -0.1875, -0.0625,
                                     0.0625,  0.1875,  0.3125,  0.4375,  0.5625,  0.6875,  0.8125,  0.9375};
typedef double Margins[2][ARCS];

INLINED CoreArc arc_at(int lead, int a) {
    return (CoreArc){.lead = lead, .middle = MIDDLES[a], .half = HALF};
}
INLINED double higher(double margin, double other) { return other > margin ? other : margin; }

/* S16a: raises `above` by how far a linear function of u is certainly positive, and `below` likewise. */
INLINED void test_linear(Margins above, Margins below, const double *value, const double *range) {
    for (int lead = 0; lead < 2; lead++) {
        const double base = value[lead], slope = value[1 - lead], growth = range[1 - lead];
        const double least = range[lead] + HALF * (growth + fabs(slope));
        for (int a = 0; a < ARCS; a++) {
            const double middle = base + MIDDLES[a] * slope;
            const double radius = (least + fabs(MIDDLES[a]) * growth) * ROUND_UP;
            above[lead][a] = higher(above[lead][a], middle - radius);
            below[lead][a] = higher(below[lead][a], -middle - radius);
        }
    }
}

INLINED void test_form(Margins margins, const Taylor *p, int signs) {
    const double above = signs & SIGN_POSITIVE ? 0 : 1, below = signs & SIGN_NEGATIVE ? 0 : -1;
#pragma GCC unroll 2
    for (int lead = 0; lead < 2; lead++)
        for (int a = 0; a < ARCS; a++) {
            double value, range;
            enclose_form(&value, &range, p, arc_at(lead, a));
            margins[lead][a] = higher(margins[lead][a], higher(above * value, below * value) - range);
        }
}

INLINED bool all_positive(Margins margins) {
    slong positive = 0;
    for (int lead = 0; lead < 2; lead++)
        for (int a = 0; a < ARCS; a++) positive += margins[lead][a] > 0;
    return positive == (slong)2 * ARCS;
}

/* Neither u nor -u is a point if one condition is positive there and another is negative. */
INLINED void test_sides(Margins margins, const Model *model, const TaylorPart *part) {
    SideRow rows[MAX_SWEEP_LINEAR + 1];
    Margins above = {{0}}, below = {{0}};
    model_sides(rows, model, part);
    for (slong s = 0; s < model->frame->query->side_count; s++)
        test_linear(above, below, rows[s].value, rows[s].range);
    for (int lead = 0; lead < 2; lead++)
        for (int a = 0; a < ARCS; a++)
            if (above[lead][a] > 0 && below[lead][a] > 0) margins[lead][a] = 1;
}

/* The margins start at 0. */
static bool plane_excludes(Margins margins, const Model *model, const Box *box) {
    const Query *query = model->frame->query;
    TaylorPart part;
    Taylor taylor;
    if (!restrict_to(&part, model, box)) return false;
    schur_on(&taylor, model, &part);
    for (int row = 0; row < 2; row++)
        test_linear(margins, margins, (const double[]){taylor.value[row], taylor.value[row + 1]},
                    (const double[]){taylor.range[row], taylor.range[row + 1]});
    for (slong i = 0; i < query->count; i++) {
        if (all_positive(margins)) return true;
        form_on(&taylor, model, &part, i);
        test_form(margins, &taylor, query->forms[i].signs);
    }
    if (query->side_count > 1) test_sides(margins, model, &part);
    return all_positive(margins);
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
    Margins margins = {{0}};
    return plane_excludes(margins, model, box);
}

slong THIS_WIDTH(model_open_arcs)(CoreArc *arcs, const Model *model, const Box *box) {
    Margins margins = {{0}};
    plane_excludes(margins, model, box);
    slong count = 0;
    for (int lead = 0; lead < 2; lead++)
        for (int a = 0; a < ARCS; a++)
            if (!(margins[lead][a] > 0)) arcs[count++] = arc_at(lead, a);
    return count;
}
