/* The numbers in this file choose only where to cut, so any values are sound. To fit one again, vary it alone
 * under `make bench SECTIONS="targets borderline"`. */
#include "sweep/divide.h"

#include <math.h>

#include "sweep/exclusion.h"

/* The limit on children also limits what one box can spend before the budget is looked at. */
enum { MARCH_FAILURES = 5, MOST_CHILDREN = 1024 };
/* A side much narrower than this has no double in its middle. */
static const double NARROWEST_CUT = 0x1p-46;
/* A box is cheapest to settle when its outer block changes by about this much. */
static const double BEST_CHANGE = 0.55;

typedef struct {
    Children *children;
    const Model *models; /* or NULL */
    slong weights;
    double diagonal;                   /* the longest that a child should have */
    int halvings;                      /* that each child is trimmed by */
    double discounts[MAX_SWEEP_FORMS]; /* the share of each side that does not count in choosing one to cut */
} Plan;

bool models_exclude(const Model *models, const Box *part) {
    const Model *one = models, *two = models + 1;
    if (one->is_built && IN_USE(model_excludes)(one, part)) return true;
    /* The larger core is the sharper only where a second eigenvalue is near. */
    if (!two->is_built || (one->is_built && one->norms.change < 1.3 * two->norms.change)) return false;
    return IN_USE(model_excludes)(two, part);
}

static slong axis_to_cut(const Plan *plan, const Box *box) {
    slong best = 0;
    for (slong i = 1; i < plan->weights; i++)
        if (box_side(box, i) * (1 - plan->discounts[i]) > box_side(box, best) * (1 - plan->discounts[best]))
            best = i;
    return best;
}

/* Cuts a side, leaving that share of it to the lower piece. */
static void cut(Box *pieces, const Box *box, slong axis, double share) {
    pieces[0] = pieces[1] = *box;
    pieces[0].high[axis] = pieces[1].low[axis] = box->low[axis] + share * box_side(box, axis);
}

static void enlarge_to_hold(Box *hull, const Box *box, slong weights) {
    for (slong i = 0; i < weights; i++) {
        hull->low[i] = FLINT_MIN(hull->low[i], box->low[i]);
        hull->high[i] = FLINT_MAX(hull->high[i], box->high[i]);
    }
}

/* Shrinks a box to the hull of the pieces that cannot be excluded. Returns whether there are any. */
static bool trim(const Plan *plan, Box *box, int halvings) {
    if (plan->models && models_exclude(plan->models, box)) return false;
    if (!halvings) return true;
    Box halves[2];
    cut(halves, box, axis_to_cut(plan, box), 0.5);
    const bool lower = trim(plan, halves, halvings - 1), upper = trim(plan, halves + 1, halvings - 1);
    *box = halves[!lower];
    if (lower && upper) enlarge_to_hold(box, halves + 1, plan->weights);
    return lower || upper;
}

/* Replaces the children from `first` on by their hull, if that is small enough. They must be all that lie in
 * some box, so that the hull meets no other. */
static void merge_children(const Plan *plan, slong first) {
    Children *children = plan->children;
    if (children->count - first < 2) return;
    Box hull = children->items[first];
    for (slong c = first + 1; c < children->count; c++)
        enlarge_to_hold(&hull, children->items + c, plan->weights);
    if (box_diagonal(&hull, plan->weights) > plan->diagonal) return;
    children->items[first] = hull;
    children->count = first + 1;
}

/* Makes children of the cells of a grid, which has so many slices along each axis. */
static void divide_grid(const Plan *plan, Box box, slong *slices) {
    slong axis = -1;
    for (slong i = 0; i < plan->weights; i++)
        if (slices[i] > 1 && (axis < 0 || box_side(&box, i) > box_side(&box, axis))) axis = i;
    if (axis < 0) {
        if (trim(plan, &box, plan->halvings)) *PUSH(plan->children->items, plan->children->count) = box;
        return;
    }
    const slong first = plan->children->count, all = slices[axis], lower = all / 2;
    Box halves[2];
    cut(halves, &box, axis, (double)lower / (double)all);
    slices[axis] = lower;
    divide_grid(plan, halves[0], slices);
    slices[axis] = all - lower;
    divide_grid(plan, halves[1], slices);
    slices[axis] = all;
    merge_children(plan, first);
}

/* Takes the coarsest grid that the plan allows. */
static void divide(const Plan *plan, const Box *box) {
    slong slices[MAX_SWEEP_FORMS];
    for (slong i = 0; i < MAX_SWEEP_FORMS; i++) slices[i] = 1;
    Box cell = *box;
    for (slong cells = 1;
         box_diagonal(&cell, plan->weights) > plan->diagonal && 2 * cells <= MOST_CHILDREN;) {
        const slong axis = axis_to_cut(plan, &cell);
        if (box_side(&cell, axis) < NARROWEST_CUT) break;
        cells += cells / slices[axis];
        slices[axis]++;
        cell.high[axis] = box->low[axis] + box_side(box, axis) / (double)slices[axis];
    }
    divide_grid(plan, *box, slices);
}

void divide_evenly(Children *children, const Box *box, slong weights, double share) {
    divide(&(Plan){.children = children, .weights = weights, .diagonal = share * box_diagonal(box, weights)},
           box);
}

/* How far from `from` towards `to` a segment is excluded, in steps that halve when one fails. */
static double excluded_until(const Model *models, Box box, double from, double to, double step) {
    const slong axis = models->frame->axes[0];
    for (int failures = 0; from != to && failures < MARCH_FAILURES;) {
        const double next = to > from ? fmin(to, from + step) : fmax(to, from - step);
        box.low[axis] = fmin(from, next);
        box.high[axis] = fmax(from, next);
        if (next != from && models_exclude(models, &box)) {
            from = next;
            continue;
        }
        step /= 2;
        failures++;
    }
    return from;
}

/* On a segment, the models clear a stretch about the centre, however long the segment is. */
static bool march(Children *children, const Model *models, const OuterNorms *norms, const Box *box) {
    const Frame *frame = models->frame;
    const slong axis = frame->axes[0];
    const double centre = frame->centre[axis], ends[2] = {box->low[axis], box->high[axis]};
    const double reach = 1 / norms->forms[axis];
    if (!(ends[0] < centre && centre < ends[1] && reach > 0)) return false;
    double cleared[2];
    for (int side = 0; side < 2; side++)
        cleared[side] = excluded_until(models, *box, centre, ends[side], fmin(reach, ends[1] - ends[0]) / 8);
    if (cleared[0] == centre || cleared[1] == centre) return false;
    for (int side = 0; side < 2; side++) {
        if (cleared[side] == ends[side]) continue;
        Box rest = *box;
        rest.low[axis] = fmin(cleared[side], ends[side]);
        rest.high[axis] = fmax(cleared[side], ends[side]);
        /* Two stretches' worth is better halved than cleared from its middle. */
        const double stretches = box_side(&rest, axis) / (cleared[1] - cleared[0]);
        divide_evenly(children, &rest, frame->query->weights, stretches > 1 && stretches < 2 ? 0.6 : 1);
    }
    return true;
}

/* The change of the outer block that another box of this size would see. It would have its own third
 * eigenvalue, which the later ones predict better than this one does. */
static double typical_change(const Frame *frame, double change) {
    const slong later = FLINT_MIN(frame->near - 1, 9);
    if (later <= MAX_CORE) return change;
    const double expected = fabs(frame->lambda[later]) * (MAX_CORE + 0.5) / ((double)later + 0.5);
    return change * fmin(1.5, fmax(0.2, pow(fabs(frame->lambda[MAX_CORE]) / expected, 0.6)));
}

/* A child is trimmed with about as much work as its frame would take. */
static int trim_halvings(slong n) { return n <= 12 ? 1 : n <= 30 ? 4 : n <= 80 ? 6 : 8; }

/* An axis widens the enclosures through its columns, and less through its outer block. Every axis counts for
 * something, so that boxes shrink along all. */
static void discount_axes(Plan *plan, const Model *model) {
    const Frame *frame = model->frame;
    double effects[MAX_SWEEP_FORMS], largest = 0;
    for (slong k = 0; k < frame->axis_count; k++) {
        const slong i = frame->axes[k];
        const ByColumn *a = &model->forms[i].a_norm;
        effects[k] = sqrt(model->norms.forms[i] * (a->s[0] * a->s[0] + a->s[1] * a->s[1]));
        largest = fmax(largest, effects[k]);
    }
    for (slong k = 0; k < frame->axis_count; k++)
        plan->discounts[frame->axes[k]] = fmin(1 - effects[k] / largest, 0.6);
}

void divide_by_models(Children *children, const Model *models, const Box *rest) {
    const Frame *frame = models->frame;
    const Model *larger = models + (frame->n > 1);
    if (frame->axis_count == 1 && march(children, models, &larger->norms, rest)) return;
    double squares = 0;
    for (slong k = 0; k < frame->axis_count; k++) squares += pow(2 * frame->radius[frame->axes[k]], 2);
    /* In a narrow box a large change is the mark of a multiple eigenvalue, which no cut removes. A small one
     * is the mark of a point, to which halves close in. */
    const double diagonal = sqrt(squares), change = larger->norms.change;
    const double share =
        diagonal > 1e-3 && change > 0.15 ? BEST_CHANGE / typical_change(frame, change) : 0.55;
    Plan plan = {.children = children,
                 .models = models,
                 .weights = frame->query->weights,
                 .diagonal = diagonal * fmax(0.1, fmin(share, 0.8)),
                 .halvings = larger->is_built && frame->axis_count ? trim_halvings(frame->n) : 0};
    if (larger->is_built) discount_axes(&plan, larger);
    divide(&plan, rest);
}
