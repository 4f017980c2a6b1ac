/* The routes that look for structure, and decline quickly if there is none. */
#include <math.h>

#include "reduce/bounded.h"
#include "reduce/combination.h"
#include "reduce/convex.h"
#include "reduce/reduce.h"
#include "solve/route.h"
#include "solve/solve.h"

/* Takes over a problem, and solves it if a reduction of that name has changed it. */
static bool go_on(Answer *answer, Job *job, Problem reduced, const char *name) {
    if (!name) {
        problem_clear(&reduced);
        return false;
    }
    job_note(job, name);
    return solve_instead(answer, job, reduced);
}

/* The search takes a minute at this size. For Betti numbers it is often the last route left, and would only
 * delay the refusal; there it stops at half of that. */
enum { MOST_SYMMETRY_SIZE = 64 };

static bool fits_symmetry_search(const Problem *problem) {
    const System *s = &problem->system;
    if (problem->question == ASK_HOMOTOPY) return s->space == SPACE_AFFINE && s->n <= MOST_SYMMETRY_SIZE / 2;
    return s->n <= MOST_SYMMETRY_SIZE;
}

/* A symmetry gives the pencil multiple roots as a rule, so on a generic one the sweep is to go first. */
static double symmetry_seconds(const Survey *survey) {
    return 2e-4 + (survey->generic ? 1e-7 : 1e-9) * pow((double)survey->system->n, 6);
}

static bool run_symmetry(Answer *answer, Job *job, const Problem *problem) {
    Problem reduced = problem_new(system_copy(&problem->system), problem->question);
    const char *name = reduce_by_symmetry(&reduced);
    return go_on(answer, job, reduced, name);
}

const Route SYMMETRY_ROUTE = {.name = "symmetry",
                              .questions = ASK_CHARACTERISTIC | ASK_HOMOTOPY,
                              .kind = ROUTE_PROBE,
                              .applies = fits_symmetry_search,
                              .seconds = symmetry_seconds,
                              .run = run_symmetry};

static bool is_conjunction_of_several(const Problem *problem) {
    const System *s = &problem->system;
    return s->count > 2 && s->layers == 1 && formula_is_conjunction(&s->formula);
}

static double certificate_seconds(const Survey *survey) {
    return 1e-3 + 2e-7 * (double)survey->system->count * pow((double)survey->system->n, 3);
}

static bool asks_chi_of_affine_set(const Problem *problem) {
    const System *s = &problem->system;
    return s->space == SPACE_AFFINE && is_conjunction_of_several(problem) &&
           (problem->question == ASK_CHI || formula_is_closed(&s->formula));
}

/* A convex set is empty or contractible; if it is compact too, chi_bm is chi. */
static bool run_convex(Answer *sum, Job *job, const Problem *problem) {
    const System *s = &problem->system;
    const bool convex = proved_convex(s) && (problem->question == ASK_CHI || proved_bounded(s));
    const Verdict verdict = convex ? quick_emptiness(s) : VERDICT_UNKNOWN;
    if (verdict == VERDICT_UNKNOWN) return false;
    job_note(job, "convex");
    steps_add_constant(&sum->chi, verdict == VERDICT_INHABITED);
    return true;
}

static double convex_seconds(const Survey *survey) { return certificate_seconds(survey) / 10; }

const Route CONVEX_ROUTE = {.name = "convex",
                            .questions = ASK_CHARACTERISTIC,
                            .kind = ROUTE_PROBE,
                            .applies = asks_chi_of_affine_set,
                            .seconds = convex_seconds,
                            .run = run_convex};

static double combination_seconds(const Survey *survey) { return 20 * certificate_seconds(survey); }

static bool run_combination(Answer *answer, Job *job, const Problem *problem) {
    Problem reduced = problem_new(system_copy(&problem->system), problem->question);
    const bool applied = SEMIDEFINITE_COMBINATION.apply(&reduced);
    return go_on(answer, job, reduced, applied ? SEMIDEFINITE_COMBINATION.name : NULL);
}

const Route COMBINATION_ROUTE = {.name = "combination",
                                 .questions = ASK_CHARACTERISTIC,
                                 .kind = ROUTE_PROBE,
                                 .applies = is_conjunction_of_several,
                                 .seconds = combination_seconds,
                                 .run = run_combination};

/* A set with a regular point has no such combination. */
static bool run_semidefinite_face(Answer *known, Job *job, const Problem *problem) {
    return known->dimension.low < 0 && run_combination(known, job, problem);
}

const Route SEMIDEFINITE_FACE_ROUTE = {
    .name = "combination", .questions = ASK_DIMENSION, .kind = ROUTE_BRIEF, .run = run_semidefinite_face};
