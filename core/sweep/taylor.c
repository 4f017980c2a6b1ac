/* Every comparison is written so that a NaN proves nothing. */
#include "sweep/taylor.h"

#include "sweep/remainders.h"

bool model_restrict(TaylorPart *part, const Model *model, const Box *box) {
    return restrict_to(part, model, box);
}

void model_schur(Taylor *taylor, const Model *model, const TaylorPart *part) {
    schur_on(taylor, model, part);
}

void model_form(Taylor *taylor, const Model *model, const TaylorPart *part, slong form) {
    form_on(taylor, model, part, form);
}

void model_sides(SideRow *rows, const Model *model, const TaylorPart *part) {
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
    model_sides(rows, model, part);
    const int lead = arc.lead, other = 1 - lead;
    for (slong s = 0; s < count; s++) {
        const double *value = rows[s].value, *range = rows[s].range;
        const double radius = range[lead] + (fabs(arc.middle) + arc.half) * range[other] +
                              arc.half * fabs(value[other]); /* S16a */
        signs[s] = possible_signs(value[lead] + arc.middle * value[other], radius * ROUND_UP);
    }
    return side_multiplicity(signs, count);
}

int model_signs(const Model *model, const TaylorPart *part, CoreArc arc, slong form) {
    Taylor taylor;
    model_form(&taylor, model, part, form);
    if (model->core == 1) return possible_signs(taylor.value[0], taylor.range[0]);
    Lanes value, range;
    enclose_on_arcs(&value, &range, &taylor, part, model->frame->axis_count, form_on_arcs(arc.lead),
                    (Lanes){arc.middle}, arc.half);
    return possible_signs(value[0], range[0]);
}
