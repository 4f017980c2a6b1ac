#include "solve/euler.h"

#include "base/runtime.h"
#include "cad/direct.h"
#include "cad/line.h"
#include "reduce/reduce.h"
#include "solve/choose.h"

/* From this size on, the reductions by exact elimination cost more than a sweep's first boxes. */
enum { LARGE_SIZE = 80 };

static bool apply_reduction(Job *job, Problem *problem, Effort effort) {
    const char *name = reduce_once(problem, effort);
    if (name) job_note(job, name);
    return name != NULL;
}

/* Where chi follows from chi_bm, asks for that: on an open set by Poincare duality, and on a compact
 * one because they are equal. */
static void prefer_borel_moore(Problem *problem) {
    const System *s = &problem->system;
    if (problem->question != ASK_CHI) return;
    if (formula_is_open(&s->formula)) problem->scale *= parity_sign(s->n - 1);
    else if (s->space == SPACE_AFFINE || !formula_is_closed(&s->formula)) return;
    problem->question = ASK_BOREL_MOORE;
}

static void normalise(Job *job, Problem *problem) {
    if (system_normalise(&problem->system)) job_note(job, "repeated or constant constraints");
    prefer_borel_moore(problem);
}

/* Whether no constraint is left, so that the set is empty or the whole space. */
static bool settle_trivial(Steps *value, const System *s) {
    if (s->n && s->count) return false;
    if (s->n && !formula_is_false(&s->formula))
        steps_add_constant(value, s->space == SPACE_AFFINE ? parity_sign(s->n - 1) : 1 - parity_sign(s->n));
    return true;
}

/* On a line, one pass over the roots takes any formula, and no reduction is as quick. */
static bool walks_line(const Job *job, const System *s) {
    return (job->method == METHOD_AUTO || job->method == METHOD_DIRECT) && line_applies(s);
}

/* "paper" and "direct" get no reduction, so that they stay independent checks. */
static bool reduce_and_choose(Steps *value, Job *job, Problem *problem) {
    const bool reduces = job->method != METHOD_PAPER && job->method != METHOD_DIRECT;
    for (bool swept = false;;) {
        progress_begin("reducing", 0);
        normalise(job, problem);
        if (settle_trivial(value, &problem->system)) return true;
        if (walks_line(job, &problem->system)) {
            job_use(job, METHOD_DIRECT);
            return direct_euler(value, &problem->system, problem->question, job->error);
        }
        if (reduces && apply_reduction(job, problem, EFFORT_SLIGHT)) continue;
        if (reduces && !swept && problem->system.n >= LARGE_SIZE) {
            swept = true;
            if (try_early_sweep(value, job, problem)) return true;
        }
        if (!reduces || !apply_reduction(job, problem, EFFORT_ELIMINATION))
            return choose_route(value, job, problem);
    }
}

static bool solve(Steps *sum, Job *job, Problem problem) {
    Steps value = {0};
    const bool ok = reduce_and_choose(&value, job, &problem);
    steps_transform(&value, problem.scale, problem.offset);
    steps_add(sum, &value, 1);
    problem_clear(&problem);
    return ok;
}

static bool run_job(Job job, System system, Question question) {
    Error *error = job.error;
    job.solve = solve;
    const bool projective = system.space == SPACE_PROJECTIVE;
    if (projective) system.space = SPACE_SPHERE;
    Problem problem = problem_new(system, question), typed = {0};
    if (job.method == METHOD_AUTO && problem.system.n <= MOST_DIRECT_VARIABLES + 1) {
        normalise(&job, &problem);
        typed = problem;
        typed.system = system_copy(&problem.system);
        job.typed = &typed;
    }
    Steps chi = {0};
    bool ok = solve(&chi, &job, problem) && (!projective || steps_halve(&chi, error));
    if (ok && !steps_fit(&chi)) ok = fail(error, "the Euler characteristic does not fit in a Lua integer");
    if (ok && job.forced) ok = fail(error, "the reductions leave no need of a route");
    job.answer->chi = chi;
    problem_clear(&typed);
    return ok;
}

bool euler(Answer *answer, System system, Question question, Method method, Error *error) {
    if (parameter_is_compound(system.parameter) && method == METHOD_AUTO) method = METHOD_DIRECT;
    if (parameter_is_compound(system.parameter) && method != METHOD_DIRECT) {
        system_clear(&system);
        return fail(error, "irrational coefficients beside a parameter or eps need method \"direct\"");
    }
    return run_job((Job){.answer = answer, .method = method, .error = error}, system, question);
}

bool euler_by_route(Answer *answer, System system, Question question, const char *route, Error *error) {
    return run_job((Job){.answer = answer, .error = error, .forced = route}, system, question);
}
