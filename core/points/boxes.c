/* Every ray meets a face of the cube max |x_j| = 1. On a box with centre c, P(c + d) = P(c) + g . d + P(d)
 * bounds each form, and each combination of them. The rounded forms have entries below 1, centres and radii
 * are exact, |c_j| + |d_j| <= 1, and n <= 12: so each bound is a sum of under 10^3 terms, of total size under
 * 10^3, and its rounding errors stay below 10^6 units of roundoff. SLACK is larger. */
#include "points/boxes.h"

#include <math.h>

#include "floating/dense.h"

enum { MOST_SIZE = 12, MOST_FORMS = 500, WEIGHT_ROUNDS = 6 };

/* The subdivision gives up at that radius, or after that many multiplications. */
static const double SLACK = 1e-9, LEAST_RADIUS = 0x1p-22, MOST_WORK = 2e10;

/* |P(c + d) - value - gradient . d| <= rest on the box. */
typedef struct {
    double value, gradient[MOST_SIZE], rest, weight;
} Expansion;

typedef struct {
    const System *system;
    double *forms;
    bool *linear; /* X0 L has the sign of L, which still tells at infinity */
    int *required, *possible;
    Expansion *expansions;
    double centre[MOST_SIZE], radius[MOST_SIZE], work;
} Cover;

static Expansion expand(const Cover *cover, slong f) {
    const slong n = cover->system->n;
    const double *form = cover->forms + f * n * n;
    Expansion e = {.rest = SLACK};
    for (slong i = 0; i < n && cover->linear[f]; i++) {
        e.gradient[i] = i ? 2 * form[i] : form[i];
        e.value += e.gradient[i] * cover->centre[i];
    }
    for (slong i = 0; i < n && !cover->linear[f]; i++) {
        const double image = dense_dot(form + i * n, cover->centre, n);
        e.gradient[i] = 2 * image;
        e.value += image * cover->centre[i];
        for (slong j = 0; j < n; j++) e.rest += fabs(form[i * n + j]) * cover->radius[i] * cover->radius[j];
    }
    return e;
}

static double spread(const Cover *cover, const Expansion *e) {
    double sum = e->rest;
    for (slong j = 0; j < cover->system->n; j++) sum += fabs(e->gradient[j]) * cover->radius[j];
    return sum;
}

/* A weight may not favour a sign that the constraint allows. */
static void set_weight(Cover *cover, slong f, double weight) {
    cover->expansions[f].weight =
        cover->required[f] & (weight > 0 ? SIGN_POSITIVE : SIGN_NEGATIVE) ? 0 : weight;
}

/* A combination that is <= 0 on the set, and positive on the box. The weights grow with the constraints'
 * values at the corner where the last combination was least. */
static bool combination_excludes(Cover *cover) {
    const slong n = cover->system->n, count = cover->system->count;
    double corner[MOST_SIZE] = {0};
    for (int round = 0; round < WEIGHT_ROUNDS; round++) {
        Expansion sum = {0};
        for (slong f = 0; f < count; f++) {
            const Expansion *e = cover->expansions + f;
            set_weight(cover, f, e->value + dense_dot(e->gradient, corner, n));
            sum.value += e->weight * e->value;
            sum.rest += fabs(e->weight) * e->rest;
            for (slong j = 0; j < n; j++) sum.gradient[j] += e->weight * e->gradient[j];
        }
        if (sum.value > spread(cover, &sum) + UNDERFLOW_SLACK) return true;
        for (slong j = 0; j < n; j++)
            corner[j] += (-copysign(cover->radius[j], sum.gradient[j]) - corner[j]) / (round + 2);
    }
    return false;
}

static bool excludes(Cover *cover) {
    const System *s = cover->system;
    cover->work += (double)(s->count * s->n * (3 * s->n + 4 * (slong)WEIGHT_ROUNDS));
    for (slong f = 0; f < s->count; f++) {
        const Expansion e = cover->expansions[f] = expand(cover, f);
        cover->possible[f] = fabs(e.value) > spread(cover, &e) ? sign_bit(e.value > 0 ? 1 : -1) : SIGNS_ANY;
        if (!(cover->possible[f] & cover->required[f])) return true;
    }
    return formula_truth(&s->formula, cover->possible) == 0 || combination_excludes(cover);
}

static bool clears_box(Cover *cover) {
    if (excludes(cover)) return true;
    slong widest = 0;
    for (slong j = 1; j < cover->system->n; j++)
        if (cover->radius[j] > cover->radius[widest]) widest = j;
    const double centre = cover->centre[widest], half = cover->radius[widest] / 2;
    bool cleared = half >= LEAST_RADIUS && cover->work < MOST_WORK;
    cover->radius[widest] = half;
    for (int side = -1; cleared && side <= 1; side += 2) {
        cover->centre[widest] = centre + side * half;
        cleared = clears_box(cover);
    }
    cover->centre[widest] = centre;
    cover->radius[widest] = 2 * half;
    return cleared;
}

/* On the sphere opposite faces are alike. In affine space X0 >= 0. */
static bool clears_faces(Cover *cover) {
    const slong n = cover->system->n;
    const bool affine = cover->system->space == SPACE_AFFINE;
    for (slong face = 0; face < (affine ? 2 * n - 1 : n); face++) {
        for (slong j = 0; j < n; j++) {
            cover->centre[j] = affine && !j ? 0.5 : 0;
            cover->radius[j] = 1 - cover->centre[j];
        }
        const slong axis = face < n ? face : face - n + 1;
        cover->centre[axis] = face < n ? 1 : -1;
        cover->radius[axis] = 0;
        if (!clears_box(cover)) return false;
    }
    return true;
}

bool boxes_prove_empty(const System *s) {
    const slong n = s->n, count = s->count;
    if (s->layers > 1 || n > MOST_SIZE || count > MOST_FORMS) return false;
    Cover cover = {.system = s,
                   .forms = NEW(double, (count * n * n)),
                   .linear = NEW(bool, count),
                   .required = NEW(int, count),
                   .possible = NEW(int, count),
                   .expansions = NEW(Expansion, count)};
    slong shifts[MOST_SIZE];
    dense_balance(shifts, s->forms, count, n);
    for (slong f = 0; f < count; f++) {
        dense_from_form(cover.forms + f * n * n, s->forms + f, shifts);
        cover.linear[f] = s->space == SPACE_AFFINE && form_is_linear(s->forms + f);
        cover.required[f] = system_required_signs(s, f);
    }
    const bool empty = clears_faces(&cover);
    flint_free(cover.forms);
    flint_free(cover.linear);
    flint_free(cover.required);
    flint_free(cover.possible);
    flint_free(cover.expansions);
    return empty;
}
