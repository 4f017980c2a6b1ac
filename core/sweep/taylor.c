/* Every comparison is written so that a NaN proves nothing. */
#include "sweep/taylor.h"

#include <math.h>

#include "floating/lanes.h"
#include "floating/rounding.h"

/* Entry (r, s) is x_r y_s + x_s y_r, for two ByColumn. */
#define SYM(x, y) ((x).r * (y).s + (x).s * (y).r)

INLINED double lesser_bound(double a, double b) { return a < b ? a : b; }

/* sum += factor |m|. */
INLINED void add_size(CoreMatrix *sum, double factor, const CoreMatrix *m) {
    typedef int64_t Bits __attribute__((vector_size(sizeof(CoreMatrix))));
    *sum += factor * (CoreMatrix)((Bits)*m & INT64_MAX);
}

/* S11. */
INLINED bool restrict_to(TaylorPart *part, const Model *model, const Box *box) {
    const Frame *frame = model->frame;
    double reach[MAX_SWEEP_FORMS], fraction = 0, e_terms = 0;
    part->box = box;
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        part->offset[k] = (box->low[i] + box->high[i]) / 2 - frame->centre[i];
        part->radius[k] = (box->high[i] - box->low[i]) / 2 + 3 * ROUNDOFF;
        reach[k] = fabs(part->offset[k]) + part->radius[k];
        fraction = larger_bound(fraction, reach[k] / frame->radius[i]);
        e_terms += reach[k] * model->forms[i].outer_norm;
    }
    const double rho = (lesser_bound(e_terms, fraction * model->rho) + model->outer_error) * ROUND_UP;
    if (!(rho < 0.95)) return false;
    const double inverse = 1 / (1 - rho);
    part->fraction = fraction;
    part->e_terms = e_terms;
    part->inverse_less_j = rho * inverse;
    CoreMatrix b_terms = {0}, ejb_terms = {0};
    for (slong k = 0; k < frame->axis_count; k++) {
        b_terms += reach[k] * model->forms[frame->axes[k]].a_norm.s;
        ejb_terms += reach[k] * model->forms[frame->axes[k]].eja_norm.s;
    }
    double b_norm[MAX_CORE] = {0}, ejb_norm[MAX_CORE] = {0};
    for (slong r = 0; r < model->core; r++) {
        double square = 0;
        for (slong k = 0; k < frame->axis_count; k++) {
            double row = 0;
            for (slong l = 0; l < k; l++) row += reach[l] * fabs(model->gram[r][k][l]);
            square += reach[k] * (2 * row + reach[k] * model->gram[r][k][k]);
        }
        b_norm[r] = lesser_bound(sqrt(square), fraction * model->b_norm[r]) * ROUND_UP + model->column_error;
        const double by_terms = fraction * ejb_terms[r]          /* E J b */
                                + model->outer_error * b_norm[r] /* N J b' */
                                + rho * model->column_error;     /* E J e */
        ejb_norm[r] = lesser_bound(rho * b_norm[r], by_terms);
    }
    by_column(&part->b_norm, b_norm);
    by_column(&part->ejb_norm, ejb_norm);
    by_column(&part->b_terms, (const double[]){b_terms[0], b_terms[1]});
    part->z_norm = (ByColumn){part->b_norm.r * inverse, part->b_norm.s * inverse};
    part->v_norm = (ByColumn){part->ejb_norm.r * inverse, part->ejb_norm.s * inverse};
    const double from_n = model->outer_error * inverse, from_e = model->column_error * inverse;
    part->dz_outer = (ByColumn){part->z_norm.r * from_n, part->z_norm.s * from_n};
    part->dz_norm = (ByColumn){part->dz_outer.r + from_e, part->dz_outer.s + from_e};
    return true;
}

/* S14: expands a polynomial about the part's centre. `error` starts as the bound of S12 or S13. */
INLINED void recentre(Taylor *taylor, const ModelPolynomial *q, const Model *model, const TaylorPart *part) {
    const slong axes = model->frame->axis_count;
    CoreMatrix value = q->value, error = taylor->error, range = {0};
    for (slong k = 0; k < axes; k++) {
        CoreMatrix change = {0}, curve = {0};
        for (slong l = 0; l < axes; l++) {
            change += part->offset[l] * q->curve[k][l];
            add_size(&curve, part->radius[l], &q->curve[k][l]);
        }
        taylor->slope[k] = q->slope[k] + change;
        value += part->offset[k] * (q->slope[k] + change * 0.5);
        error += part->radius[k] * 0.5 * curve;
        add_size(&range, part->radius[k], &taylor->slope[k]);
    }
    taylor->value = value;
    taylor->error = error * ROUND_UP;
    taylor->range = (taylor->error + range) * ROUND_UP;
}

INLINED void schur_on(Taylor *taylor, const Model *model, const TaylorPart *p) {
    CoreMatrix error = 0.5 * SYM(p->ejb_norm, p->z_norm);       /* S12a: ((E + N) J b') . z' */
    error += model->column_error * (p->b_norm.r + p->b_norm.s); /* S12b: e . J b' + b . J e */
    error += model->frame->entry_error;                         /* S12c: the core block */
    error += model->dot_rounding * p->b_terms.r * p->b_terms.s; /* S12d: rounding of b . J b */
    add_size(&error, SUM_SLACK, &model->schur.value);           /* S12e: rounding of lambda */
    for (slong k = 0; k < model->frame->axis_count; k++)        /* S12f: rounding of d_k G_k */
        add_size(&error, SUM_SLACK * (fabs(p->offset[k]) + p->radius[k]), &model->schur.slope[k]);
    taylor->error = error;
    recentre(taylor, &model->schur, model, p);
}

/* A true form is G' - 2 a' . z' + z' . A' z'. Terms (a) to (c) are those of an order above 2, (d) to (j) are
 * what the primes add, and (k) to (m) are the rounding of the polynomial. */
INLINED void form_on(Taylor *taylor, const Model *model, const TaylorPart *p, slong index) {
    const FormModel *f = model->forms + index;
    const double column_error = model->column_error, rounding = model->dot_rounding;
    CoreMatrix error = p->fraction * SYM(f->eja_norm, p->v_norm);            /* S13a: (E J a) . v */
    error += p->fraction * SYM(f->ajb_norm, p->v_norm);                      /* S13b: (A J b) . v */
    error += f->outer_norm * p->v_norm.r * p->v_norm.s;                      /* S13c: v . A v */
    error += model->frame->entry_error;                                      /* S13d: G' - G */
    error += column_error * (p->z_norm.r + p->z_norm.s);                     /* S13e: (a' - a) . z' */
    error += f->a_dot_error.r + f->a_dot_error.s;                            /* S13f: a . J e */
    error += column_error * p->inverse_less_j * (f->a_norm.r + f->a_norm.s); /* S13g: a . (R'^-1 - J) e */
    error += SYM(f->a_norm, p->dz_outer);                                    /* S13h: a . R'^-1 N z */
    error += model->outer_error * p->z_norm.r * p->z_norm.s;                 /* S13i: z' . (A' - A) z' */
    error += f->outer_norm * SYM(p->dz_norm, p->z_norm);                     /* S13j: (z' - z) . A z */
    error += rounding * (1 + p->e_terms) * SYM(f->a_norm, p->b_terms);       /* S13k: a . (J - J E J) b */
    error += rounding * f->outer_norm * p->b_terms.r * p->b_terms.s;         /* S13l: (J b) . A J b */
    add_size(&error, SUM_SLACK, &f->taylor.value);                           /* S13m: G */
    taylor->error = error;
    recentre(taylor, &f->taylor, model, p);
}

bool model_restrict(TaylorPart *part, const Model *model, const Box *box) {
    return restrict_to(part, model, box);
}

void model_schur(Taylor *taylor, const Model *model, const TaylorPart *part) {
    schur_on(taylor, model, part);
}

void model_form(Taylor *taylor, const Model *model, const TaylorPart *part, slong form) {
    form_on(taylor, model, part, form);
}

/* S15: a side condition on the vector x(u) is sum u_r (value[r], give or take range[r]). */
typedef struct {
    double value[MAX_CORE], range[MAX_CORE];
} SideRow;

static void enclose_sides(SideRow *rows, const Model *model, const TaylorPart *part) {
    const Query *query = model->frame->query;
    const Box *box = part->box;
    for (slong s = 0; s < query->side_count; s++) {
        rows[s] = (SideRow){0};
        for (slong i = 0; i <= query->weights; i++) {
            const SideVector *vector = &model->sides[s][i];
            const double weight = i < query->weights ? (box->low[i] + box->high[i]) / 2 : 1;
            const double radius = (i < query->weights ? (box->high[i] - box->low[i]) / 2 : 0) + SUM_SLACK;
            for (slong r = 0; r < model->core; r++) {
                rows[s].value[r] += weight * vector->inner[r];
                rows[s].range[r] +=
                    (fabs(weight) + radius) * (vector->outer_norm * part->z_norm.s[r] + vector->entry_error) +
                    radius * fabs(vector->inner[r]);
            }
        }
    }
}

int model_multiplicity(const Model *model, const TaylorPart *part, CoreArc arc) {
    const slong count = model->frame->query->side_count;
    SideRow rows[MAX_SWEEP_LINEAR + 1];
    int signs[MAX_SWEEP_LINEAR + 1];
    enclose_sides(rows, model, part);
    const int lead = arc.lead, other = 1 - lead;
    for (slong s = 0; s < count; s++) {
        const double *value = rows[s].value, *range = rows[s].range;
        const double radius = range[lead] + (fabs(arc.middle) + arc.half) * range[other] +
                              arc.half * fabs(value[other]); /* S16a */
        signs[s] = possible_signs(value[lead] + arc.middle * value[other], radius * ROUND_UP);
    }
    return side_multiplicity(signs, count);
}

/* S16b: encloses a form of u on an arc. What S14 has to spare covers the rounding here. */
INLINED void enclose_form(double *value, double *range, const Taylor *p, CoreArc arc) {
    const int lead = arc.lead, other = 1 - lead;
    const double reach = fabs(arc.middle) + arc.half, slope = p->value[1] + arc.middle * p->value[2 * other];
    *value = p->value[2 * lead] + arc.middle * (p->value[1] + slope);
    *range = (p->range[2 * lead] + reach * (2 * p->range[1] + reach * p->range[2 * other]) +
              arc.half * (2 * fabs(slope) + arc.half * fabs(p->value[2 * other]))) *
             ROUND_UP;
}

int model_signs(const Model *model, const TaylorPart *part, CoreArc arc, slong form) {
    Taylor taylor;
    model_form(&taylor, model, part, form);
    double value = taylor.value[0], range = taylor.range[0];
    if (model->core == 2) enclose_form(&value, &range, &taylor, arc);
    return possible_signs(value, range);
}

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

VECTORISED static bool line_excludes(const Model *model, const Box *box) {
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

bool model_excludes(const Model *model, const Box *box) {
    if (model->core == 1) return line_excludes(model, box);
    Margins margins = {{0}};
    return plane_excludes(margins, model, box);
}

slong model_open_arcs(CoreArc *arcs, const Model *model, const Box *box) {
    Margins margins = {{0}};
    plane_excludes(margins, model, box);
    slong count = 0;
    for (int lead = 0; lead < 2; lead++)
        for (int a = 0; a < ARCS; a++)
            if (!(margins[lead][a] > 0)) arcs[count++] = arc_at(lead, a);
    return count;
}
