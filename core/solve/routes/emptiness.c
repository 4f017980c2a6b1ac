/* The routes that prove a set empty, or inhabited, without naming a point; and what that tells of its
 * dimension. */
#include <math.h>

#include "algebra/codimension.h"
#include "floating/verified_inertia.h"
#include "points/boxes.h"
#include "sets/constraints.h"
#include "solve/route.h"
#include "solve/solve.h"

/* Beyond this many forms, a characteristic is out of reach wherever the other routes fail. */
enum { MOST_CHARACTERISTIC_FORMS = 4 };

/* An upper bound on the dimension, from the complex zeros of the rational equations. No time is spent on
 * getting below `hoped`, and little if that is out of reach. */
static slong complex_dimension_bound(const System *s, slong hoped) {
    const slong needed = s->n - 1 - hoped, most = needed <= MOST_CODIMENSION ? needed : CHEAP_CODIMENSION;
    fmpz_mat_struct *borrowed = NEW(fmpz_mat_struct, s->count);
    slong count = 0;
    for (slong i = 0; i < s->count; i++)
        if (is_equation(s, i) && is_fixed(s, i, 0)) borrowed[count++] = *system_form(s, i);
    const slong codimension = count ? forms_codimension(borrowed, count, s->n, most) : 0;
    flint_free(borrowed);
    return s->n - 1 - codimension;
}

static bool may_bound_dimension(const Problem *problem) {
    return problem->question & (ASK_DIMENSION | ASK_HOMOTOPY) ||
           count_equations(&problem->system) >= problem->system.n;
}

/* No set has homology above its dimension. */
static bool run_complex_zeros(Answer *known, Job *job, const Problem *problem) {
    const bool may_be_empty = count_equations(&problem->system) >= problem->system.n;
    const slong hoped =
        problem->question == ASK_HOMOTOPY && !may_be_empty ? 0 : answer_for_rest(known).wanted.low;
    const slong bound = complex_dimension_bound(&problem->system, hoped);
    if (bound < 0) job_note(job, "equations without a complex solution");
    answer_learn_dimension(known, -1, bound);
    answer_learn_betti(known, betti_unknown(bound + 1));
    return true;
}

const Route COMPLEX_ZEROS_ROUTE = {.name = "complex zeros",
                                   .questions = ASK_ANYTHING & ~ASK_CHARACTERISTIC,
                                   .kind = ROUTE_BRIEF,
                                   .applies = may_bound_dimension,
                                   .run = run_complex_zeros};

static bool run_boxes(Answer *known, Job *job, const Problem *problem) {
    if (!boxes_prove_empty(&problem->system)) return false;
    job_note(job, "subdivision into boxes");
    answer_learn_verdict(known, VERDICT_EMPTY);
    return true;
}

const Route BOXES_ROUTE = {.name = "boxes",
                           .questions = ASK_EMPTINESS,
                           .kind = ROUTE_MAY_DECLINE,
                           .fixed_seconds = 0.02,
                           .run = run_boxes};

static double characteristic_seconds(const Survey *survey) {
    return survey->system->count <= MOST_CHARACTERISTIC_FORMS ? 10 : INFINITY;
}

/* Either characteristic of the empty set is 0, and this one is the cheaper. Only under a named method is its
 * failure the reason to give. */
static bool run_nonzero_characteristic(Answer *known, Job *job, const Problem *problem) {
    Error ignored;
    Job asking = *job;
    if (job->method == METHOD_AUTO) asking.error = &ignored;
    slong chi;
    if (!solve_characteristic(&chi, &asking, &problem->system, ASK_BOREL_MOORE)) return false;
    if (!chi) return fail(asking.error, "its Borel-Moore characteristic is 0, which proves nothing");
    job_note(job, "a characteristic that is not 0");
    answer_learn_verdict(known, VERDICT_INHABITED);
    return true;
}

const Route NONZERO_CHARACTERISTIC_ROUTE = {.name = "characteristic",
                                            .questions = ASK_EMPTINESS,
                                            .kind = ROUTE_MAY_DECLINE,
                                            .stands_for = BY_PAPER | BY_SWEEP,
                                            .seconds = characteristic_seconds,
                                            .run = run_nonzero_characteristic};

/* Whether the set is open in the space, or in the zeros of one indefinite form. The regular zeros of that are
 * dense in all its zeros, so such a set has the dimension that its equations let one expect, unless it is
 * empty. */
static bool has_expected_dimension(const System *s) {
    for (const Formula *part = s->formula.parts; part < s->formula.parts + s->formula.count; part++) {
        if (formula_is_open(part)) continue;
        if (part->signs != SIGN_ZERO || s->layers > 1) return false;
        const Inertia inertia = matrix_inertia(system_form(s, part->form));
        if (!inertia.positive || !inertia.negative) return false;
    }
    return count_equations(s) <= 1;
}

/* Emptiness has more routes than a point or a dimension has, so it is asked first. */
static bool run_emptiness(Answer *known, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    if (answer_verdict(known) == VERDICT_UNKNOWN) answer_learn_verdict(known, solve_emptiness(job, s));
    if (answer_verdict(known) == VERDICT_INHABITED && job->method == METHOD_AUTO && has_expected_dimension(s))
        answer_learn_dimension(known, s->n - 1 - count_equations(s), WORD_MAX);
    return true;
}

const Route EMPTINESS_ROUTE = {.name = "emptiness",
                               .questions = ASK_POINT | ASK_DIMENSION,
                               .kind = ROUTE_BRIEF,
                               .methods = BY_PAPER | BY_PENCIL | BY_SWEEP | BY_CRITICAL,
                               .run = run_emptiness};
