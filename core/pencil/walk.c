#include "pencil/walk.h"

#include "algebra/matrix.h"
#include "floating/pair.h"
#include "floating/verified_inertia.h"

/* Takes over the segment. */
static void append(Walk *walk, Segment segment) {
    for (slong i = walk->count > 0; i < segment_stations(&segment); i++)
        *PUSH(walk->stations, walk->count) = segment.stations[i];
    walk->regular_size = segment.regular_size;
    segment_clear(&segment);
}

void walk_clear(Walk *walk) {
    flint_free(walk->stations);
    *walk = (Walk){0};
}

static void add_station(Walk *walk, Inertia inertia, slong order) {
    *PUSH(walk->stations, walk->count) = (Station){inertia, order};
}

/* The second half of a circle is the negative of the first. */
static void close_circle(Walk *walk) {
    for (slong i = 1, last = walk->count - 1; i < last; i++) {
        const Station seen = walk->stations[i];
        add_station(walk, (Inertia){seen.inertia.negative, seen.inertia.positive, seen.inertia.zero},
                    seen.order);
    }
}

/* Adds an open interval, and the simple root before it if the index has changed. */
static void add_interval(Walk *walk, slong positive) {
    const slong n = walk->regular_size;
    const slong before = walk->count ? walk->stations[walk->count - 1].inertia.positive : positive;
    if (before != positive)
        add_station(walk, (Inertia){FLINT_MIN(before, positive), n - FLINT_MAX(before, positive), 1}, 1);
    add_station(walk, (Inertia){positive, n - positive, 0}, 0);
}

/* In verified floating point, if the two forms are invertible and the roots simple. */
static bool try_floating_point(Walk *walk, const Course *course) {
    const slong n = course->from->r;
    if (n < PAIR_SIZE) return false;
    const fmpz_mat_struct borrowed[2] = {*course->from, *course->towards};
    slong *outward = NEW(slong, 2 * (n + 1)), *onward = outward + n + 1;
    FormPair pair;
    const slong first = pair_init(&pair, borrowed) ? pair_arc(outward, &pair, 1, 1) : 0;
    const slong second = first && course->kind != COURSE_ARC ? pair_arc(onward, &pair, -1, 1) : 0;
    const bool proved = first && (second || course->kind == COURSE_ARC);
    if (proved) {
        walk->regular_size = n;
        add_interval(walk, outward[0]);
        for (slong i = 0; i < first; i++) add_interval(walk, outward[i]);
        for (slong i = second - 1; i >= 0; i--) add_interval(walk, onward[i]);
        add_interval(walk, second ? onward[0] : outward[first - 1]);
    }
    pair_clear(&pair);
    flint_free(outward);
    return proved;
}

/* Walk k is that of the forms without their first k coordinates. */
static void extend_exactly(Walk *const *walks, slong count, const fmpz_mat_t a, const fmpz_mat_t b) {
    Segment segments[2];
    for (slong k = 0; k < count; k++) segments[k] = segment_new(a, b, k);
    if (count == 2) segments_align(segments, segments + 1);
    for (slong k = 0; k < count; k++) append(walks[k], segments[k]);
}

static void walk_exactly(Walk *const *walks, slong count, const Course *course) {
    fmpz_mat_t form;
    fmpz_mat_init_set(form, course->from);
    if (course->kind == COURSE_POINT) {
        for (slong k = 0; k < count; k++) {
            matrix_drop_first(form, course->from, k);
            add_station(walks[k], matrix_inertia(form), 0);
        }
    } else {
        extend_exactly(walks, count, course->from, course->towards);
        fmpz_mat_neg(form, form);
        if (course->kind != COURSE_ARC) extend_exactly(walks, count, course->towards, form);
    }
    fmpz_mat_clear(form);
}

Walk walk_new(const Course *course) {
    Walk walk = {0};
    if (course->kind == COURSE_POINT || !try_floating_point(&walk, course))
        walk_exactly((Walk *[]){&walk}, 1, course);
    if (course->kind == COURSE_CIRCLE) close_circle(&walk);
    return walk;
}

void walks_in_step(Walk *whole, Walk *top, const Course *course) {
    *whole = *top = (Walk){0};
    walk_exactly((Walk *[]){whole, top}, 2, course);
    if (course->kind != COURSE_CIRCLE) return;
    close_circle(whole);
    close_circle(top);
}

/* If the determinant vanishes to the order of the corank, every eigenvalue that vanishes has a slope. */
bool walk_is_transversal(const Walk *walk, CourseKind kind, slong station) {
    const Station *here = walk->stations + station;
    if (!here->inertia.zero) return true;
    if (here->order != here->inertia.zero) return false;
    const slong risen = here->inertia.positive + here->inertia.zero;
    const bool has_before = kind == COURSE_CIRCLE || station > 0;
    const bool has_after = kind == COURSE_CIRCLE || station < walk->count - 1;
    return (has_before &&
            walk->stations[(station + walk->count - 1) % walk->count].inertia.positive == risen) ||
           (has_after && walk->stations[(station + 1) % walk->count].inertia.positive == risen);
}
