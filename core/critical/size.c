#include "critical/size.h"

#include <math.h>

#include "critical/piece.h"

SizeSeries size_series_new(slong k, ObjectiveKind kind) {
    SizeSeries series = {.k = k};
    for (slong j = 0; j <= k; j++) series.terms[j] = kind == OBJECTIVE_DISTANCE || !j;
    return series;
}

/* The factor is d z / (1 - (d - 1) z) for a polynomial that vanishes. A pole takes that `order` times, and
 * adds 1. */
void size_series_add(SizeSeries *series, slong degree, slong order) {
    const double d = (double)FLINT_MAX(degree, 1);
    double on_zeros = 0, before = 0;
    for (slong j = 0; j <= series->k; j++) {
        on_zeros = (d - 1) * on_zeros + d * before;
        before = series->terms[j];
        series->terms[j] = order ? before + (double)order * on_zeros : on_zeros;
    }
}

/* To fit it again, time dense quadrics with two and three equations in a growing number of variables. */
double size_seconds(const SizeSeries *series) { return 3e-4 + 2e-7 * pow(series->terms[series->k], 3); }

typedef struct {
    const PolyShape *shape;
    slong faces;
    ShapeSize size;
} FaceSum;

/* Adds a face that has room for so many more sides, and those that further polynomials from `next` on cut. */
static void add_faces(FaceSum *sum, const SizeSeries *series, slong next, slong room) {
    sum->faces++;
    sum->size.seconds += size_seconds(series);
    sum->size.most_solutions = fmax(sum->size.most_solutions, series->terms[series->k]);
    for (slong i = next; room > 0 && i < sum->shape->count && sum->faces <= LIMIT_FACES; i++) {
        if (sum->shape->required[i] == SIGN_ZERO) continue;
        SizeSeries smaller = *series;
        size_series_add(&smaller, sum->shape->degrees[i], 0);
        add_faces(sum, &smaller, i + 1, room - 1);
    }
}

ShapeSize size_of_shape(const PolyShape *shape) {
    const ShapeSize beyond = {.seconds = INFINITY, .most_solutions = INFINITY};
    if (shape->count >= LIMIT_FORMS || shape->variables >= LIMIT_UNKNOWNS) return beyond;
    SizeSeries series = size_series_new(shape->variables, OBJECTIVE_DISTANCE);
    slong room = shape->variables;
    for (slong i = 0; i < shape->count && room; i++) {
        if (shape->required[i] != SIGN_ZERO) continue;
        size_series_add(&series, shape->degrees[i], 0);
        room--;
    }
    FaceSum sum = {.shape = shape};
    add_faces(&sum, &series, 0, room + 1);
    return sum.faces <= LIMIT_FACES ? sum.size : beyond;
}
