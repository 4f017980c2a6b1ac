/* Enclosures over a part of a box, and the tests that discard it. Every comparison is written so
 * that a NaN proves nothing. */
#include "sweep/model.h"

#include <math.h>

#include "floating/dense.h"

enum { ARC_DEPTH = 4 };

bool model_restrict(Part *part, const Model *model, const Box *box) {
    const Frame *frame = model->frame;
    double reach[MAX_SWEEP_FORMS], share = 0, by_axes = 0;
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
    part->excess = part->rho / (1 - part->rho);
    for (slong r = 0; r < model->core; r++) {
        double square = 0;
        for (slong k = 0; k < frame->axis_count; k++)
            for (slong l = 0; l < frame->axis_count; l++)
                square += reach[k] * reach[l] * model->overlap[frame->axes[k]][frame->axes[l]][r];
        part->coupling[r] = sqrt(square) * ROUND_UP + model->coupling_noise;
        part->outer[r] = part->coupling[r] / (1 - part->rho);
    }
    return true;
}

/* Stores the entry (r, s) of a symmetric expansion whose slopes are in place. */
static void finish_entry(Taylor *taylor, const Model *model, const Part *part, slong r, slong s, double value,
                         double error) {
    double range = error = (error + model->frame->noise) * ROUND_UP;
    for (slong k = 0; k < model->frame->axis_count; k++)
        range += part->radius[k] * fabs(taylor->slope[k][r][s]);
    taylor->value[r][s] = taylor->value[s][r] = value;
    taylor->error[r][s] = taylor->error[s][r] = error;
    taylor->range[r][s] = taylor->range[s][r] = range * ROUND_UP;
}

/* S = core block - B^T R^-1 B. */
void model_schur(Taylor *taylor, const Model *model, const Part *part) {
    const Frame *frame = model->frame;
    for (slong r = 0; r < model->core; r++)
        for (slong s = r; s < model->core; s++) {
            double value = r == s ? frame->lambda[frame->order[r]] : 0;
            double error = part->coupling[r] * part->coupling[s] * part->excess +
                           model->coupling_noise * (part->coupling[r] + part->coupling[s]);
            for (slong k = 0; k < frame->axis_count; k++) {
                const slong i = frame->axes[k];
                double turn = 0;
                for (slong l = 0; l < frame->axis_count; l++) {
                    const double bend =
                        model->bend[i][frame->axes[l]][r][s] + model->bend[i][frame->axes[l]][s][r];
                    turn += part->offset[l] * bend;
                    error += part->radius[k] * part->radius[l] * fabs(bend) / 2;
                }
                taylor->slope[k][r][s] = model->inner[i][r][s] - turn;
                value += part->offset[k] * (model->inner[i][r][s] - turn / 2);
            }
            finish_entry(taylor, model, part, r, s, value, error);
        }
}

/* P(u, y) = core block + 2 a . y + outer block on y, with y = -R^-1 B u. */
void model_form(Taylor *taylor, const Model *model, const Part *part, slong form) {
    const Frame *frame = model->frame;
    const double *length = model->length[form];
    for (slong r = 0; r < model->core; r++)
        for (slong s = r; s < model->core; s++) {
            double value = model->inner[form][r][s];
            const double error =
                (length[r] * part->coupling[s] + length[s] * part->coupling[r]) * part->excess +
                (model->outer_norm[form] + model->outer_noise) * part->outer[r] * part->outer[s] +
                model->coupling_noise * (length[r] + length[s] + part->coupling[r] + part->coupling[s]);
            for (slong k = 0; k < frame->axis_count; k++) {
                taylor->slope[k][r][s] =
                    -(model->bend[form][frame->axes[k]][r][s] + model->bend[form][frame->axes[k]][s][r]);
                value += part->offset[k] * taylor->slope[k][r][s];
            }
            finish_entry(taylor, model, part, r, s, value, error);
        }
}

/* Whether a value, give or take `range`, breaks the condition with that sign. */
static bool violates(double value, double range, int sign) {
    return (sign ? sign * value : fabs(value)) > range;
}

/* Whether no u = e_lead + t e_other, with |t - middle| <= half, is a point. taylors[0] is S. */
static bool arc_excluded(const Taylor *taylors, const Search *search, int lead, double middle, double half,
                         int depth) {
    const int other = 1 - lead;
    const double reach = fabs(middle) + half;
    for (int row = 0; row < 2; row++) {
        const double *value = taylors->value[row], *range = taylors->range[row];
        if (violates(value[lead] + middle * value[other],
                     (range[lead] + reach * range[other] + half * fabs(value[other])) * ROUND_UP, 0))
            return true;
    }
    for (slong i = 0; i < search->count; i++) {
        const Taylor *p = taylors + 1 + i;
        const double slope = p->value[lead][other] + middle * p->value[other][other];
        const double value = p->value[lead][lead] + middle * (p->value[lead][other] + slope);
        const double range = p->range[lead][lead] +
                             reach * (2 * p->range[lead][other] + reach * p->range[other][other]) +
                             half * (2 * fabs(slope) + half * fabs(p->value[other][other]));
        if (violates(value, range * ROUND_UP, search->forms[i].sign)) return true;
    }
    return depth < ARC_DEPTH && arc_excluded(taylors, search, lead, middle - half / 2, half / 2, depth + 1) &&
           arc_excluded(taylors, search, lead, middle + half / 2, half / 2, depth + 1);
}

bool model_excludes(const Model *model, const Box *box) {
    const Search *search = model->frame->search;
    Part part;
    Taylor taylors[MAX_SWEEP_FORMS + 1];
    if (!model_restrict(&part, model, box)) return false;
    model_schur(taylors, model, &part);
    if (model->core == 1 && violates(taylors->value[0][0], taylors->range[0][0], 0)) return true;
    for (slong i = 0; i < search->count; i++) {
        Taylor *form = taylors + 1 + i;
        model_form(form, model, &part, i);
        if (model->core == 1 && violates(form->value[0][0], form->range[0][0], search->forms[i].sign))
            return true;
    }
    return model->core == 2 && arc_excluded(taylors, search, 0, 0, 1, 0) &&
           arc_excluded(taylors, search, 1, 0, 1, 0);
}
