/* The numbers in this file choose only what is tried. */
#include "critical/paths.h"

#include "critical/tube.h"

enum { LEAST_PRECISION = 128, MOST_PRECISION = 8192, INVERSE_ITERATIONS = 16 };

void critical_point_balls(arb_ptr x, void *context, slong precision) {
    const CriticalPoint *point = context;
    Lagrange *system = point->system;
    const slong unknowns = fmpz_mpoly_ctx_nvars(&system->ring);
    arb_ptr balls = _arb_vec_init(unknowns);
    solutions_get_balls(balls, &system->solutions, point->solution, precision);
    _arb_vec_set(x, balls + system->first, system->table->k);
    _arb_vec_clear(balls, unknowns);
}

/* The search at one precision. It must not be moved. */
typedef struct {
    Manifold manifold;
    TubeFrame frame;
    arb_mat_t goals; /* as points of the manifold */
    arb_t floor;     /* the least of their heights */
    slong steps;     /* that are left, for this precision and all later ones */
} Walker;

static void lift_point(arb_ptr point, const Manifold *m, PointSource *source, void *context) {
    source(point, context, 2 * m->precision);
    manifold_lift(point, m);
}

/* It is to be cleared either way. */
static bool walker_init(Walker *w, const PathGoals *goals, slong precision, slong steps) {
    const Manifold *m = &w->manifold;
    const bool ok =
        manifold_init(&w->manifold, goals->items[0]->piece, goals->items[0]->system, goals->sense, precision);
    w->steps = steps;
    tube_frame_init(&w->frame, m);
    arb_mat_init(w->goals, goals->count, m->n);
    arb_init(w->floor);
    arb_pos_inf(w->floor);
    arb_ptr height = _arb_vec_init(1);
    for (slong i = 0; ok && i < goals->count; i++) {
        CriticalPoint goal = *goals->items[i];
        lift_point(arb_mat_entry(w->goals, i, 0), m, critical_point_balls, &goal);
        manifold_height(height, m, arb_mat_entry(w->goals, i, 0));
        if (i) arb_min(w->floor, w->floor, height, precision);
        else arb_set(w->floor, height);
    }
    _arb_vec_clear(height, 1);
    return ok;
}

static void walker_clear(Walker *w) {
    tube_frame_clear(&w->frame);
    manifold_clear(&w->manifold);
    arb_mat_clear(w->goals);
    arb_clear(w->floor);
}

/* The greatest difference in a coordinate of x. */
static void distance_between(mag_t distance, const Manifold *m, arb_srcptr a, arb_srcptr b) {
    arb_ptr difference = _arb_vec_init(m->k);
    _arb_vec_sub(difference, a, b, m->k, m->precision);
    _arb_vec_get_mag(distance, difference, m->k);
    _arb_vec_clear(difference, m->k);
}

static slong nearest_goal(mag_t least, const Walker *w, arb_srcptr point) {
    slong nearest = 0;
    mag_t distance;
    mag_init(distance);
    mag_inf(least);
    for (slong i = 0; i < w->goals->r; i++) {
        distance_between(distance, &w->manifold, point, arb_mat_entry(w->goals, i, 0));
        if (mag_cmp(distance, least) >= 0) continue;
        mag_set(least, distance);
        nearest = i;
    }
    mag_clear(distance);
    return nearest;
}

static void start_reach(Walker *w, arb_srcptr point) {
    nearest_goal(w->frame.reach, w, point);
    mag_add_ui_2exp_si(w->frame.reach, w->frame.reach, 1, -w->manifold.precision / 2);
}

/* Tries the nearest goal, if it is within reach. Either sign of a side's slack lies above it. */
static bool arrives(slong *goal, Walker *w, arb_srcptr point, const arb_t ceiling) {
    const Manifold *m = &w->manifold;
    mag_ptr distance = _mag_vec_init(1);
    *goal = nearest_goal(distance, w, point);
    const bool is_near = mag_cmp(distance, w->frame.reach) <= 0;
    _mag_vec_clear(distance, 1);
    arb_ptr end = arb_mat_entry(w->goals, *goal, 0);
    for (slong v = m->k; v < m->first_wall; v++)
        if (arf_sgn(arb_midref(end + v)) != arf_sgn(arb_midref(point + v))) arb_neg(end + v, end + v);
    return is_near && tube_joins(&w->frame, point, end, ceiling);
}

/* The gradient and the Hessian of the height along the tangents. */
static void find_quadratic_model(arb_mat_t gradient, arb_mat_t hessian, const TubeFrame *frame) {
    const Manifold *m = frame->manifold;
    arb_ptr slope = _arb_vec_init(m->jets.count);
    for (slong i = 0; i < hessian->r; i++) {
        jets_differentiate(slope, &m->jets, tube_frame_height(frame),
                           arb_mat_entry(frame->axes, m->equations + i, 0), m->precision);
        arb_get_mid_arb(arb_mat_entry(gradient, i, 0), slope);
        for (slong j = 0; j < hessian->c; j++)
            arb_approx_dot(arb_mat_entry(hessian, i, j), NULL, 0, slope + 1, 1,
                           arb_mat_entry(frame->axes, m->equations + j, 0), 1, m->n, m->precision);
    }
    _arb_vec_clear(slope, m->jets.count);
}

/* Of the Hessian plus 2^doublings times the damping. */
static bool factor_damped(arb_mat_t factor, const arb_mat_t hessian, const arb_t damping, slong doublings,
                          slong precision) {
    arb_mat_set(factor, hessian);
    for (slong i = 0; i < factor->r; i++) {
        arb_ptr entry = arb_mat_entry(factor, i, i);
        arb_mul_2exp_si(entry, damping, doublings);
        arb_add(entry, entry, arb_mat_entry(hessian, i, i), precision);
    }
    arb_mat_get_mid(factor, factor);
    return arb_mat_cho(factor, factor, precision);
}

/* The fewest doublings that make it positive definite, by bisection. */
static slong least_doublings(arb_mat_t work, const arb_mat_t hessian, const arb_t damping, slong precision) {
    if (factor_damped(work, hessian, damping, 0, precision)) return 0;
    slong low = 0, high = precision;
    while (high - low > 1) {
        const slong middle = (low + high) / 2;
        if (factor_damped(work, hessian, damping, middle, precision)) high = middle;
        else low = middle;
    }
    return high;
}

/* By inverse iteration: a vector of length 1 on which the Hessian is about least. */
static void find_least_curvature(arb_mat_t move, const arb_mat_t factor, slong precision) {
    arb_ptr length = _arb_vec_init(1);
    uint64_t seed = 1;
    for (slong i = 0; i < move->r; i++) arb_set_si(arb_mat_entry(move, i, 0), random_signed(&seed, 1 << 20));
    for (int round = 0; round < INVERSE_ITERATIONS; round++) {
        arb_mat_solve_cho_precomp(move, factor, move, precision);
        arb_mat_frobenius_norm(length, move, precision);
        arb_mat_scalar_div_arb(move, move, length, precision);
        arb_mat_get_mid(move, move);
    }
    _arb_vec_clear(length, 1);
}

/* A move of length at most 1 that lowers the quadratic model. Where the Hessian has an eigenvalue below minus
 * the gradient's length, it follows that: so no saddle holds a path. */
static bool find_move(arb_mat_t move, const arb_mat_t gradient, const arb_mat_t hessian, slong precision) {
    arb_mat_t factor;
    arb_mat_init(factor, hessian->r, hessian->c);
    arb_ptr damping = _arb_vec_init(2), work = damping + 1;
    arb_mat_frobenius_norm(damping, gradient, precision);
    arb_mat_frobenius_norm(work, hessian, precision);
    arb_mul_2exp_si(work, work, -precision / 2);
    arb_add(damping, damping, work, precision);
    const slong doublings = least_doublings(factor, hessian, damping, precision);
    const bool ok = factor_damped(factor, hessian, damping, FLINT_MAX(doublings, 1), precision);
    if (ok && doublings) find_least_curvature(move, factor, precision);
    else if (ok) arb_mat_solve_cho_precomp(move, factor, gradient, precision);
    arb_approx_dot(work, NULL, 0, move->entries, 1, gradient->entries, 1, move->r, precision);
    if (arf_sgn(arb_midref(work)) > 0) arb_mat_neg(move, move);
    _arb_vec_clear(damping, 2);
    arb_mat_clear(factor);
    return ok;
}

/* An exact vector along the manifold. It leaves the frame at the point. */
static bool propose_step(arb_ptr step, TubeFrame *frame, arb_srcptr point) {
    const Manifold *m = frame->manifold;
    const slong dimension = manifold_dimension(m);
    if (!dimension || !tube_frame_place(frame, point)) return false;
    arb_mat_t gradient, hessian, move;
    arb_mat_init(gradient, dimension, 1);
    arb_mat_init(hessian, dimension, dimension);
    arb_mat_init(move, dimension, 1);
    tube_frame_find_tangents(frame);
    find_quadratic_model(gradient, hessian, frame);
    const bool ok = find_move(move, gradient, hessian, m->precision);
    for (slong v = 0; v < m->n; v++)
        arb_approx_dot(step + v, NULL, 0, move->entries, 1, arb_mat_entry(frame->axes, m->equations, v), m->n,
                       dimension, m->precision);
    arb_mat_clear(gradient);
    arb_mat_clear(hessian);
    arb_mat_clear(move);
    return ok;
}

/* A reach that was used grows by a half. */
static void extend_reach(TubeFrame *frame, arb_srcptr step) {
    mag_ptr length = _mag_vec_init(1);
    _arb_vec_get_mag(length, step, frame->manifold->k);
    mag_mul_2exp_si(length, length, 3);
    if (mag_cmp(length, frame->reach) > 0) {
        mag_mul_ui(frame->reach, frame->reach, 3);
        mag_mul_2exp_si(frame->reach, frame->reach, -1);
    }
    _mag_vec_clear(length, 1);
}

/* Moves the point along an arc to a lower one, and encloses its height. */
static bool advance(arb_ptr point, arb_t height, TubeFrame *frame, const arb_t ceiling) {
    const Manifold *m = frame->manifold;
    const slong n = m->n;
    arb_ptr step = _arb_vec_init(2 * n + 1), next = step + n, before = next + n;
    bool ok = propose_step(step, frame, point);
    arb_set(before, tube_frame_height(frame));
    _arb_vec_add(next, frame->centre, step, n, m->precision);
    ok = ok && tube_find_point(next, frame) && arb_lt(tube_frame_height(frame), before) &&
         tube_joins(frame, point, next, ceiling);
    if (ok) {
        _arb_vec_set(point, next, n);
        manifold_height(height, m, point);
        extend_reach(frame, step);
    }
    _arb_vec_clear(step, 2 * n + 1);
    return ok;
}

/* After a failure. It fails itself once the precision seems to be at fault, or the steps are too many. */
static bool shorten_reach(Walker *w, slong *failures) {
    mag_mul_2exp_si(w->frame.reach, w->frame.reach, -1);
    return ++*failures < w->manifold.precision / 4 && w->steps > 0;
}

static bool walk(slong *goal, Walker *w, arb_ptr point, const arb_t ceiling) {
    arb_ptr height = _arb_vec_init(1);
    bool ok = true;
    for (slong failures = 0; ok && !arrives(goal, w, point, ceiling); --w->steps) {
        if (!advance(point, height, &w->frame, ceiling)) {
            ok = shorten_reach(w, &failures);
        } else if (arb_lt(height, w->floor)) {
            *goal = PATH_ESCAPES;
            break;
        } else {
            ok = w->steps > 0;
            failures = 0;
        }
    }
    _arb_vec_clear(height, 1);
    return ok;
}

/* The ends of the arc through a saddle are in wide balls, so each is joined to a point in narrow ones. */
static bool cross_saddle(arb_ptr starts, TubeFrame *frame, arb_srcptr saddle, const arb_t ceiling) {
    const slong n = frame->manifold->n;
    arb_ptr step = _arb_vec_init(3 * n), ends = step + n;
    bool ok = propose_step(step, frame, saddle) && tube_crosses_saddle(ends, frame, saddle, step);
    _arb_vec_set(starts, ends, 2 * n);
    for (slong first = 0; ok && first < 2 * n; first += n)
        ok = tube_find_point(starts + first, frame) &&
             tube_joins(frame, ends + first, starts + first, ceiling);
    _arb_vec_clear(step, 3 * n);
    return ok;
}

static bool walk_from_saddle(slong *ends, Walker *w, arb_ptr saddle) {
    const slong n = w->manifold.n;
    arb_ptr starts = _arb_vec_init(2 * n + 1), ceiling = starts + 2 * n;
    mag_ptr reach = _mag_vec_init(1);
    manifold_height(ceiling, &w->manifold, saddle);
    bool ok = true;
    for (slong failures = 0; ok && !cross_saddle(starts, &w->frame, saddle, ceiling);)
        ok = shorten_reach(w, &failures);
    mag_set(reach, w->frame.reach);
    for (slong side = 0; ok && side < 2; side++) {
        mag_set(w->frame.reach, reach);
        ok = walk(ends + side, w, starts + side * n, ceiling);
    }
    _arb_vec_clear(starts, 2 * n + 1);
    _mag_vec_clear(reach, 1);
    return ok;
}

static bool walk_from_point(slong *goal, Walker *w, arb_ptr point) { return walk(goal, w, point, NULL); }

typedef bool Walk(slong *ends, Walker *w, arb_ptr start);

static bool raise_precision_for(Walk *attempt, slong *ends, const PathGoals *goals, PointSource *source,
                                void *context, slong steps) {
    for (slong precision = LEAST_PRECISION; precision <= MOST_PRECISION && steps > 0; precision *= 2) {
        Walker w CLEARED_BY(walker_clear);
        if (!walker_init(&w, goals, precision, steps)) return false;
        arb_ptr start = _arb_vec_init(w.manifold.n);
        lift_point(start, &w.manifold, source, context);
        start_reach(&w, start);
        const bool found = attempt(ends, &w, start);
        _arb_vec_clear(start, w.manifold.n);
        if (found) return true;
        steps = w.steps;
    }
    return false;
}

bool path_from_point(slong *goal, const PathGoals *goals, PointSource *source, void *context,
                     PathLength length) {
    return raise_precision_for(walk_from_point, goal, goals, source, context, length);
}

bool paths_from_saddle(slong ends[2], const PathGoals *goals, CriticalPoint *saddle) {
    return raise_precision_for(walk_from_saddle, ends, goals, critical_point_balls, saddle, PATH_LONG);
}
