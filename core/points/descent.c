/* Levenberg and Marquardt's method, on the distances to the constraints that fail. Inequalities are asked to
 * hold by a margin, which shrinks whenever it cannot be met. */
#include "points/descent.h"

#include <math.h>

#include "floating/cholesky.h"
#include "floating/dense.h"
#include "points/metric.h"

/* The numbers in this file only steer the search: a poor choice loses time or a point, never a proof. */
enum { MOST_STEPS = 80, MOST_IDLE_STEPS = 4, STEPS_PER_METRIC = 12 };

static const double MARGINS[] = {0.25, 1e-2, 1e-4, 1e-7, 0};
static const double TOLERANCE = 1e-12;

typedef struct {
    int32_t row, column;
    double value; /* the coefficient of x_row x_column */
} FormTerm;

struct Descent {
    const System *system;
    FormTerm *entries;
    slong *starts;     /* form f has the entries from starts[f] to starts[f + 1] */
    double *values;    /* of the forms, and 0 where that is lost in rounding */
    double *gradients; /* in the coordinates that move, each divided by its slope */
    double *slopes;    /* their lengths, kept away from 0 */
    double *trial, *move, *step, *rows, *gram, *factor, *right;
    double *weights; /* of the forms in the gradient of the shortfall */
    double *axes;    /* the steps of unit length, if `curved` */
    bool curved;
    double margin, damping;
};

Descent *descent_new(const System *s) {
    const slong n = s->n, m = s->count, side = FLINT_MIN(n, m);
    Descent *d = NEW(Descent, 1);
    *d = (Descent){.system = s,
                   .starts = NEW(slong, m + 1),
                   .values = NEW(double, m),
                   .gradients = NEW(double, (m * n)),
                   .slopes = NEW(double, m),
                   .trial = NEW(double, n),
                   .move = NEW(double, n),
                   .weights = NEW(double, m),
                   .axes = NEW(double, (n * n)),
                   .step = NEW(double, n + m),
                   .rows = NEW(double, (m * n)),
                   .gram = NEW(double, (side * side)),
                   .factor = NEW(double, (side * side)),
                   .right = NEW(double, n + m)};
    slong count = 0;
    for (slong f = 0; f < m; f++) {
        const slong level = -FLINT_ABS(fmpz_mat_max_bits(s->forms + f));
        for (int32_t i = 0; i < n; i++)
            for (int32_t j = 0; j <= i; j++)
                if (!fmpz_is_zero(AT(s->forms + f, i, j)))
                    *PUSH(d->entries, count) =
                        (FormTerm){i, j, dense_scaled(AT(s->forms + f, i, j), level + (i != j))};
        d->starts[f + 1] = count;
    }
    return d;
}

void descent_free(Descent *d) {
    void *const blocks[] = {d->entries, d->starts,  d->values, d->gradients, d->slopes,
                            d->trial,   d->step,    d->rows,   d->gram,      d->factor,
                            d->right,   d->weights, d->axes,   d->move,      d};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) flint_free(blocks[i]);
}

Guess guess_new(const System *s) {
    return (Guess){.x = NEW(double, s->n), .frozen = NEW(bool, s->n), .signs = NEW(int, s->count)};
}

void guess_set(Guess *copy, const Guess *guess, const System *s) {
    memcpy(copy->x, guess->x, (size_t)s->n * sizeof(double));
    memcpy(copy->frozen, guess->frozen, (size_t)s->n * sizeof(bool));
    memcpy(copy->signs, guess->signs, (size_t)s->count * sizeof(int));
}

void guess_clear(Guess *guess) {
    flint_free(guess->x);
    flint_free(guess->frozen);
    flint_free(guess->signs);
}

slong guess_chart(const Guess *guess) {
    slong chart = 0;
    while (!guess->frozen[chart] || guess->x[chart] != 1) chart++;
    return chart;
}

static void evaluate(Descent *d, const double *x) {
    for (slong f = 0; f < d->system->count; f++) {
        double sum = 0, size = 0;
        for (slong e = d->starts[f]; e < d->starts[f + 1]; e++) {
            const double term = d->entries[e].value * x[d->entries[e].row] * x[d->entries[e].column];
            sum += term;
            size += fabs(term);
        }
        d->values[f] = fabs(sum) <= 4 * ROUNDOFF * size ? 0 : sum;
    }
}

static void differentiate(Descent *d, const Guess *guess) {
    const slong n = d->system->n;
    for (slong f = 0; f < d->system->count; f++) {
        double *gradient = memset(d->gradients + f * n, 0, (size_t)n * sizeof(double));
        for (slong e = d->starts[f]; e < d->starts[f + 1]; e++) {
            const FormTerm entry = d->entries[e];
            gradient[entry.row] += entry.value * guess->x[entry.column];
            gradient[entry.column] += entry.value * guess->x[entry.row];
        }
        const double whole = sqrt(dense_dot(gradient, gradient, n));
        for (slong j = 0; j < n; j++)
            if (guess->frozen[j]) gradient[j] = 0;
        for (slong j = 0; d->curved && j < n; j++) d->trial[j] = dense_dot(d->axes + j * n, gradient, n);
        if (d->curved) memcpy(gradient, d->trial, (size_t)n * sizeof(double));
        d->slopes[f] = sqrt(dense_dot(gradient, gradient, n)) + 1e-9 * whole + 1e-100;
        for (slong j = 0; j < n; j++) gradient[j] /= d->slopes[f];
    }
}

/* The signed distance, to first order, from where the relation holds by the margin. */
static double excess(const Descent *d, slong form, int signs) {
    const double distance = d->values[form] / d->slopes[form];
    if (signs == SIGNS_ANY) return 0;
    if (!(signs & SIGNS_NE)) return distance;
    if (signs & SIGN_NEGATIVE && (distance < 0 || !(signs & SIGN_POSITIVE)))
        return fmax(0, distance + d->margin);
    return fmin(0, distance - d->margin);
}

/* The sum of the squared excesses in the nearest conjunction, whose relations narrow `signs` if given. */
static double shortfall(const Descent *d, const Formula *f, int *signs) {
    if (f->kind == FORMULA_ATOM) {
        const double distance = excess(d, f->form, f->signs);
        if (signs && signs[f->form] & f->signs) signs[f->form] &= f->signs;
        return distance * distance;
    }
    double total = f->kind == FORMULA_AND ? 0 : INFINITY;
    const Formula *nearest = NULL;
    for (slong i = 0; i < f->count; i++) {
        const double part = shortfall(d, f->parts + i, f->kind == FORMULA_AND ? signs : NULL);
        if (f->kind == FORMULA_AND) {
            total += part;
        } else if (part < total) {
            total = part;
            nearest = f->parts + i;
        }
    }
    if (nearest && signs) shortfall(d, nearest, signs);
    return total;
}

/* The normal equations of the failing constraints, in the smaller of their two shapes: with J their
 * gradients and r their excesses, J J^T y = r for the step J^T y, or J^T J y = J^T r for the step y.
 * Returns how many fail. */
static slong set_up_equations(Descent *d, const int *signs) {
    const slong n = d->system->n;
    slong active = 0;
    for (slong f = 0; f < d->system->count; f++)
        active += signs[f] == SIGN_ZERO || excess(d, f, signs[f]) != 0;
    const slong size = FLINT_MIN(active, n), length = FLINT_MAX(active, n);
    for (slong f = 0, i = 0; f < d->system->count; f++) {
        d->weights[f] = excess(d, f, signs[f]) / d->slopes[f];
        if (signs[f] != SIGN_ZERO && excess(d, f, signs[f]) == 0) continue;
        for (slong j = 0; j < n; j++)
            d->rows[active <= n ? i * n + j : j * active + i] = d->gradients[f * n + j];
        d->step[i++] = excess(d, f, signs[f]);
    }
    for (slong i = 0; i < size; i++) {
        d->right[i] = active <= n ? d->step[i] : dense_dot(d->rows + i * length, d->step, length);
        for (slong j = 0; j <= i; j++)
            d->gram[i * size + j] = dense_dot(d->rows + i * length, d->rows + j * length, length);
    }
    return active;
}

/* From the solution of the normal equations. */
static void set_trial(Descent *d, const Guess *guess, slong active) {
    const slong n = d->system->n;
    for (slong j = 0; j < n; j++) d->move[j] = active <= n ? 0 : d->step[j];
    for (slong i = 0; active <= n && i < active; i++)
        for (slong j = 0; j < n; j++) d->move[j] += d->step[i] * d->rows[i * n + j];
    for (slong j = 0; j < n; j++) d->trial[j] = guess->x[j] - (d->curved ? 0 : d->move[j]);
    for (slong i = 0; d->curved && i < n; i++)
        for (slong j = 0; j < n; j++) d->trial[j] -= d->move[i] * d->axes[i * n + j];
}

/* Takes a step that lowers the shortfall, and returns the new one; or returns the old one. */
static double improve(Descent *d, Guess *guess, double before) {
    const slong n = d->system->n, active = set_up_equations(d, guess->signs);
    for (int attempt = 0; d->damping < 1e12; attempt++) {
        if (attempt) d->damping *= 10;
        if (!cholesky_factor(d->factor, d->gram, d->damping, FLINT_MIN(active, n))) continue;
        cholesky_solve(d->step, d->factor, d->right, FLINT_MIN(active, n));
        set_trial(d, guess, active);
        evaluate(d, d->trial);
        const double after = shortfall(d, &d->system->formula, NULL);
        if (!(after < before)) continue;
        memcpy(guess->x, d->trial, (size_t)n * sizeof(double));
        d->damping = fmax(d->damping / 10, 1e-15);
        return after;
    }
    return before;
}

static slong largest_coordinate(const double *x, slong n) {
    slong largest = 0;
    for (slong j = 1; j < n; j++)
        if (fabs(x[j]) > fabs(x[largest])) largest = j;
    return largest;
}

/* Off affine space, passes to the chart of the largest coordinate, unless others are frozen too. */
static void choose_chart(Descent *d, Guess *guess) {
    const System *s = d->system;
    slong frozen = 0;
    for (slong j = 0; j < s->n; j++) frozen += guess->frozen[j];
    const slong chart = largest_coordinate(guess->x, s->n);
    const double unit = guess->x[chart];
    if (s->space == SPACE_AFFINE || frozen > 1 || (frozen && fabs(unit) < 2)) return;
    d->curved = false;
    for (slong j = 0; j < s->n; j++) {
        guess->x[j] /= unit;
        guess->frozen[j] = j == chart;
    }
}

static bool has_arrived(const Descent *d, const Guess *guess) {
    const double tolerance = TOLERANCE * fabs(guess->x[largest_coordinate(guess->x, d->system->n)]);
    for (slong f = 0; f < d->system->count; f++) {
        const double allowed = tolerance + (guess->signs[f] == SIGN_ZERO ? 0 : d->margin / 2);
        if (!(fabs(excess(d, f, guess->signs[f])) <= allowed)) return false;
    }
    return true;
}

/* Returns 0 on arrival, or else the shortfall at which it stalled. */
static double descend_at_margin(Descent *d, Guess *guess) {
    const System *s = d->system;
    double cost = INFINITY;
    d->damping = 1e-3;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle < MOST_IDLE_STEPS; step++) {
        if (step % STEPS_PER_METRIC == STEPS_PER_METRIC - 1 || idle == MOST_IDLE_STEPS / 2)
            d->curved |= metric_axes(d->axes, s, d->weights, guess->frozen);
        choose_chart(d, guess);
        evaluate(d, guess->x);
        differentiate(d, guess);
        for (slong f = 0; f < s->count; f++) guess->signs[f] = SIGNS_ANY;
        for (slong i = 0; i < s->formula.count; i++) /* these come first where two atoms clash */
            if (s->formula.parts[i].kind == FORMULA_ATOM)
                guess->signs[s->formula.parts[i].form] = s->formula.parts[i].signs;
        const double before = shortfall(d, &s->formula, guess->signs);
        if (has_arrived(d, guess) && before <= (double)s->count * (d->margin * d->margin + 1e-12)) return 0;
        cost = improve(d, guess, before);
        if (!(cost < before)) break;
        idle = cost > 0.98 * before ? idle + 1 : 0;
    }
    return cost;
}

/* Returns 0 if it arrived by a margin or without one; a tiny number suggests a singular point. */
static double descend(Descent *d, Guess *guess) {
    double cost = INFINITY;
    d->curved = false;
    for (size_t i = 0; i < sizeof MARGINS / sizeof *MARGINS; i++) {
        d->margin = MARGINS[i];
        cost = descend_at_margin(d, guess);
        if (cost == 0 || cost > 4 * (double)d->system->count * d->margin * d->margin) break;
    }
    return cost;
}

static double random_unit(uint64_t *seed) { return ((double)random_signed(seed, 1 << 20) + 0.5) / (1 << 20); }

double descent_from_random(Descent *d, Guess *guess, uint64_t *seed) {
    static const double RADII[] = {1, 1, 1, 0.1, 4, 30, 1e-3, 1e4};
    const System *s = d->system;
    const double radius = RADII[(*seed)++ % (sizeof RADII / sizeof *RADII)];
    uint64_t state = *seed;
    for (slong j = 0; j < s->n; j++) {
        guess->frozen[j] = s->space == SPACE_AFFINE && !j;
        guess->x[j] = guess->frozen[j] ? 1 : radius * random_unit(&state);
    }
    return descend(d, guess);
}

/* The coordinate that moves most when the guess is shaken and descends again, or -1 if none does. */
static slong loosest_coordinate(Descent *d, Guess *shaken, const Guess *guess, const bool *stuck,
                                uint64_t *seed) {
    const System *s = d->system;
    guess_set(shaken, guess, s);
    for (slong j = 0; j < s->n; j++)
        if (!guess->frozen[j]) shaken->x[j] += 0.02 * random_unit(seed);
    if (descend(d, shaken) > 1e-20) return -1;
    slong loosest = -1;
    double most = 1e-4;
    for (slong j = 0; j < s->n; j++) {
        if (stuck[j] || guess->frozen[j] || fabs(shaken->x[j] - guess->x[j]) <= most) continue;
        most = fabs(shaken->x[j] - guess->x[j]);
        loosest = j;
    }
    return loosest;
}

/* Tries 0, and then the nearest points of ever finer grids. */
static bool freeze(Descent *d, Guess *guess, Guess *trial, slong j) {
    static const double GRIDS[] = {0, 1, 2, 8, 64, 4096};
    double last = NAN;
    for (size_t i = 0; i < sizeof GRIDS / sizeof *GRIDS; i++) {
        const double value = i ? round(guess->x[j] * GRIDS[i]) / GRIDS[i] : 0;
        if (value == last) continue;
        guess_set(trial, guess, d->system);
        trial->x[j] = last = value;
        trial->frozen[j] = true;
        if (descend(d, trial) > 1e-20 || !(dense_dot(trial->x, trial->x, d->system->n) <
                                           100 * dense_dot(guess->x, guess->x, d->system->n)))
            continue;
        guess_set(guess, trial, d->system);
        return true;
    }
    return false;
}

void descent_pin(Descent *d, Guess *guess, uint64_t *seed) {
    Guess trial = guess_new(d->system);
    bool *stuck = NEW(bool, d->system->n);
    for (slong j; (j = loosest_coordinate(d, &trial, guess, stuck, seed)) >= 0;) {
        stuck[j] = true;
        freeze(d, guess, &trial, j);
    }
    flint_free(stuck);
    guess_clear(&trial);
}
