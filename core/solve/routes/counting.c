/* Where the equations have finitely many complex solutions, the real ones that satisfy the formula answer
 * every question. */
#include <math.h>

#include "base/runtime.h"
#include "points/finite_set.h"
#include "solve/proof.h"
#include "solve/route.h"

/* A sample of a higher degree is an enclosure: its minimal polynomials would take longer than solving did. */
enum { MOST_SAMPLE_DEGREE = 16 };

static bool has_enough_equations(const Problem *problem) { return system_may_be_finite(&problem->system); }

/* Dense equations reach their Bezout number, and sparse ones may stay far below it. */
static double counting_seconds(const Survey *survey) {
    PolyShape shape CLEARED_BY(poly_shape_clear) = poly_shape(survey->system, shape_bezout);
    double solutions = 1;
    slong equations = 0;
    for (slong i = 0; i < shape.count; i++)
        if (shape.required[i] == SIGN_ZERO && equations++ < shape.variables)
            solutions *= (double)shape.degrees[i];
    const bool is_beyond = survey->dense && equations == shape.variables && solutions > LIMIT_SOLUTIONS;
    if (is_beyond || shape.variables > LIMIT_UNKNOWNS) return INFINITY;
    return fmin(1e-3 + 5e-8 * pow(solutions, survey->dense ? 3 : 2), NEVER_SECONDS / 2);
}

/* All but the point. */
static Answer answer_of_count(const Answer *request, slong count) {
    Answer answer = answer_for_rest(request);
    steps_add_constant(&answer.chi, count);
    answer.has_chi = true;
    if (!count) return answer;
    answer.dimension = (Range){.low = 0, .high = 0};
    betti_bounds_clear(&answer.betti);
    answer.betti = betti_of_point();
    answer.betti.low[0] = answer.betti.high[0] = count;
    return answer;
}

static void learn_first_point(Answer *answer, const FiniteSet *set, Space space) {
    Witness w CLEARED_BY(witness_clear);
    witness_init(&w);
    finite_point_get_witness(&w, set->points, MOST_SAMPLE_DEGREE);
    if (space != SPACE_AFFINE) witness_keep_rows(&w, 1, set->system.n - 1);
    answer_learn_point(answer, &w);
}

/* One point is enough to show that the set is not empty, and needs no proof that none is missing. */
static bool count_points(Answer *answer, Job *job, const Problem *problem) {
    const Space space = problem->system.space;
    FiniteSet set CLEARED_BY(finite_set_clear);
    finite_set_init(&set, &problem->system);
    job_note(job, "finitely many points");
    while (set.status == SOLUTIONS_FINITE) {
        if (set.count && problem->question & (ASK_EMPTINESS | ASK_POINT)) {
            if (problem->question == ASK_POINT) learn_first_point(answer, &set, space);
            answer_learn_verdict(answer, VERDICT_INHABITED);
            return true;
        }
        Answer found = answer_of_count(answer, space == SPACE_PROJECTIVE ? set.count / 2 : set.count);
        const bool stands = finite_set_certify(&set, proof_begin(job, problem, &found));
        proof_end(job, stands ? set.certainty : CERTAINTY_PROVED);
        if (stands) {
            answer_meet(answer, &found);
            return true;
        }
        answer_clear(&found);
    }
    return asks_characteristic(problem) && decline(job, "the equations are not proved to have few solutions");
}

/* Once the solver has claimed most of the processors, it keeps them through the proof. */
static bool run_counting(Answer *answer, Job *job, const Problem *problem) {
    const bool ok = count_points(answer, job, problem);
    progress_set_favour(RACER_ORDINARY);
    return ok;
}

const Route COUNTING_ROUTE = {.name = "counting",
                              .questions = ASK_ANYTHING,
                              .kind = ROUTE_MAY_DECLINE,
                              .applies = has_enough_equations,
                              .seconds = counting_seconds,
                              .prefers_typed = true,
                              .run = run_counting};
