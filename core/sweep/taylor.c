/* Every comparison is written so that a NaN proves nothing. The size of the core is passed as a constant
 * to inlined functions, as a small system spends most of its time here. */
#include "sweep/taylor.h"

#include <math.h>

#include "floating/lanes.h"
#include "floating/rounding.h"

INLINED bool restrict_to(Part *part, const Model *model, const Box *box, const slong core) {
    const Frame *frame = model->frame;
    double reach[MAX_SWEEP_FORMS], share = 0, by_axes = 0;
    part->box = box;
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        part->offset[k] = (box->low[i] + box->high[i]) / 2 - frame->centre[i];
        part->radius[k] = (box->high[i] - box->low[i]) / 2 + 3 * ROUNDOFF;
        reach[k] = fabs(part->offset[k]) + part->radius[k];
        if (reach[k] > share * frame->radius[i]) share = reach[k] / frame->radius[i];
        by_axes += reach[k] * model->outer_norm[i];
    }
    part->rho =
        ((by_axes < share * model->rho ? by_axes : share * model->rho) + model->outer_noise) * ROUND_UP;
    if (!(part->rho < 0.95)) return false;
    const double inverse = 1 / (1 - part->rho);
    part->excess = part->rho * inverse;
    for (slong r = 0; r < core; r++) {
        double square = 0, spread = 0;
        for (slong k = 0; k < frame->axis_count; k++) {
            double row = 0;
            for (slong l = 0; l < frame->axis_count; l++)
                row += reach[l] * model->overlap[frame->axes[k]][frame->axes[l]][r];
            square += reach[k] * row;
            spread += reach[k] * model->length[frame->axes[k]][r];
        }
        part->coupling[r] = sqrt(square) * ROUND_UP + model->coupling_noise;
        part->outer[r] = part->coupling[r] * inverse;
        part->spread[r] = spread;
    }
    return true;
}

/* Stores the entry (r, s) of a symmetric expansion whose slopes are in place. */
INLINED void finish_entry(Taylor *taylor, const Model *model, const Part *part, slong r, slong s,
                          double value, double error) {
    double range = error = (error + model->frame->noise) * ROUND_UP;
    for (slong k = 0; k < model->frame->axis_count; k++)
        range += part->radius[k] * fabs(taylor->slope[k][r][s]);
    taylor->value[r][s] = taylor->value[s][r] = value;
    taylor->error[r][s] = taylor->error[s][r] = error;
    taylor->range[r][s] = taylor->range[s][r] = range * ROUND_UP;
}

/* S = core block - B^T R^-1 B. Rounding is relative to the sizes of the terms, which may cancel: `size`
 * sums those of the core block, and the spreads bound those of the bends. */
INLINED void schur_entry(Taylor *taylor, const Model *model, const Part *part, slong r, slong s) {
    const Frame *frame = model->frame;
    double value = r == s ? frame->lambda[r] : 0, size = fabs(value);
    double error = part->coupling[r] * part->coupling[s] * part->excess +
                   model->coupling_noise * (part->coupling[r] + part->coupling[s]) +
                   model->dot_slack * part->spread[r] * part->spread[s];
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        double turn = 0, curve = 0;
        for (slong l = 0; l < frame->axis_count; l++) {
            const double bend = model->bend[i][frame->axes[l]][r][s] + model->bend[i][frame->axes[l]][s][r];
            turn += part->offset[l] * bend;
            curve += part->radius[l] * fabs(bend);
        }
        error += part->radius[k] * curve / 2;
        taylor->slope[k][r][s] = model->inner[i][r][s] - turn;
        value += part->offset[k] * (model->inner[i][r][s] - turn / 2);
        size += (fabs(part->offset[k]) + part->radius[k]) * fabs(model->inner[i][r][s]);
    }
    finish_entry(taylor, model, part, r, s, value, error + SUM_SLACK * size);
}

/* P(u, y) = core block + 2 a . y + outer block on y, with y = -R^-1 B u. */
INLINED void form_entry(Taylor *taylor, const Model *model, const Part *part, slong form, slong r, slong s) {
    const Frame *frame = model->frame;
    const double *length = model->length[form];
    double value = model->inner[form][r][s];
    const double rounding = SUM_SLACK * fabs(value) +
                            model->dot_slack * (length[r] * part->spread[s] + length[s] * part->spread[r]);
    const double error = (length[r] * part->coupling[s] + length[s] * part->coupling[r]) * part->excess +
                         (model->outer_norm[form] + model->outer_noise) * part->outer[r] * part->outer[s] +
                         model->blur[form][r] + model->blur[form][s] +
                         model->coupling_noise * (part->coupling[r] + part->coupling[s]);
    for (slong k = 0; k < frame->axis_count; k++) {
        taylor->slope[k][r][s] =
            -(model->bend[form][frame->axes[k]][r][s] + model->bend[form][frame->axes[k]][s][r]);
        value += part->offset[k] * taylor->slope[k][r][s];
    }
    finish_entry(taylor, model, part, r, s, value, error + rounding);
}

bool model_restrict(Part *part, const Model *model, const Box *box) {
    return model->core == 1 ? restrict_to(part, model, box, 1) : restrict_to(part, model, box, 2);
}

void model_schur(Taylor *taylor, const Model *model, const Part *part) {
    schur_entry(taylor, model, part, 0, 0);
    if (model->core == 1) return;
    schur_entry(taylor, model, part, 0, 1);
    schur_entry(taylor, model, part, 1, 1);
}

void model_form(Taylor *taylor, const Model *model, const Part *part, slong form) {
    form_entry(taylor, model, part, form, 0, 0);
    if (model->core == 1) return;
    form_entry(taylor, model, part, form, 0, 1);
    form_entry(taylor, model, part, form, 1, 1);
}

/* A side condition on the vector (u, y(u)) is sum u_r (value[r], give or take range[r]). */
typedef struct {
    double value[MAX_CORE], range[MAX_CORE];
} SideRow;

static void enclose_sides(SideRow *rows, const Model *model, const Part *part) {
    const Query *query = model->frame->query;
    const Box *box = part->box;
    for (slong s = 0; s < query->side_count; s++) {
        rows[s] = (SideRow){0};
        for (slong i = 0; i <= query->weights; i++) {
            const SideVector *vector = &model->sides[s][i];
            const double weight = i < query->weights ? (box->low[i] + box->high[i]) / 2 : 1;
            const double spread = (i < query->weights ? (box->high[i] - box->low[i]) / 2 : 0) + SUM_SLACK;
            for (slong r = 0; r < model->core; r++) {
                rows[s].value[r] += weight * vector->inner[r];
                rows[s].range[r] +=
                    (fabs(weight) + spread) * (vector->length * part->outer[r] + vector->noise) +
                    spread * fabs(vector->inner[r]);
            }
        }
    }
}

int model_multiplicity(const Model *model, const Part *part, Arc arc) {
    const slong count = model->frame->query->side_count;
    SideRow rows[MAX_SWEEP_LINEAR + 1];
    int signs[MAX_SWEEP_LINEAR + 1];
    enclose_sides(rows, model, part);
    const int lead = arc.lead, other = 1 - lead;
    for (slong s = 0; s < count; s++) {
        const double *value = rows[s].value, *range = rows[s].range;
        const double radius =
            range[lead] + (fabs(arc.middle) + arc.half) * range[other] + arc.half * fabs(value[other]);
        signs[s] = possible_signs(value[lead] + arc.middle * value[other], radius * ROUND_UP);
    }
    return side_multiplicity(signs, count);
}

/* Encloses a form of u on an arc. Each entry's range holds SUM_SLACK times its value, for the rounding here.
 */
INLINED void enclose_form(double *value, double *range, const Taylor *p, Arc arc) {
    const int lead = arc.lead, other = 1 - lead;
    const double reach = fabs(arc.middle) + arc.half,
                 slope = p->value[0][1] + arc.middle * p->value[other][other];
    *value = p->value[lead][lead] + arc.middle * (p->value[0][1] + slope);
    *range = (p->range[lead][lead] + reach * (2 * p->range[0][1] + reach * p->range[other][other]) +
              arc.half * (2 * fabs(slope) + arc.half * fabs(p->value[other][other]))) *
             ROUND_UP;
}

int model_signs(const Model *model, const Part *part, Arc arc, slong form) {
    Taylor taylor;
    model_form(&taylor, model, part, form);
    double value = taylor.value[0][0], range = taylor.range[0][0];
    if (model->core == 2) enclose_form(&value, &range, &taylor, arc);
    return possible_signs(value, range);
}

INLINED bool violates(double value, double range, int signs) {
    return (value > range && !(signs & SIGN_POSITIVE)) || (-value > range && !(signs & SIGN_NEGATIVE));
}

/* The directions of a core of size 2 are cut into arcs u = e_lead + t e_other, with t within HALF of a
 * middle. They are tested side by side: an arc is excluded once its margin is positive. */
enum { ARCS = MOST_ARCS / 2 };
static const double HALF = 1.0 / ARCS;
static const double MIDDLES[ARCS] = {-0.9375, -0.8125, -0.6875, -0.5625, -0.4375, -0.3125, -0.1875, -0.0625,
                                     0.0625,  0.1875,  0.3125,  0.4375,  0.5625,  0.6875,  0.8125,  0.9375};
typedef double Margins[2][ARCS];

INLINED double higher(double margin, double other) { return other > margin ? other : margin; }

/* Raises `above` by how far a linear function of u is certainly positive, and `below` likewise. */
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
            enclose_form(&value, &range, p, (Arc){lead, MIDDLES[a], HALF});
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
INLINED void test_sides(Margins margins, const Model *model, const Part *part) {
    SideRow rows[MAX_SWEEP_LINEAR + 1];
    Margins above = {{0}}, below = {{0}};
    enclose_sides(rows, model, part);
    for (slong s = 0; s < model->frame->query->side_count; s++)
        test_linear(above, below, rows[s].value, rows[s].range);
    for (int lead = 0; lead < 2; lead++)
        for (int a = 0; a < ARCS; a++)
            if (above[lead][a] > 0 && below[lead][a] > 0) margins[lead][a] = 1;
}

/* The margins start at 0. */
VECTORISED static bool plane_excludes(Margins margins, const Model *model, const Box *box) {
    const Query *query = model->frame->query;
    Part part;
    Taylor taylor;
    if (!restrict_to(&part, model, box, 2)) return false;
    for (slong entry = 0; entry < 3; entry++) schur_entry(&taylor, model, &part, entry / 2, entry > 0);
    for (int row = 0; row < 2; row++) test_linear(margins, margins, taylor.value[row], taylor.range[row]);
    for (slong i = 0; i < query->count; i++) {
        if (all_positive(margins)) return true;
        for (slong entry = 0; entry < 3; entry++) form_entry(&taylor, model, &part, i, entry / 2, entry > 0);
        test_form(margins, &taylor, query->forms[i].signs);
    }
    if (query->side_count > 1) test_sides(margins, model, &part);
    return all_positive(margins);
}

VECTORISED static bool line_excludes(const Model *model, const Box *box) {
    const Query *query = model->frame->query;
    Part part;
    Taylor taylor;
    if (!restrict_to(&part, model, box, 1)) return false;
    schur_entry(&taylor, model, &part, 0, 0);
    if (violates(taylor.value[0][0], taylor.range[0][0], SIGN_ZERO)) return true;
    for (slong i = 0; i < query->count; i++) {
        form_entry(&taylor, model, &part, i, 0, 0);
        if (violates(taylor.value[0][0], taylor.range[0][0], query->forms[i].signs)) return true;
    }
    return query->side_count > 1 && model_multiplicity(model, &part, (Arc){0}) == 0;
}

bool model_excludes(const Model *model, const Box *box) {
    if (model->core == 1) return line_excludes(model, box);
    Margins margins = {{0}};
    return plane_excludes(margins, model, box);
}

slong model_open_arcs(Arc *arcs, const Model *model, const Box *box) {
    Margins margins = {{0}};
    plane_excludes(margins, model, box);
    slong count = 0;
    for (int lead = 0; lead < 2; lead++)
        for (int a = 0; a < ARCS; a++)
            if (!(margins[lead][a] > 0)) arcs[count++] = (Arc){lead, MIDDLES[a], HALF};
    return count;
}
