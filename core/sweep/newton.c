#include "sweep/newton.h"

#include <math.h>

#include "floating/rounding.h"
#include "sweep/krawczyk.h"

/* S19: the determinant of M(w) on the tangent space has the sign of (-1)^(m + f) w_f P_a(x) det R times the
 * Jacobian, for m tight forms and the fixed weight f. */
bool newton_count(slong *count, int degree, const Model *model, const TaylorPart *part, CoreArc arc) {
    const Query *query = model->frame->query;
    const slong fixed = part->box->fixed;
    const int multiplicity = model_multiplicity(model, part, arc);
    bool open = multiplicity < 0 || !degree;
    int added = 0;
    for (slong i = query->tight; i < query->count; i++) {
        const int signs = model_signs(model, part, arc, i);
        if (!(signs & query->forms[i].signs)) return true;
        open |= signs == SIGNS_ANY;
        if (i == query->weights - 1) added = signs == SIGN_POSITIVE ? 1 : -1;
    }
    if (open) return multiplicity == 0;
    const int orientation = parity_sign(query->tight + fixed) * (part->box->low[fixed] > 0 ? 1 : -1);
    *count += (slong)multiplicity * model->outer_sign * orientation * added * degree;
    return true;
}

/* The equations are S and the tight forms. At a singular point S has no slope, so there they are the forms of
 * the varying weights. `floors` estimate what rounding alone adds to their errors. */
static void linearise(LinearSystem *system, double *floors, const Model *model, const TaylorPart *part) {
    const Frame *frame = model->frame;
    system->size = frame->axis_count;
    for (slong i = 0; i < system->size; i++) {
        Taylor equation;
        const slong form = query_seeks_singular(frame->query) ? frame->axes[i] : i - 1;
        if (form >= 0) model_form(&equation, model, part, form);
        else model_schur(&equation, model, part);
        floors[i] = frame->drift > 0
                        ? 0
                        : frame->entry_error + (form >= 0 ? 2 * model->forms[form].a_dot_error.r[0] : 0);
        system->values[i] = equation.value[0];
        system->errors[i] = equation.error[0];
        system->radii[i] = part->radius[i];
        for (slong k = 0; k < system->size; k++) system->slopes[i][k] = equation.slope[k][0];
    }
}

bool newton_step(slong *count, Box *box, const Model *model) {
    const Frame *frame = model->frame;
    TaylorPart part;
    LinearSystem system;
    LinearImage image;
    double floors[MAX_SWEEP_FORMS];
    if (!model_restrict(&part, model, box)) return false;
    linearise(&system, floors, model, &part);
    krawczyk_image(&image, &system);
    Box found = *box;
    bool inside = !query_seeks_singular(frame->query);
    *count = 0;
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        krawczyk_place(found.low + i, found.high + i, (box->low[i] + box->high[i]) / 2, &image, k);
        if (!isfinite(found.high[i] - found.low[i])) return false;
        if (found.high[i] < box->low[i] || found.low[i] > box->high[i]) return true;
        inside &= box->low[i] < found.low[i] && found.high[i] < box->high[i];
    }
    if (inside && model_restrict(&part, model, &found) &&
        newton_count(count, krawczyk_degree(&image), model, &part, (CoreArc){0}))
        return true;
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        /* Any margin is sound. This one keeps the next box wider than what rounding alone leaves open. */
        double margin = (found.high[i] - found.low[i]) / 16 + frame->radius[i] / 512 + 48 * ROUNDOFF;
        for (slong e = 0; e < frame->axis_count; e++) margin += 3 * fabs(image.inverse[k][e]) * floors[e];
        box_narrow(box, i, found.low[i], found.high[i], margin);
    }
    return false;
}
