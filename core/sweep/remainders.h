/* The bounds behind taylor.h. They are inlined into the tests of exclusion.c, which run millions of times. */
#pragma once

#include <math.h>

#include "sweep/taylor_part.h"

/* Entry (r, s) is x_r y_s + x_s y_r, for two ByColumn. */
#define SYM(x, y) ((x).r * (y).s + (x).s * (y).r)

INLINED double lesser_bound(double a, double b) { return a < b ? a : b; }

/* sum += factor |m|. */
INLINED void add_size(CoreMatrix *sum, double factor, const CoreMatrix *m) {
    typedef int64_t Bits __attribute__((vector_size(sizeof(CoreMatrix))));
    *sum += factor * (CoreMatrix)((Bits)*m & INT64_MAX);
}

/* S10e: the norm that goes with a sum of shares. */
INLINED ColumnPair root_of(ColumnPair square) {
    return (ColumnPair){sqrt(square[0]), sqrt(square[1])} * ROUND_UP + UNDERFLOW_SLACK;
}

INLINED void spread_pair(ByColumn *result, ColumnPair pair) {
    by_column(result, (const double[]){pair[0], pair[1]});
}

/* S11. */
INLINED bool restrict_to(TaylorPart *part, const Model *model, const Box *box) {
    const Frame *frame = model->frame;
    double fractions[MAX_SWEEP_FORMS], e_terms = 0;
    ColumnPair b_terms = {0}, b_square = {0}, ekb_square = {0};
    if (!model->is_built) return false;
    part->box = box;
    for (slong k = 0, pair = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        part->offset[k] = (box->low[i] + box->high[i]) / 2 - frame->centre[i];
        part->radius[k] = (box->high[i] - box->low[i]) / 2 + 3 * ROUNDOFF;
        const double reach = fabs(part->offset[k]) + part->radius[k];
        fractions[k] = reach / frame->radius[i];
        part->squares[k] = fractions[k] * fractions[k];
        e_terms += reach * model->norms.forms[i];
        b_terms += reach * (ColumnPair){model->forms[i].a_norm.s[0], model->forms[i].a_norm.s[1]};
        b_square += part->squares[k] * model->b_shares[k];
        for (slong l = 0; l <= k; l++)
            ekb_square += part->squares[k] * part->squares[l] * model->ekb_shares[pair++];
    }
    const double rho = (frame_change_within(frame, &model->norms, fractions) + model->outer_error) * ROUND_UP;
    if (!(rho < 0.95)) return false;
    const double inverse = 1 / (1 - rho);
    part->e_terms = e_terms;
    part->inverse_less_k = rho * inverse;
    const ColumnPair b_norm = root_of(b_square) + model->column_error;
    const ColumnPair by_shares = root_of(ekb_square)           /* E K b */
                                 + model->outer_error * b_norm /* N K b' */
                                 + rho * model->column_error;  /* E K e */
    spread_pair(&part->b_norm, b_norm);
    spread_pair(&part->b_terms, b_terms);
    by_column(&part->ekb_norm, (const double[]){lesser_bound(by_shares[0], rho * b_norm[0]),
                                                lesser_bound(by_shares[1], rho * b_norm[1])});
    part->z_norm = (ByColumn){part->b_norm.r * inverse, part->b_norm.s * inverse};
    part->v_norm = (ByColumn){part->ekb_norm.r * inverse, part->ekb_norm.s * inverse};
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
    CoreMatrix error = 0.5 * SYM(p->ekb_norm, p->z_norm);       /* S12a: ((E + N) K b') . z' */
    error += model->column_error * (p->b_norm.r + p->b_norm.s); /* S12b: e . K b' + b . K e */
    error += model->frame->entry_error;                         /* S12c: the core block */
    error += model->dot_rounding * p->b_terms.r * p->b_terms.s; /* S12d: rounding of b . K b */
    add_size(&error, SUM_SLACK, &model->schur.value);           /* S12e: rounding of lambda */
    for (slong k = 0; k < model->frame->axis_count; k++)        /* S12f: rounding of d_k G_k */
        add_size(&error, SUM_SLACK * (fabs(p->offset[k]) + p->radius[k]), &model->schur.slope[k]);
    taylor->error = error;
    recentre(taylor, &model->schur, model, p);
}

/* A true form is G' - 2 a' . z' + z' . A' z'. Terms (a) and (b) are those of an order above 2, (c) to (i) are
 * what the primes add, and (j) to (l) are the rounding of the polynomial. */
INLINED void form_on(Taylor *taylor, const Model *model, const TaylorPart *p, slong index) {
    const FormModel *f = model->forms + index;
    const double column_error = model->column_error, rounding = model->dot_rounding;
    const double outer_norm = model->norms.forms[index];
    ColumnPair t_square = {0};
    for (slong k = 0; k < model->frame->axis_count; k++) t_square += p->squares[k] * f->t_shares[k];
    ByColumn t_norm;
    spread_pair(&t_norm, root_of(t_square));
    CoreMatrix error = SYM(t_norm, p->v_norm);                               /* S13a: (E K a + A K b) . v */
    error += outer_norm * p->v_norm.r * p->v_norm.s;                         /* S13b: v . A v */
    error += model->frame->entry_error;                                      /* S13c: G' - G */
    error += column_error * (p->z_norm.r + p->z_norm.s);                     /* S13d: (a' - a) . z' */
    error += f->a_dot_error.r + f->a_dot_error.s;                            /* S13e: a . K e */
    error += column_error * p->inverse_less_k * (f->a_norm.r + f->a_norm.s); /* S13f: a . (R'^-1 - K) e */
    error += SYM(f->a_norm, p->dz_outer);                                    /* S13g: a . R'^-1 N z */
    error += model->outer_error * p->z_norm.r * p->z_norm.s;                 /* S13h: z' . (A' - A) z' */
    error += outer_norm * SYM(p->dz_norm, p->z_norm);                        /* S13i: (z' - z) . A z */
    error += rounding * (1 + p->e_terms) * SYM(f->a_norm, p->b_terms);       /* S13j: a . (K - K E K) b */
    error += rounding * outer_norm * p->b_terms.r * p->b_terms.s;            /* S13k: (K b) . A K b */
    add_size(&error, SUM_SLACK, &f->taylor.value);                           /* S13l: G */
    taylor->error = error;
    recentre(taylor, &f->taylor, model, p);
}

/* T_0 + middle T_1 t + last T_2 t^2, for the entries T_j of a Taylor at these places. */
typedef struct {
    int places[3];
    double middle, last;
} ArcPolynomial;

INLINED ArcPolynomial form_on_arcs(int lead) {
    return (ArcPolynomial){.places = {2 * lead, 1, 2 - 2 * lead}, .middle = 2, .last = 1};
}

INLINED ArcPolynomial row_on_arcs(int lead, int row) {
    return (ArcPolynomial){.places = {row + lead, row + 1 - lead, 0}, .middle = 1};
}

/* S16b: encloses it on the arcs within `half` of each t. The slopes are combined before their sizes are
 * taken, so that they may cancel. */
INLINED void enclose_on_arcs(Lanes *value, Lanes *range, const Taylor *p, const TaylorPart *part, slong axes,
                             ArcPolynomial f, Lanes t, double half) {
    const int i0 = f.places[0], i1 = f.places[1], i2 = f.places[2];
    const Lanes t1 = f.middle * t, t2 = f.last * t * t, growth = 2 * f.last * t;
    Lanes sum = p->error[i0] + lanes_abs(t1) * p->error[i1] + t2 * p->error[i2];
    sum += half * lanes_abs(f.middle * p->value[i1] + growth * p->value[i2]);
    sum += (half + SUM_SLACK) * (f.middle * p->range[i1] + lanes_abs(growth) * p->range[i2]);
    sum += half * half * f.last * (fabs(p->value[i2]) + p->range[i2]);
    for (slong k = 0; k < axes; k++)
        sum += part->radius[k] * lanes_abs(p->slope[k][i0] + t1 * p->slope[k][i1] + t2 * p->slope[k][i2]);
    *value = p->value[i0] + t1 * p->value[i1] + t2 * p->value[i2];
    *range = sum * ROUND_UP;
}
