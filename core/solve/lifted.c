#include "solve/lifted.h"

#include "adjacency/position.h"
#include "adjacency/topology.h"
#include "points/finite_set.h"
#include "solve/routes/morse.h"
#include "solve/sample.h"
#include "solve/solve.h"

/* An equation that is not 0 = 0 costs a dimension. */
static slong highest_dimension(const PolySet *set) {
    bool has_equation = false;
    for (slong i = 0; i < set->count; i++) has_equation |= poly_set_required_signs(set, i) == SIGN_ZERO;
    return FLINT_MAX(set->n - 1 - has_equation, -1);
}

/* The double cover does not tell the homology, unless it is finite; but Morse theory follows the antipodal
 * map. */
static bool solve_projective_homology(Answer *answer, Job *job, const PolySet *set, const System *cover) {
    answer->betti = betti_unknown(set->n);
    const bool may_decompose = job->method == METHOD_AUTO || job->method == METHOD_DIRECT;
    if (may_decompose && set->n - 1 <= LIMIT_CELL_DIMENSION) {
        job_use(job, METHOD_DIRECT);
        CellTopology topology;
        if (!poly_set_topology(&topology, set, job->error)) return false;
        answer_learn_betti_numbers(answer, topology.betti, LIMIT_CELL_DIMENSION + 1);
        return true;
    }
    fail(job->error,
         "a projective set of degree above 2 must be finite, or be decomposed in up to three dimensions");
    const bool follows =
        job->method == METHOD_CRITICAL || (job->method == METHOD_AUTO && !system_may_be_finite(cover));
    if (follows && learn_from_morse_theory(answer, job, set)) return answer_is_settled(answer);
    const Error reason = *job->error;
    Answer size CLEARED_BY(answer_clear) = answer_new(ASK_DIMENSION);
    size.wanted = (Range){.low = 0, .high = 1};
    if (!solve_set(&size, job, system_copy(cover)) || size.dimension.high > 0) {
        answer_learn_verdict(answer, answer_verdict(&size));
        *job->error = reason;
        return false;
    }
    slong points;
    if (!solve_characteristic(&points, job, cover, ASK_BOREL_MOORE)) return false;
    answer_learn_betti_numbers(answer, &(slong){points / 2}, 1);
    return true;
}

bool solve_poly_set(Answer *answer, Job *job, const PolySet *set) {
    System s CLEARED_BY(system_clear);
    if (!system_of_poly_set(&s, set, job->error)) return false;
    const bool covered = set->space == SPACE_PROJECTIVE;
    job->is_shown &= !covered;
    if (covered && answer->question == ASK_HOMOTOPY) return solve_projective_homology(answer, job, set, &s);
    if (answer->question == ASK_POINT) return solve_lifted_sample(answer, job, set, &s);
    if (answer->question == ASK_DIMENSION) answer->wanted.high = FLINT_MAX(highest_dimension(set), 0);
    const bool settled = solve_set(answer, job, system_copy(&s));
    answer_learn_dimension(answer, -1, highest_dimension(set));
    const bool speaks_of_forms =
        job->method == METHOD_PENCIL || (job->method == METHOD_AUTO && answer->question == ASK_HOMOTOPY);
    if (!settled && speaks_of_forms) {
        const Error reason = *job->error;
        fail(job->error, "its products count as constraints, and %.340s", reason.message);
    }
    if (!(answer->question & ASK_CHARACTERISTIC)) return answer_is_settled(answer);
    return settled && (!covered || steps_halve(&answer->chi, job->error));
}
